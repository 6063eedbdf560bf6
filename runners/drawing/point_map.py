"""A floor that is known only by its distances, as shapes for the report's SVG."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from slaprp import Floor
from slaprp.layout import Floats, Location
from slaprp.routing import Router

from .shapes import WIDTH, Box, HeatCell, Label, Point, SvgRoute, outline, picks_by_cell

HEIGHT, MARGIN = 340, 16


def in_the_plane(distances: Floats) -> Floats:
    """Points that keep the distances as well as a plane allows (classical scaling)."""
    squares = ((distances + distances.T) / 2) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return vectors[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(0))


class PointMap:
    """Draws each location as a square. It has the same attributes and methods as `FloorPlan`."""

    height, labels = HEIGHT, list[Label]()
    key = (
        "The map is made from the distances alone, so it may be bent, turned or mirrored. "
        "The black square is the depot."
    )

    def __init__(self, floor: Floor, policy: str) -> None:
        self._layout, self._router = floor.layout, Router(floor.layout, policy)
        points, size = in_the_plane(floor.layout.distances), np.array([WIDTH, HEIGHT])
        extent = np.ptp(points, axis=0)
        scale = ((size - 2 * MARGIN) / np.maximum(extent, 1e-9)).min()
        points = size / 2 + scale * (points - points.min(axis=0) - extent / 2)
        self.depot, *self._points = [(x, y) for x, y in points.round(1).tolist()]
        self._side = round(min(16.0, 170 / len(points) ** 0.5), 1)
        self.racks = self.area(map(floor.layout.name, range(floor.layout.size)))

    def area(self, locations: Iterable[Location]) -> str:
        return outline(map(self._box, self.centres(locations)))

    def centres(self, locations: Iterable[Location]) -> Sequence[Point]:
        return [self._points[at] for at in sorted(set(map(self._layout.index, locations)))]

    def cells(self, assignment: Mapping[str, Location], turnover: Counter[str]) -> list[HeatCell]:
        """The cells that have picks. The busiest come last, so that they are drawn on top."""
        cells = picks_by_cell(assignment, turnover, self._layout.index)
        return [
            HeatCell(self._box(*self.centres([location])), picks, f"{location}: {text}")
            for location, picks, text in sorted(cells, key=lambda cell: cell[1])
        ]

    def walk(self, order: Iterable[str], assignment: Mapping[str, Location]) -> SvgRoute:
        locations = [self._layout.index(assignment[sku]) for sku in order]
        ((stops, length),) = self._router.routes([locations])
        dots = [self._points[stop] for stop in stops]
        return SvgRoute(
            "M" + "L".join(f"{x} {y}" for x, y in [self.depot, *dots]) + "z", dots, length
        )

    def _box(self, centre: Point) -> Box:
        left, top = (round(middle - self._side / 2, 1) for middle in centre)
        return left, top, self._side, self._side
