"""The pick lists as tables, and as a page that prints a sheet for each tour."""

from collections.abc import Iterator
from pathlib import Path

from slaprp import Floor
from slaprp.formats.tables.writing import write_rows
from slaprp.formats.text import write_text

from ..planning.outputs import Row, write_together
from ..planning.pages import render_page
from .tours import Tour

NAMES = PICKS, TOURS, PAGE = "picks.csv", "tours.csv", "picks.html"


def write(folder: Path, tours: list[Tour], floor: Floor, summary: list[str], unit: str) -> None:
    template = Path(__file__).with_name("picks.html.j2")
    page = render_page(template, tours=tours, floor=floor, summary=summary, unit=unit)
    writers = {
        PICKS: lambda path: write_rows(path, list(_pick_rows(tours, floor))),
        TOURS: lambda path: write_rows(path, list(_tour_rows(tours))),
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
