"""Aisles from above, as shapes for the report's SVG. The front is at the bottom."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping

from slaprp import Floor
from slaprp.layout import Location
from slaprp.routing import Router

from .shapes import WIDTH, Box, HeatCell, Label, Point, SvgRoute, outline, picks_by_cell

LEFT, RIGHT, TOP, BOTTOM = 30, 8, 24, 12  # margins
MIN_HEIGHT, MAX_HEIGHT, BAY_HEIGHT = 260, 520, 11
MAX_CELLS_ACROSS, MAX_CELLS_ALONG = 60, 80  # in a larger layout a cell has several locations
MAX_AISLE_LABELS, BAY_LABEL_SPACING, LABEL_LENGTH = 13, 15, 5


class FloorPlan:
    """A layout of aisles, stretched to fill the picture. A bay without bins is left blank."""

    key = "Aisles are named along the top and bays at the left. The black square is the depot."

    def __init__(self, floor: Floor, policy: str) -> None:
        self._layout = layout = floor.layout.require_aisles("a floor plan")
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
        self.racks = outline(map(self._box, sorted(self._locations_in)))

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
        return outline(map(self._box, sorted(set(map(self._cell, locations)))))

    def centres(self, locations: Iterable[Location]) -> list[Point]:
        boxes = map(self._box, sorted(set(map(self._cell, locations))))
        return [(round(x + w / 2, 1), round(y + h / 2, 1)) for x, y, w, h in boxes]

    def cells(self, assignment: Mapping[str, Location], turnover: Counter[str]) -> list[HeatCell]:
        """The cells that have picks."""
        cells = []
        for location, picks, text in picks_by_cell(assignment, turnover, self._cell):
            cell, (aisle, bay) = self._cell(location), map(int, location)
            start = "Around aisle" if self._locations_in[cell] > 1 else "Aisle"
            where = f"{start} {self._aisles[aisle]}, bay {self._bays[bay]}"
            cells.append(
                HeatCell(self._box(cell), picks / self._locations_in[cell], f"{where}: {text}")
            )
        return cells

    def walk(self, order: Iterable[str], assignment: Mapping[str, Location]) -> SvgRoute:
        layout = self._layout
        stops = sorted({layout.index(assignment[sku]) for sku in order})
        ends = [map(self._point, stretch) for stretch in set(self._router.stretches(stops))]
        path = "".join(sorted("M{} {}L{} {}".format(*one, *other) for one, other in ends))
        dots = [self._point(layout.point(stop)) for stop in stops]
        return SvgRoute(path, dots, float(self._router.lengths([stops])[0]))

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
