"""The shapes in the report's SVG: maps of the warehouse, and a line chart."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from slaprp import Floor
from slaprp.errors import counted
from slaprp.layout import Floats, Location
from slaprp.routing import Router

WIDTH = 480
SKUS_NAMED = 3  # when pointing at a cell

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, width and height
Label = tuple[float, float, str]  # x, y and the text

LEFT, RIGHT, TOP, BOTTOM = 30, 8, 24, 12  # the margins of a `FloorPlan`
MIN_HEIGHT, MAX_HEIGHT, BAY_HEIGHT = 260, 520, 11
MAX_CELLS_ACROSS, MAX_CELLS_ALONG = 60, 80  # in a larger layout a cell has several locations
MAX_AISLE_LABELS, BAY_LABEL_SPACING, LABEL_LENGTH = 13, 15, 5
POINT_MAP_HEIGHT, POINT_MAP_MARGIN = 340, 16
TICKS = 6  # on an axis of a `LineChart`, at most


class HeatCell(NamedTuple):
    box: Box
    picks: float  # the mean of its locations
    text: str  # shown when the mouse points at it


class SvgRoute(NamedTuple):
    path: str  # the `d` of an SVG path
    stops: list[Point]
    length: float


def _polyline(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x} {y}" for x, y in points)


def _outline(boxes: Iterable[Box]) -> str:
    """One SVG path for all boxes, which a browser draws far sooner than an element for each."""
    return "".join(f"M{x:g} {y:g}h{w:g}v{h:g}h{-w:g}z" for x, y, w, h in boxes)


def _picks_by_cell(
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


class FloorPlan:
    """Aisles from above, with the front at the bottom. A bay without bins is left blank."""

    key = "Aisles are named along the top and bays at the left. The black square is the depot."

    def __init__(self, floor: Floor, policy: str) -> None:
        self._layout = layout = floor.layout.require_grid("a floor plan")
        self._router, (self._aisles, self._bays) = Router(layout, policy), floor.axes
        self._cell_aisles = math.ceil(layout.aisles / MAX_CELLS_ACROSS)
        self._cell_bays = math.ceil(layout.aisle_size / MAX_CELLS_ALONG)
        self.height = min(max(BAY_HEIGHT * layout.aisle_size, MIN_HEIGHT), MAX_HEIGHT)
        self._aisle_width = (WIDTH - LEFT - RIGHT) / layout.aisles
        self._scale = (self.height - TOP - BOTTOM) / (layout.blocks * layout.block_length)
        self.depot = self._point(layout.depot_crossing)
        with_bins = {one.location for one in floor.bins.values()}
        locations = with_bins or map(layout.name, range(layout.size))
        self._locations_in = Counter(map(self._cell, locations))
        self.racks = _outline(map(self._box, sorted(self._locations_in)))

    @property
    def labels(self) -> list[Label]:
        """The names of as many aisles and bays as there is room for."""
        layout, labels, last = self._layout, [], math.inf
        stride = math.ceil(layout.aisles / MAX_AISLE_LABELS)
        for aisle, text in list(self._aisles.items())[::stride]:
            labels.append((self._point(layout.crossing(aisle - 1, 0))[0], 13.0, text))
        for bay, text in self._bays.items():
            y = self._point(layout.point(bay - 1))[1]
            if last - y >= BAY_LABEL_SPACING:
                labels.append((LEFT / 2 - 1, round(y + 3.5, 1), text))
                last = y
        return [(x, y, text[-LABEL_LENGTH:]) for x, y, text in labels]

    def area(self, locations: Iterable[Location]) -> str:
        return _outline(map(self._box, sorted(set(map(self._cell, locations)))))

    def centres(self, locations: Iterable[Location]) -> list[Point]:
        boxes = map(self._box, sorted(set(map(self._cell, locations))))
        return [(round(x + w / 2, 1), round(y + h / 2, 1)) for x, y, w, h in boxes]

    def cells(self, assignment: Mapping[str, Location], turnover: Counter[str]) -> list[HeatCell]:
        cells = []
        for location, picks, text in _picks_by_cell(assignment, turnover, self._cell):
            cell, (aisle, bay) = self._cell(location), map(int, location)
            start = "Around aisle" if self._locations_in[cell] > 1 else "Aisle"
            where = f"{start} {self._aisles[aisle]}, bay {self._bays[bay]}"
            mean = picks / self._locations_in[cell]
            cells.append(HeatCell(self._box(cell), mean, f"{where}: {text}"))
        return cells

    def walk(self, order: Iterable[str], assignment: Mapping[str, Location]) -> SvgRoute:
        layout = self._layout
        stops = sorted({layout.index(assignment[sku]) for sku in order})
        paths = [_polyline(map(self._point, ends)) for ends in set(self._router.stretches(stops))]
        dots = [self._point(layout.point(stop)) for stop in stops]
        return SvgRoute("".join(sorted(paths)), dots, float(self._router.lengths([stops])[0]))

    def _cell(self, location: Location) -> tuple[int, int]:
        """The first aisle and bay, from 0, of a location's cell. No cell spans a cross aisle."""
        aisle, bay = int(location[0]) - 1, int(location[1]) - 1
        return aisle - aisle % self._cell_aisles, bay - bay % self._layout.bays % self._cell_bays

    def _point(self, point: Point) -> Point:
        x = LEFT + (point[0] / self._layout.aisle_pitch + 0.5) * self._aisle_width
        return round(x, 1), round(self.height - BOTTOM - point[1] * self._scale, 1)

    def _box(self, cell: tuple[int, int]) -> Box:
        layout, (aisle, bay) = self._layout, cell
        aisles = min(self._cell_aisles, layout.aisles - aisle)
        bays = min(self._cell_bays, layout.bays - bay % layout.bays)
        x, y = self._point(layout.point(aisle * layout.aisle_size + bay + bays - 1))
        pitch = layout.bay_pitch * self._scale
        depth = min(pitch, 1.5 * layout.first_bay_depth * self._scale)  # keeps cross aisles clear
        left, width = x - 0.42 * self._aisle_width, (aisles - 0.16) * self._aisle_width
        top, height = y - depth / 2, (bays - 1) * pitch + depth
        return round(left, 1), round(top, 1), round(width, 1), round(height, 1)


