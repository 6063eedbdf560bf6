"""What the report draws on a map of the warehouse, in the units of its SVG."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import NamedTuple

from slaprp.errors import counted
from slaprp.layout import Location

WIDTH = 480
SKUS_NAMED = 3  # when pointing at a cell

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, width and height
Label = tuple[float, float, str]  # x, y and the text


class HeatCell(NamedTuple):
    box: Box
    picks: float  # the mean of its locations
    text: str  # shown when the mouse points at it


class SvgRoute(NamedTuple):
    path: str  # the `d` of an SVG path
    stops: list[Point]
    length: float


def outline(boxes: Iterable[Box]) -> str:
    """One SVG path for all boxes, which a browser draws far sooner than an element for each."""
    return "".join(
        f"M{x:g} {y:g}h{width:g}v{height:g}h{-width:g}z" for x, y, width, height in boxes
    )


def picks_by_cell(
    assignment: Mapping[str, Location], turnover: Counter[str], cell: Callable[[Location], Hashable]
) -> Iterable[tuple[Location, int, str]]:
    """For each cell with picks: a location in it, the number of picks, and a text on its SKUs."""
    held = defaultdict(list)
    for sku, _ in turnover.most_common():
        held[cell(assignment[sku])].append(sku)
    for skus in held.values():
        picks = sum(turnover[sku] for sku in skus)
        named = ", ".join(skus[:SKUS_NAMED] + ["..."] * (len(skus) > SKUS_NAMED))
        yield assignment[skus[0]], picks, f"{counted(picks, 'pick')} of {named}"
