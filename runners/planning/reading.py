"""The flags that say how to read files of orders, and reading the files by those flags."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import slaprp
from slaprp import Orders
from slaprp.formats.tables.dates import DATE_ORDERS
from slaprp.formats.tables.orders.options import FORMATS, SAME_NUMBER, SIGNS

from .input_summary import of_orders

READING: dict[str, dict[str, Any]] = {
    "order_column": {"metavar": "NAME"},
    "sku_column": {"metavar": "NAME"},
    "quantity_column": {"metavar": "NAME", "help": "or none"},
    "date_column": {"metavar": "NAME", "help": "or none"},
    "location_column": {"metavar": "NAME", "help": "of the bins, if --today is the export"},
    "date_order": {"choices": DATE_ORDERS, "help": "of day, month and year in 01/02/03"},
    "format": {"choices": FORMATS, "default": "auto", "help": "order lines, or a basket a line"},
    "encoding": {"help": "such as cp1250 (UTF-8, or else cp1252)"},
    "delimiter": {"help": "one character, tab or space"},
    "sheet": {"help": "the worksheet of a spreadsheet"},
    "merge_case": {"action": "store_true", "help": "treat codes that differ only in case as one"},
    "skip_incomplete": {"action": "store_true", "help": "leave out lines with an empty cell"},
    "fill_down": {
        "action": "store_true",
        "help": "a line without an order continues the one above",
    },
    "where": {
        "action": "append",
        "metavar": "NAME=VALUE",
        "help": "keep such lines; also != and *",
    },
    "picks": {"choices": SIGNS, "help": "the sign of their quantities; negative in a stock ledger"},
    "same_number": {"choices": SAME_NUMBER, "help": "orders with one number in two files"},
}


def add_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading the orders")
    for name, options in READING.items():
        group.add_argument(f"--{name.replace('_', '-')}", **options)


def given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    """The values of the named flags, without the flags that are not set."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def orders(paths: Sequence[Path], arguments: Namespace) -> Orders:
    """Read the files as the flags say, and print what was read."""
    loaded = slaprp.read_orders(paths, **given(arguments, READING))
    of_orders(loaded).print()
    return loaded
