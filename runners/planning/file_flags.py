"""The flags that say how files are read. `FILE:` before a value limits the flag to one file."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import slaprp
from slaprp import Floor, InputError, Orders, TableFile
from slaprp.formats.tables.dates import DATE_ORDERS
from slaprp.formats.tables.options import NO_COLUMN, SharedHeadings, column_flag
from slaprp.formats.tables.orders.export import ROLES as ORDER_ROLES
from slaprp.formats.tables.orders.reader import FORMATS, SAME_NUMBER, SIGNS
from slaprp.formats.tables.warehouse.bin_details import DETAILS

STOCK_ROLES = ("sku", "location", "aisle", "bay", "quantity", "unit", "description")
BIN_ROLES = ("location", "aisle", "bay", "zone", "capacity", "blocked", "active", "status")
# The columns of each file. The file of stock, and the one that `batch` takes, may be an export.
ROLES = {
    "orders": ORDER_ROLES,
    "locations": (*BIN_ROLES, "block", "direction", "point", *DETAILS),
    "distances": ("from", "to", "distance"),
    "today": (*STOCK_ROLES, *ORDER_ROLES),
    "plan": (*STOCK_ROLES, *ORDER_ROLES),
    "fixed": STOCK_ROLES[:4],
    "zones": ("sku", "zone"),
    "articles": ("sku", "description", "volume", "weight"),
    "steps": ("group", "sku", "from", "to"),
}
ALL_ROLES = list(dict.fromkeys(role for roles in ROLES.values() for role in roles))
# These flags are for exports alone, and are arguments of `read_orders`.
EXPORT_FLAGS = (
    *("format", "date_order", "merge_case", "skip_incomplete"),
    *("fill_down", "picks", "same_number"),
)


def add_flags(parser: ArgumentParser) -> None:
    flags = ", ".join(column_flag(role) for role in ALL_ROLES)
    group = parser.add_argument_group(
        "naming columns",
        f"{flags}. Each takes a heading, and applies to the files that have it. A,B joins two "
        f"columns, none ignores one, and FILE:NAME is for one file: {', '.join(ROLES)}.",
    )
    for role in ALL_ROLES:
        group.add_argument(column_flag(role), action="append", metavar="NAME", help=SUPPRESS)
    scope = "--sheet, --delimiter and --where are for the orders, unless FILE: precedes the value."
    add = parser.add_argument_group("reading the files", scope).add_argument
    add("--encoding", action="append", help="such as cp1250 (UTF-8, or else cp1252)")
    add("--delimiter", action="append", help="one character, tab or space")
    add("--sheet", action="append", help="the worksheet of a spreadsheet")
    add("--where", action="append", metavar="NAME=VALUE", help="keep such lines; also != and *")
    add("--date-order", choices=DATE_ORDERS, help="of day, month and year in 01/02/03")
    add("--format", choices=FORMATS, default="auto", help="order lines, or a basket a line")
    add("--merge-case", action="store_true", help="treat codes that differ only in case as one")
    add("--skip-incomplete", action="store_true", help="leave out lines with an empty cell")
    add("--fill-down", action="store_true", help="a line without an order continues the one above")
    add("--picks", choices=SIGNS, help="the sign of their quantities; negative in a stock ledger")
    add("--same-number", choices=SAME_NUMBER, help="orders with one number in two files")


class FileFlags:
    """What the flags of `add_flags` say about each file.

    Attributes:
        shared: The headings without `FILE:`.
    """

    def __init__(self, arguments: Namespace) -> None:
        self._arguments = arguments
        self._columns: dict[str, dict[str, str]] = defaultdict(dict)  # by file and role
        shared = defaultdict(list)
        for role in ALL_ROLES:
            for name, heading in self._values(f"{role}_column"):
                if not name and heading == NO_COLUMN and role in ("quantity", "location"):
                    name = "orders"  # the stock needs its bins, and an empty bin must stay empty
                if not name:
                    shared[role].append(heading)
                elif role in ROLES[name]:
                    self._columns[name][role] = heading
                else:
                    roles = ", ".join(dict.fromkeys(ROLES[name]))
                    raise InputError(
                        f"{column_flag(role)} does not apply to {name}, which has {roles}"
                    )
        self.shared = SharedHeadings(shared)

    def table(self, name: str, path: Path) -> TableFile:
        """A file other than an export. `name` is a key of `ROLES`."""
        return TableFile(
            path,
            columns=self._columns[name],
            shared=self.shared,
            name=name,
            **self._options([name], ["", name]),
        )

    def orders(
        self, paths: Sequence[Path], floor: Floor | None = None, name: str = "orders"
    ) -> Orders:
        """Read exports. With a `floor`, its bins tell which column has the bin of each line."""
        columns = self._columns["orders"] | self._columns[name]
        named: dict[str, Any] = {f"{role}_column": columns.get(role) for role in ORDER_ROLES}
        names = list(dict.fromkeys(["", "orders", name]))
        return slaprp.read_orders(
            paths,
            is_bin=floor.find if floor else None,
            shared=self.shared,
            **named,
            **{flag: getattr(self._arguments, flag) for flag in EXPORT_FLAGS},
            **self._options(names, names),
        )

    def has_own(self, name: str) -> bool:
        """Whether any flag is for this file alone."""
        return bool(self._columns[name] or any(self._options([name], [name]).values()))

    def _options(self, names: list[str], names_of_encoding: list[str]) -> dict[str, Any]:
        """The values for these files, where "" stands for the values without a file's name."""

        def values(flag: str, files: list[str]) -> list[str]:
            return [value for file in files for name, value in self._values(flag) if name == file]

        return {
            "sheet": next(reversed(values("sheet", names)), None),
            "delimiter": next(reversed(values("delimiter", names)), None),
            "encoding": next(reversed(values("encoding", names_of_encoding)), None),
            "where": values("where", names),
        }

    def _values(self, flag: str) -> list[tuple[str, str]]:
        """Each value of a flag, with the file that it is for, or else ""."""
        split = [(text, *text.partition(":")) for text in getattr(self._arguments, flag) or ()]
        return [
            (name, rest) if rest and name in ROLES else ("", text) for text, name, _, rest in split
        ]
