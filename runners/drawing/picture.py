"""A picture of a plan: the warehouse, its SKUs coloured by demand, and the first routes.

Pillow draws the picture, as matplotlib takes longer to load than many a run takes.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from slaprp import Instance, Result
from slaprp.core.files import replacing
from slaprp.layout import AnyLayout, Floats
from slaprp.routing import Router

from .svg import in_the_plane

SIZE, FRAME = (800, 560), (44, 88, 612, 528)  # in pixels: the picture, and the warehouse in it
SCALE = 2  # Pillow's shapes have jagged edges, so they are drawn this much larger and then shrunk
MAX_LABELS = 120  # more would overlap
INK, RACK_COLOUR = "#333333", "#f1f1f1"
LIGHTEST, DARKEST = np.array([255, 244, 184]), np.array([246, 138, 33])  # of SKUs, as RGB
ROUTE_COLOURS = (
    *("#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd"),
    *("#8c564b", "#e377c2", "#7f7f7f", "#bcbd22", "#17becf"),
)

Colour = str | tuple[int, ...]
SkuCell = tuple[Floats, list[str]]  # its centre, and its SKUs
DrawnRoute = tuple[list[Floats], Floats]  # the points of each of its lines, and its stops


class Canvas:
    """Shapes are placed by points `(x, y)` with y upwards. Their sizes are in pixels."""

    def __init__(self, size: tuple[int, int], frame: tuple[int, ...], points: Floats) -> None:
        """`points` will just fill the `frame`: its left, top, right and bottom pixel."""
        from PIL import Image, ImageDraw

        self._image = Image.new("RGB", (SCALE * size[0], SCALE * size[1]), "white")
        self._draw = ImageDraw.Draw(self._image)
        left, top, right, bottom = frame
        extent = np.ptp(points, axis=0)
        self._stretch = np.array([right - left, top - bottom]) / np.where(extent > 0, extent, 1)
        middle = points.min(axis=0) + extent / 2
        self._origin = np.array([left + right, top + bottom]) / 2 - self._stretch * middle

    def box(self, centre: Floats, size: tuple[float, float], colour: Colour) -> None:
        """A rectangle whose size is in the units of the points."""
        self._draw.rectangle(self._corners(centre, np.abs(self._stretch * size)), colour)

    def square(self, centre: Floats, side: float, colour: Colour) -> None:
        self._draw.rectangle(self._corners(centre, side), colour)

    def disc(self, centre: Floats, diameter: float, colour: Colour) -> None:
        self._draw.ellipse(self._corners(centre, diameter), colour)

    def line(self, points: Floats, width: float, colour: Colour) -> None:
        self._draw.line(self._pixels(points).ravel().tolist(), colour, round(SCALE * width))

    def label(self, centre: Floats, text: str, size: int, colour: Colour) -> None:
        x, y = self._pixels(centre)
        self._draw.text((x, y), printable(text), colour, _font(size), anchor="mm")

    def caption(self, left: int, baseline: int, text: str, size: int, colour: Colour) -> None:
        """Text at a position in pixels."""
        start = SCALE * left, SCALE * baseline
        self._draw.text(start, printable(text), colour, _font(size), anchor="ls")

    def save(self, path: Path) -> None:
        with replacing(path) as draft:
            self._image.reduce(SCALE).save(draft, compress_level=1)

    def _pixels(self, points: Floats) -> Floats:
        return SCALE * (self._origin + self._stretch * points)

    def _corners(self, centre: Floats, size: Floats | float) -> list[float]:
        middle, half = self._pixels(centre), SCALE * size / 2
        return [*(middle - half).tolist(), *(middle + half).tolist()]


def save_picture(instance: Instance, result: Result, path: Path) -> None:
    layout, shown = instance.layout, result.routes[: len(ROUTE_COLOURS)]
    view = _AisleView(layout, result.policy) if layout.has_aisles else _MapView(layout)
    routes = [
        # Each route is shifted a little, so that none covers another.
        view.route([layout.index(stop) for stop in route.stops], (number + 0.5) / len(shown) - 0.5)
        for number, route in enumerate(shown)
    ]
    all_lines = [line for route_lines, _ in routes for line in route_lines]
    canvas = Canvas(SIZE, FRAME, np.vstack([view.outline, view.depot, *all_lines]))

    view.draw_racks(canvas)
    _draw_skus(canvas, view, instance, result)
    for number, ((lines, stops), colour) in enumerate(zip(routes, ROUTE_COLOURS, strict=False)):
        for line in lines:
            canvas.line(line, 2, colour)
        for stop in stops:
            canvas.disc(stop, 7, colour)
        label = f"order {number + 1}: {shown[number].length:.6g}"
        canvas.caption(656, 90 + 25 * number, label, 12, colour)
    canvas.square(view.depot, 13, INK)
    if view.end is not None:
        canvas.square(view.end, 13, INK)
        canvas.square(view.end, 8, "white")

    length = f"length {result.objective:.10g} ({result.status})"
    canvas.caption(24, 34, f"{instance.name[:40]}: {result.policy} routing, {length}", 15, INK)
    key = "Darker SKUs are in more orders, * marks a fixed one, and the square is the depot."
    key += " Routes end at the white one." * (view.end is not None)
    canvas.caption(24, 56, key, 11, INK)
    canvas.save(path)


def _draw_skus(
    canvas: Canvas, view: "_AisleView | _MapView", instance: Instance, result: Result
) -> None:
    layout, demand, held = instance.layout, instance.turnover, defaultdict(list)
    for sku, _ in demand.most_common():
        held[layout.index(result.assignment[sku])].append(sku)
    cells = [cell for location, skus in held.items() for cell in view.cells(location, skus)]
    max_demand = max(demand.values())
    for centre, skus in cells:
        colour = LIGHTEST + (DARKEST - LIGHTEST) * max(demand[sku] for sku in skus) / max_demand
        view.draw_cell(canvas, centre, tuple(map(round, colour)))
    if max(len(cells), layout.size) <= MAX_LABELS:
        for centre, skus in cells:
            text = " ".join(sku + "*" * (sku in instance.fixed) for sku in skus)
            canvas.label(centre, text[:12], 10, "black")


class _AisleView:
    """Aisles are drawn one unit apart and bays one unit apart, whatever their pitches."""

    TO_RACK = np.array([0.35, 0])  # from the middle of an aisle to that of its right-hand rack
    RACK_WIDTH = 0.28
    TO_DEPOT = np.array([-0.3, 0])  # from where it joins a cross aisle
    ROUTE_SPREAD = np.array([0.36, 0.7])
    ARROWHEAD = np.array(
        [[-0.07, -0.08], [0, 0.08], [0.07, -0.08]]
    )  # at the back of a one-way aisle

    def __init__(self, layout: AnyLayout, policy: str) -> None:
        layout = layout.require_grid("a picture of aisles")
        self._layout, self._router = layout, Router(layout, policy)
        bays = [layout.point(bay)[1] for bay in range(layout.aisle_size)]
        self._levels = np.sort(np.append(layout.cross_aisles, bays))
        self.depot = self._scaled(np.array(layout.depot_crossing)) + self.TO_DEPOT
        self.end = self._scaled(np.array(layout.end_crossing)) if layout.has_end else None
        first, last = self._centres([0, layout.size - 1])
        self.outline = np.array([first - 0.5, last + 0.5])

    def draw_racks(self, canvas: Canvas) -> None:
        layout = self._layout
        for first, bays in zip(
            layout.first_bays.tolist(), layout.block_sizes.tolist(), strict=False
        ):
            fronts = self._centres(range(first, layout.size, layout.aisle_size))
            middles = fronts + np.array([0, (bays - 1) / 2])
            for rack in np.concatenate([middles - self.TO_RACK, middles + self.TO_RACK]):
                canvas.box(rack, (self.RACK_WIDTH, bays), RACK_COLOUR)
        for aisle in np.flatnonzero(layout.directions).tolist():
            head = self.ARROWHEAD * (1, layout.directions[aisle] * len(self._levels) / 10)
            canvas.line(head + np.array([aisle, self.outline[1, 1] + 0.25]), 1.5, INK)

    def cells(self, location: int, skus: list[str]) -> list[SkuCell]:
        (centre,) = self._centres([location])
        sides = (centre - self.TO_RACK, skus[::2]), (centre + self.TO_RACK, skus[1::2])
        return [(side, side_skus) for side, side_skus in sides if side_skus]

    def draw_cell(self, canvas: Canvas, centre: Floats, colour: Colour) -> None:
        canvas.box(centre, (self.RACK_WIDTH, 0.92), colour)

    def route(self, stops: list[int], offset: float) -> DrawnRoute:
        shift = offset * self.ROUTE_SPREAD
        lines = self._scaled(np.array(self._router.stretches(stops))) + shift
        from_depot = np.array([self.depot, self.depot - self.TO_DEPOT + shift])
        to_end = [] if self.end is None else [np.array([self.end + shift, self.end])]
        return [*lines, from_depot, *to_end], self._centres(stops) + shift

    def _scaled(self, points: Floats) -> Floats:
        level = np.interp(points[..., 1], self._levels, np.arange(len(self._levels)))
        return np.stack([points[..., 0] / self._layout.aisle_pitch, level], axis=-1)

    def _centres(self, locations: Iterable[int]) -> Floats:
        return self._scaled(np.array([self._layout.point(at) for at in locations]))


class _MapView:
    """Locations placed in the plane so as to keep their distances."""

    def __init__(self, layout: AnyLayout) -> None:
        self.outline = in_the_plane(layout.distances)
        self.depot, self._points, self.end = self.outline[0], self.outline[1:], None

    def draw_racks(self, canvas: Canvas) -> None:
        for point in self._points:
            self.draw_cell(canvas, point, RACK_COLOUR)

    def cells(self, location: int, skus: list[str]) -> list[SkuCell]:
        return [(self._points[location], skus)]

    def draw_cell(self, canvas: Canvas, centre: Floats, colour: Colour) -> None:
        canvas.disc(centre, 32, colour)

    def route(self, stops: list[int], offset: float) -> DrawnRoute:
        points = self._points[stops] + 0.03 * offset * np.ptp(self._points, axis=0)
        return [np.vstack([self.depot, points, self.depot])], points


def printable(text: str) -> str:
    """The font has Latin, Greek and Cyrillic letters."""
    return "".join(c if c.isprintable() and ord(c) < 0x500 else "?" for c in text)


@cache
def _font(size: int) -> Any:
    """The font that matplotlib ships. Pillow's own font has few letters beyond ASCII."""
    from PIL import ImageFont

    package = find_spec("matplotlib")
    folder = Path(package.origin).parent if package and package.origin else Path()
    try:
        return ImageFont.truetype(folder / "mpl-data/fonts/ttf/DejaVuSans.ttf", SCALE * size)
    except OSError:
        return ImageFont.load_default(SCALE * size)
