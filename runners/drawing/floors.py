"""The report's maps of a warehouse, with its picks and routes: as aisles, or as points."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from slaprp import Bin, Floor
from slaprp.errors import counted
from slaprp.layout import Location
from slaprp.routing import Router
from slaprp.routing.scattered.picks import Picks
from slaprp.routing.walks import best_walks, quick_walks, routes_of

from .svg import Box, Point, in_the_plane, outline, polyline

WIDTH = 480
SKUS_NAMED = 3  # when pointing at a cell
ROUTED_ORDERS = 2_000  # these show which of a SKU's bins its picks are from; more take longer
PROOF_SECONDS = 0.2  # for a route that is drawn

LEFT, RIGHT, TOP, BOTTOM = 30, 8, 28, 12  # the margins of a `FloorPlan`
AISLE_LABELS_AT, ARROWS_AT, ARROW_WIDTH = 11.0, 18, 8
MIN_HEIGHT, MAX_HEIGHT, BAY_HEIGHT = 260, 520, 11
MAX_CELLS_ACROSS, MAX_CELLS_ALONG = 60, 80  # in a larger layout a cell has several locations
MAX_AISLE_LABELS, BAY_LABEL_SPACING, LABEL_LENGTH = 13, 15, 5
POINT_MAP_HEIGHT, POINT_MAP_MARGIN = 340, 16

Label = tuple[float, float, str]  # x, y and the text
Locations = Mapping[str, Sequence[Location]]  # of each SKU's bins
Orders = Sequence[Sequence[str]]
PickCounts = list[tuple[str, Location, float]]  # a SKU, one of its locations, and the picks there


class HeatCell(NamedTuple):
    box: Box
    picks: float  # the mean of its locations
    text: str  # shown when the mouse points at it


class SvgRoute(NamedTuple):
    path: str  # the `d` of an SVG path
    stops: list[Point]
    length: float
    is_proved: bool


def _picks(router: Router, orders: Orders, locations: Locations) -> Picks:
    index = router.layout.index
    options = {sku: tuple(sorted(set(map(index, locations[sku])))) for sku in set(chain(*orders))}
    return Picks.of([[options[sku] for sku in order] for order in orders])


def _route(
    router: Router, order: Sequence[str], locations: Locations
) -> tuple[list[int], float, bool]:
    """An order's stops in walking order, their length, and whether that is proved shortest."""
    walks = best_walks(router, picks := _picks(router, [order], locations), PROOF_SECONDS)
    return *routes_of(router, picks, walks)[0], not walks.unproved[0]


