"""Reading orders by the flags, and showing what was read of any file to reveal a misreading."""

import inspect
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import slaprp
from slaprp import Floor, Layout, Orders
from slaprp.errors import counted
from slaprp.formats.tables.dates import DATE_ORDERS
from slaprp.formats.tables.orders.reader import FORMATS, SAME_NUMBER, SIGNS
from slaprp.formats.tables.table import SourceFile

READING = list(inspect.signature(slaprp.read_orders).parameters)[1:]  # each has a flag of its name
ZONES_SHOWN = 12


class InputSummary(NamedTuple):
    sources: Sequence[SourceFile]  # the files, with the columns that were read
    counts: Sequence[tuple[str, int]]  # what is counted, and how many

    def print(self) -> None:
        for source in self.sources:
            print(source.file)
            for column in source.columns:
                sample = ", ".join(map(repr, column.sample))
                print(f"{column.label:>12}  column {column.heading!r}: {sample}")
        for what, count in self.counts:
            print(f"{count:>12,}  {what}")


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading the orders").add_argument
    add("--order-column", metavar="NAME")
    add("--sku-column", metavar="NAME")
    add("--quantity-column", metavar="NAME", help="or none")
    add("--date-column", metavar="NAME", help="or none")
    add("--location-column", metavar="NAME", help="of the bins, if --today is the export")
    add("--date-order", choices=DATE_ORDERS, help="of day, month and year in 01/02/03")
    add("--format", choices=FORMATS, default="auto", help="order lines, or a basket a line")
    add("--encoding", help="such as cp1250 (UTF-8, or else cp1252)")
    add("--delimiter", help="one character, tab or space")
    add("--sheet", help="the worksheet of a spreadsheet")
    add("--merge-case", action="store_true", help="treat codes that differ only in case as one")
    add("--skip-incomplete", action="store_true", help="leave out lines with an empty cell")
    add("--fill-down", action="store_true", help="a line without an order continues the one above")
    add("--where", action="append", metavar="NAME=VALUE", help="keep such lines; also != and *")
    add("--picks", choices=SIGNS, help="the sign of their quantities; negative in a stock ledger")
    add("--same-number", choices=SAME_NUMBER, help="orders with one number in two files")


def given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    """The values of the named flags, without the flags that are not set."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def orders(paths: Sequence[Path], arguments: Namespace) -> Orders:
    """Read the files as the flags say, and print what was read."""
    loaded = slaprp.read_orders(paths, **given(arguments, READING))
    of_orders(loaded).print()
    return loaded


def of_orders(orders: Orders) -> InputSummary:
    counts = [
        ("order lines read", orders.lines),
        *orders.left_out.items(),
        ("repeated lines merged", orders.repeats),
        ("orders", len(orders)),
        ("SKUs", len(orders.skus)),
    ]
    return InputSummary(orders.sources, counts)


def of_floor(floor: Floor, unit: str) -> InputSummary:
    bins, counts = floor.bins.values(), []
    if bins:
        room = counted(sum(one.capacity for one in bins), "SKU")
        counts.append((f"bins, with room for {room}", len(bins)))
    else:
        counts.append(("SKUs fit in a bay", floor.capacity((1, 1))))
    if blocked := sum(not one.capacity for one in bins):
        counts.append(("of them blocked", blocked))
    zones = Counter(one.zone for one in bins if one.zone).most_common(ZONES_SHOWN)
    counts += [(f"of them in zone {zone!r}", count) for zone, count in zones]
    if isinstance(floor.layout, Layout):
        counts += _of_aisles(floor, floor.layout, unit)
    else:
        farthest = f"{floor.layout.distances[0].max():g} {unit}"
        counts.append((f"points, the farthest {farthest} from the depot", floor.layout.size))
    return InputSummary(floor.sources, counts)


def _of_aisles(floor: Floor, layout: Layout, unit: str) -> list[tuple[str, int]]:
    aisles, bays = floor.axes

    def span(labels: dict[int, str], pitch: float) -> str:
        return f"{labels[min(labels)]} to {labels[max(labels)]}, {pitch:g} {unit} apart"

    ends = {(bay - 1) // layout.bays: label for bay, label in bays.items()}
    cross = ", ".join(list(ends.values())[:-1])
    blocks = f"blocks, with a cross aisle after bay {cross}" if cross else "block"
    if layout.end_gap is not None:
        blocks += f"; {layout.end_gap:g} {unit} from a cross aisle to the next bay"
    depot = aisles.get(layout.depot_aisle, f"number {layout.depot_aisle}")
    sides = {1: "the front", layout.blocks + 1: "the back"}
    side = sides.get(layout.depot_cross_aisle, f"cross aisle {layout.depot_cross_aisle}")
    offset = f"{layout.depot_offset:g} {unit} from" if layout.depot_offset else "at"
    return [
        (f"aisles, {span(aisles, layout.aisle_pitch)}", layout.aisles),
        (f"bays, {span(bays, layout.bay_pitch)}", layout.aisle_size),
        (blocks, layout.blocks),
        (f"depot, {offset} {side} of aisle {depot}", 1),
    ]
