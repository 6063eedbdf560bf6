"""Each tour's picks in walking order: as tables, and as a page with a sheet for each tour."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import NamedTuple

from slaprp import Floor, Orders, Route
from slaprp.formats.tables.writing import write_rows
from slaprp.formats.text import write_text
from slaprp.layout import Location

from ..planning.outputs import Row, write_together
from ..planning.wording import render_page

NAMES = PICKS, TOURS, PAGE = "picks.csv", "tours.csv", "picks.html"

Plan = Mapping[str, Location]


class Pick(NamedTuple):
    stop: int  # from 1; bins at one location share it
    address: Location  # the bin's code, or else the location
    sku: str
    totes: list[int]  # the cart's totes, from 1, whose orders ask for the SKU


class Tour(NamedTuple):
    day: date | None
    orders: list[str]  # the number of the order in each tote
    picks: list[Pick]
    length: float


def tour_of(orders: Orders, members: list[int], route: Route, floor: Floor, plan: Plan) -> Tour:
    stop_at = {location: stop for stop, location in enumerate(route.stops, 1)}
    totes = defaultdict(list)
    for tote, order in enumerate(members, 1):
        for sku in orders[order]:
            totes[sku].append(tote)
    picks = [Pick(stop_at[floor.location(plan[s])], plan[s], s, totes[s]) for s in totes]
    latest = orders.dates[members[-1]]
    ids = [orders.ids[order] for order in members]
    return Tour(latest and latest.date(), ids, sorted(picks), route.length)


def write(folder: Path, tours: list[Tour], floor: Floor, summary: list[str], unit: str) -> None:
    template = Path(__file__).with_name("picks.html.j2")
    page = render_page(template, tours=tours, floor=floor, summary=summary, unit=unit)
    writers = {
        PICKS: lambda path: write_rows(path, _pick_rows(tours, floor)),
        TOURS: lambda path: write_rows(path, _tour_rows(tours)),
        PAGE: lambda path: write_text(path, page),
    }
    write_together(folder, writers)


def _pick_rows(tours: list[Tour], floor: Floor) -> Iterator[Row]:
    yield "tour", "stop", *["location"] * bool(floor.bins), "aisle", "bay", "sku", "order", "tote"
    for number, tour in enumerate(tours, 1):
        for stop, address, sku, totes in tour.picks:
            where = *[str(address)] * bool(floor.bins), *floor.aisle_and_bay(address)
            yield from ((number, stop, *where, sku, tour.orders[tote - 1], tote) for tote in totes)


def _tour_rows(tours: list[Tour]) -> Iterator[Row]:
    yield "tour", "day", "orders", "lines", "stops", "length"
    for number, tour in enumerate(tours, 1):
        counts = len(tour.orders), sum(len(pick.totes) for pick in tour.picks), tour.picks[-1].stop
        yield number, str(tour.day or ""), *counts, round(tour.length, 8)