def in_the_plane(distances: Floats) -> Floats:
    """Points that keep the distances as well as a plane allows (classical scaling)."""
    squares = ((distances + distances.T) / 2) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return vectors[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(0))


class PointMap:
    """A floor that is known only by its distances, with the same interface as `FloorPlan`."""

    height, labels = POINT_MAP_HEIGHT, list[Label]()
    key = (
        "The map is made from the distances alone, so it may be bent, turned or mirrored. "
        "The black square is the depot."
    )

    def __init__(self, floor: Floor, policy: str) -> None:
        self._layout, self._router = floor.layout, Router(floor.layout, policy)
        points, size = in_the_plane(floor.layout.distances), np.array([WIDTH, self.height])
        extent = np.ptp(points, axis=0)
        scale = ((size - 2 * POINT_MAP_MARGIN) / np.maximum(extent, 1e-9)).min()
        points = size / 2 + scale * (points - points.min(axis=0) - extent / 2)
        self.depot, *self._points = [(x, y) for x, y in points.round(1).tolist()]
        self._side = round(min(16.0, 170 / len(points) ** 0.5), 1)
        self.racks = self.area(map(floor.layout.name, range(floor.layout.size)))

    def area(self, locations: Iterable[Location]) -> str:
        return _outline(map(self._box, self.centres(locations)))

    def centres(self, locations: Iterable[Location]) -> Sequence[Point]:
        return [self._points[at] for at in sorted(set(map(self._layout.index, locations)))]

    def cells(self, assignment: Mapping[str, Location], turnover: Counter[str]) -> list[HeatCell]:
        """The cells that have picks. The busiest come last, so that they are drawn on top."""
        cells = _picks_by_cell(assignment, turnover, self._layout.index)
        return [
            HeatCell(self._box(*self.centres([location])), picks, f"{location}: {text}")
            for location, picks, text in sorted(cells, key=lambda cell: cell[1])
        ]

    def walk(self, order: Iterable[str], assignment: Mapping[str, Location]) -> SvgRoute:
        locations = [self._layout.index(assignment[sku]) for sku in order]
        ((stops, length),) = self._router.routes([locations])
        dots = [self._points[stop] for stop in stops]
        return SvgRoute(_polyline([self.depot, *dots]) + "z", dots, length)

    def _box(self, centre: Point) -> Box:
        left, top = (round(middle - self._side / 2, 1) for middle in centre)
        return left, top, self._side, self._side


class LineChart:
    """Scales values to the picture. Both axes include zero."""

    width, height = 760, 300
    left, right, top, bottom = 52, width - 80, 14, height - 42  # the edges of the axes

    def __init__(self, points: Sequence[Point]) -> None:
        xs, ys = zip((0.0, 0.0), *points, strict=True)
        self._max_x = max(1, *xs)
        x_values = [x for x in _ticks(0, self._max_x, min_spacing=1) if x <= self._max_x]
        self._y_values = _ticks(min(ys), max(ys), min_spacing=0.01)
        # For each tick, where it is drawn and its value.
        self.x_ticks = [(self.at(x, 0)[0], x) for x in x_values]
        self.y_ticks = [(self.at(0, y)[1], y) for y in self._y_values]

    def at(self, x: float, y: float) -> Point:
        share = (y - self._y_values[0]) / (self._y_values[-1] - self._y_values[0])
        across = self.left + (self.right - self.left) * x / self._max_x
        return round(across, 1), round(self.bottom - (self.bottom - self.top) * share, 1)

    def line(self, points: Sequence[Point]) -> str:
        """An SVG path, with no more than one point for each unit of its width."""
        drawn = [self.at(*point) for point in points]
        kept = {round(x): (x, y) for x, y in drawn}
        return _polyline([drawn[0], *kept.values()])


def _ticks(low: float, high: float, min_spacing: float) -> list[float]:
    """Round values that span the range."""
    rough = max((high - low) / TICKS, min_spacing)
    power = 10.0 ** math.floor(math.log10(rough))
    spacing = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough)
    first = math.floor(low / spacing)
    last = max(math.ceil(high / spacing), first + 1)
    return [round(n * spacing, 6) for n in range(first, last + 1)]
