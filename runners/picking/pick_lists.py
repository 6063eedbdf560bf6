"""Each tour's picks in walking order: as tables, and as a page with a sheet for each tour."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

from slaprp import Floor, Orders, Route
from slaprp.bins import Stock, addresses_in
from slaprp.formats.tables.cells import label_key
from slaprp.formats.tables.numbers import Quantity, total
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.formats.tables.writing import write_rows
from slaprp.formats.text import write_text
from slaprp.layout import Location

from ..planning.outputs import Details, Row, write_together
from ..planning.wording import render_page

NAMES = PICKS, TOURS, PAGE, UNPLACED = "picks.csv", "tours.csv", "picks.html", "unplaced.csv"


class Line(NamedTuple):
    order: str  # its number
    sku: str
    quantity: Quantity | None


class Pick(NamedTuple):
    stop: int  # from 1; bins at one location share it
    address: Location  # the bin's code, or else the location
    sku: str
    lines: dict[int, Line]  # by the cart's tote, from 1

    @property
    def quantity(self) -> Quantity | None:
        """What the picker takes out of the bin for all the totes."""
        known = [line.quantity for line in self.lines.values() if line.quantity]
        if len(known) < len(self.lines):
            return None
        if any(" + " in one.number for one in known):
            return Quantity(" + ".join(map(str, known)))
        return total(known)


class Tour(NamedTuple):
    day: date | None
    orders: list[str]  # the number of the order in each tote
    picks: list[Pick]
    unplaced: list[tuple[int, Line]]  # the lines whose SKUs have no bin, each with its tote
    length: float
    is_proved: bool  # that no other way through its bins is shorter


def lines_of(orders: Orders, order: int) -> list[Line]:
    quantities = orders.quantities(order)
    return [Line(orders.ids[order], sku, quantities.get(sku)) for sku in orders[order]]


def tour_of(
    orders: Orders, members: list[int], route: Route, floor: Floor, stock: Stock, is_proved: bool
) -> Tour:
    """A SKU in several bins is picked at the first stop that has it."""
    stop_at = {location: stop for stop, location in enumerate(route.stops, 1)}
    by_sku: dict[str, dict[int, Line]] = defaultdict(dict)
    unplaced, picks = [], []
    for tote, order in enumerate(members, 1):
        for line in lines_of(orders, order):
            if line.sku in stock:
                by_sku[line.sku][tote] = line
            else:
                unplaced.append((tote, line))
    for sku, lines in by_sku.items():
        passed = [at for at in addresses_in(stock[sku]) if floor.location(at) in stop_at]
        address = min(passed, key=lambda at: stop_at[floor.location(at)])
        picks.append(Pick(stop_at[floor.location(address)], address, sku, lines))
    picks.sort(key=lambda pick: (pick.stop, label_key(address_text(pick.address)), pick[1:3]))
    latest, ids = orders.dates[members[-1]], [orders.ids[order] for order in members]
    return Tour(latest and latest.date(), ids, picks, unplaced, route.length, is_proved)


@dataclass
class PickLists:
    """The results of `slaprp batch`. `unplaced` has all the lines whose SKUs have no bin."""

    tours: Sequence[Tour]
    unplaced: Sequence[Line]
    floor: Floor
    descriptions: Mapping[str, str]

    def __post_init__(self) -> None:
        lines = [line for tour in self.tours for pick in tour.picks for line in pick.lines.values()]
        self.details = Details.of(
            self.descriptions, [line[1:] for line in (*lines, *self.unplaced)]
        )

    def write(self, folder: Path, summary: list[str], unit: str) -> list[str]:
        """Write the files, and return their names."""
        template = Path(__file__).with_name("picks.html.j2")
        page = render_page(template, **vars(self), summary=summary, unit=unit)
        writers = {
            PICKS: lambda path: write_rows(path, self._pick_rows()),
            TOURS: lambda path: write_rows(path, self._tour_rows()),
            PAGE: lambda path: write_text(path, page),
        }
        if self.unplaced:
            writers[UNPLACED] = lambda path: write_rows(path, self._unplaced_rows())
        write_together(folder, writers, [UNPLACED])
        return list(writers)

    def _pick_rows(self) -> Iterator[Row]:
        floor, details, has_bins = self.floor, self.details, bool(self.floor.bins)
        where: Row = *["location"] * has_bins, "aisle", "bay"
        yield "tour", "stop", *where, "sku", "order", "tote", *details.headings
        for number, tour in enumerate(self.tours, 1):
            for stop, address, sku, lines in tour.picks:
                where = *[str(address)] * has_bins, *floor.aisle_and_bay(address)
                for tote, (order, _, quantity) in lines.items():
                    yield number, stop, *where, sku, order, tote, *details.cells(sku, quantity)

    def _tour_rows(self) -> Iterator[Row]:
        yield "tour", "day", "orders", "lines", "stops", "length"
        for number, tour in enumerate(self.tours, 1):
            lines = sum(len(pick.lines) for pick in tour.picks)
            counts = len(tour.orders), lines, tour.picks[-1].stop
            yield number, str(tour.day or ""), *counts, round(tour.length, 8)

    def _unplaced_rows(self) -> Iterator[Row]:
        yield "order", "sku", *self.details.headings
        for order, sku, quantity in self.unplaced:
            yield order, sku, *self.details.cells(sku, quantity)