def count_picks(router: Router, locations: Locations, orders: Orders) -> PickCounts:
    """The picks of each SKU at each of its locations, from the SKU in most demand on."""
    several = {sku for sku, own in locations.items() if own[1:]}
    routed = [order for order in orders if not several.isdisjoint(order)] if several else []
    uses: dict[str, Counter[Location]] = defaultdict(Counter)
    if routed := routed[:: 1 + len(routed) // ROUTED_ORDERS]:
        stops = quick_walks(router, _picks(router, routed, locations)).stops.tolist()
        for sku, stop in zip(chain(*routed), stops, strict=True):
            uses[sku][router.layout.name(stop)] += 1
    counts: PickCounts = []
    for sku, count in Counter(chain.from_iterable(orders)).most_common():
        shares = uses.get(sku) or Counter(locations[sku])
        counts += [(sku, at, count * share / shares.total()) for at, share in shares.items()]
    return counts


def _zone_areas(bins: Iterable[Bin], box: Callable[[Location], Box]) -> dict[str | None, str]:
    """An SVG path for each zone. A cell with bins of several zones is divided among them."""
    by_location: dict[Location, Counter[str | None]] = defaultdict(Counter)
    for one in bins:
        by_location[one.location][one.zone] += 1
    cells: dict[Box, Counter[str | None]] = defaultdict(Counter)
    for location, zones in by_location.items():
        cells[box(location)] += zones
    slices = defaultdict(list)
    for (x, y, width, height), zones in cells.items():
        for zone in sorted(zones, key=str):
            part = width * zones[zone] / zones.total()
            slices[zone].append((round(x, 1), y, round(part, 1), height))
            x += part
    return {zone: outline(boxes) for zone, boxes in slices.items()}


def _picks_by_cell(
    counts: PickCounts, cell: Callable[[Location], Hashable]
) -> Iterable[tuple[Location, float, str]]:
    """For each cell with picks: a location in it, the number of picks, and a text on its SKUs."""
    held = defaultdict(list)
    for sku, location, picks in counts:
        held[cell(location)].append((picks, sku, location))
    for entries in held.values():
        picks, skus = sum(entry[0] for entry in entries), [entry[1] for entry in entries]
        named = ", ".join(skus[:SKUS_NAMED] + ["..."] * (len(skus) > SKUS_NAMED))
        yield entries[0][2], picks, f"{counted(round(picks), 'pick')} of {named}"


def _key(has_end: bool) -> str:
    return f"The black square is the depot{', and tours end at the white one' * has_end}."


class FloorPlan:
    """Aisles from above, with the front at the bottom. A bay without bins is left blank."""

    def __init__(self, floor: Floor, policy: str) -> None:
        self._layout = layout = floor.layout.require_grid("a floor plan")
        self.router, (self._aisles, self._bays) = Router(layout, policy, is_quick=True), floor.axes
        self._cell_aisles = math.ceil(layout.aisles / MAX_CELLS_ACROSS)
        self._cell_bays = math.ceil(layout.aisle_size / MAX_CELLS_ALONG)
        self.height = min(max(BAY_HEIGHT * layout.aisle_size, MIN_HEIGHT), MAX_HEIGHT)
        self._aisle_width = (WIDTH - LEFT - RIGHT) / layout.aisles
        self._scale = (self.height - TOP - BOTTOM) / layout.cross_aisles.item(-1)
        self.depot = self._point(layout.depot_crossing)
        self.end = self._point(layout.end_crossing) if layout.has_end else None
        self.key = "Aisles are named along the top and bays at the left. " + _key(bool(self.end))
        self.key += " Arrows mark one-way aisles." * bool(layout.one_way)
        with_bins = {one.location for one in floor.bins.values()}
        locations = with_bins or map(layout.name, range(layout.size))
        self._locations_in = Counter(map(self._cell, locations))
        self.racks = outline(map(self._box, sorted(self._locations_in)))

    @property
    def labels(self) -> list[Label]:
        """The names of as many aisles and bays as there is room for."""
        layout, labels, last = self._layout, [], math.inf
        stride = math.ceil(layout.aisles / MAX_AISLE_LABELS)
        for aisle, text in list(self._aisles.items())[::stride]:
            labels.append((self._point(layout.crossing(aisle - 1, 0))[0], AISLE_LABELS_AT, text))
        for bay, text in self._bays.items():
            y = self._point(layout.point(bay - 1))[1]
            if last - y >= BAY_LABEL_SPACING:
                labels.append((LEFT / 2 - 1, round(y + 3.5, 1), text))
                last = y
        return [(x, y, text[-LABEL_LENGTH:]) for x, y, text in labels]

    @property
    def arrows(self) -> str:
        """An SVG path with an arrowhead above each one-way aisle, if there is room for them."""
        half = round(min(ARROW_WIDTH, self._aisle_width * 0.8) / 2, 1)
        heads = [
            (self._point(self._layout.crossing(aisle, 0))[0], 2 * direction)
            for aisle, direction in enumerate(self._layout.directions.tolist())
            if direction and half >= 1
        ]
        return "".join(
            f"M{x - half:g} {ARROWS_AT + dy}l{half} {-2 * dy}l{half} {2 * dy}" for x, dy in heads
        )

    def zone_areas(self, bins: Iterable[Bin]) -> dict[str | None, str]:
        return _zone_areas(bins, lambda location: self._box(self._cell(location)))

    def centres(self, locations: Iterable[Location]) -> list[Point]:
        boxes = map(self._box, sorted(set(map(self._cell, locations))))
        return [(round(x + w / 2, 1), round(y + h / 2, 1)) for x, y, w, h in boxes]

    def cells(self, counts: PickCounts) -> list[HeatCell]:
        cells = []
        for location, picks, text in _picks_by_cell(counts, self._cell):
            cell, (aisle, bay) = self._cell(location), map(int, location)
            start = "Around aisle" if self._locations_in[cell] > 1 else "Aisle"
            where = f"{start} {self._aisles[aisle]}, bay {self._bays[bay]}"
            mean = picks / self._locations_in[cell]
            cells.append(HeatCell(self._box(cell), mean, f"{where}: {text}"))
        return cells

    def walk(self, order: Sequence[str], locations: Locations) -> SvgRoute:
        stops, length, is_proved = _route(self.router, order, locations)
        paths = [polyline(map(self._point, ends)) for ends in set(self.router.stretches(stops))]
        dots = [self._point(self._layout.point(stop)) for stop in stops]
        return SvgRoute("".join(sorted(paths)), dots, length, is_proved)

    def _cell(self, location: Location) -> tuple[int, int]:
        """The first aisle and bay, from 0, of a location's cell. No cell spans a cross aisle."""
        aisle, bay = int(location[0]) - 1, int(location[1]) - 1
        in_block = bay - self._layout.first_bays.item(self._layout.block_of_bay[bay])
        return aisle - aisle % self._cell_aisles, bay - in_block % self._cell_bays

    def _point(self, point: Point) -> Point:
        x = LEFT + (point[0] / self._layout.aisle_pitch + 0.5) * self._aisle_width
        return round(x, 1), round(self.height - BOTTOM - point[1] * self._scale, 1)

    def _box(self, cell: tuple[int, int]) -> Box:
        layout, (aisle, bay) = self._layout, cell
        aisles = min(self._cell_aisles, layout.aisles - aisle)
        bays = min(self._cell_bays, layout.first_bays.item(layout.block_of_bay[bay] + 1) - bay)
        x, y = self._point(layout.point(aisle * layout.aisle_size + bay + bays - 1))
        pitch = layout.bay_pitch * self._scale
        depth = min(pitch, 1.5 * layout.first_bay_depth * self._scale)  # keeps cross aisles clear
        left, width = x - 0.42 * self._aisle_width, (aisles - 0.16) * self._aisle_width
        top, height = y - depth / 2, (bays - 1) * pitch + depth
        return round(left, 1), round(top, 1), round(width, 1), round(height, 1)


class PointMap:
    """A floor that is known only by its distances, with the same interface as `FloorPlan`."""

    height, labels, arrows = POINT_MAP_HEIGHT, list[Label](), ""

    def __init__(self, floor: Floor, policy: str) -> None:
        self._layout, self.router = floor.layout, Router(floor.layout, policy, is_quick=True)
        distances = floor.layout.distances
        from_depot, to_end = distances[0], distances[:, 0]
        # The first row and the first column become two points, each with its distances both ways.
        between = np.pad(distances, (0, bool(floor.end)))
        between[: len(distances), 0] = from_depot
        if floor.end:
            between[-1, :-1] = between[:-1, -1] = to_end
            between[0, -1] = between[-1, 0] = (from_depot + to_end)[1:].min()
        points, size = in_the_plane(between), np.array([WIDTH, self.height])
        extent = np.ptp(points, axis=0)
        scale = ((size - 2 * POINT_MAP_MARGIN) / np.maximum(extent, 1e-9)).min()
        points = size / 2 + scale * (points - points.min(axis=0) - extent / 2)
        self.depot, *self._points = [(x, y) for x, y in points.round(1).tolist()]
        self.end = self._points.pop() if floor.end else None
        self._last = [self.end or self.depot] if to_end.any() else []  # else tours end anywhere
        bent = "The map is made from the distances alone, so it may be bent, turned or mirrored."
        self.key = f"{bent} {_key(bool(self.end))}"
        self._side = round(min(16.0, 170 / len(points) ** 0.5), 1)
        self.racks = outline(map(self._box, self._points))

    def zone_areas(self, bins: Iterable[Bin]) -> dict[str | None, str]:
        return _zone_areas(bins, lambda location: self._box(*self.centres([location])))

    def centres(self, locations: Iterable[Location]) -> Sequence[Point]:
        return [self._points[at] for at in sorted(set(map(self._layout.index, locations)))]

    def cells(self, counts: PickCounts) -> list[HeatCell]:
        """The cells that have picks. The busiest come last, so that they are drawn on top."""
        cells = _picks_by_cell(counts, self._layout.index)
        return [
            HeatCell(self._box(*self.centres([location])), picks, f"{location}: {text}")
            for location, picks, text in sorted(cells, key=lambda cell: cell[1])
        ]

    def walk(self, order: Sequence[str], locations: Locations) -> SvgRoute:
        stops, length, is_proved = _route(self.router, order, locations)
        dots = [self._points[stop] for stop in stops]
        return SvgRoute(polyline([self.depot, *dots, *self._last]), dots, length, is_proved)

    def _box(self, centre: Point) -> Box:
        left, top = (round(middle - self._side / 2, 1) for middle in centre)
        return left, top, self._side, self._side
