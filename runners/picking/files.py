"""The pick lists as tables, and as a page that prints a sheet for each tour."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

from slaprp import Floor, InputError
from slaprp.core.files import replacing
from slaprp.formats.tables.plans import write_rows
from slaprp.formats.text import write_text

from ..planning import wording
from ..planning.inputs import same_file
from ..planning.outputs import Row
from .tours import PickLists, Tour

NAMES = PICKS, TOURS, PAGE = "picks.csv", "tours.csv", "picks.html"


def prepare(folder: Path, inputs: Iterable[Path]) -> None:
    """Fail now, rather than after the search, if the results cannot be written."""
    for file in inputs:
        if any(same_file(file, folder / name) for name in NAMES):
            cause = "is an input, and the results would replace it; choose another --out"
            raise InputError(cause, file)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = f"cannot be the folder for the results: {error.strerror}"
        raise InputError(cause, folder) from None


def write(folder: Path, found: PickLists, floor: Floor, summary: list[str], unit: str) -> None:
    """No file of an earlier run is replaced until all the new ones are complete."""
    with ExitStack() as drafts:
        picks, tours, page = (drafts.enter_context(replacing(folder / name)) for name in NAMES)
        write_rows(picks, list(_pick_rows(found.tours, floor)))
        write_rows(tours, list(_tour_rows(found.tours)))
        write_text(page, _page(found.tours, floor, summary, unit))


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


def _page(tours: list[Tour], floor: Floor, summary: list[str], unit: str) -> str:
    import jinja2

    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {"distance": wording.length, "counted": wording.counted}
    return pages.get_template("picks.html.j2").render(
        tours=tours, floor=floor, summary=summary, unit=unit
    )
