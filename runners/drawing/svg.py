"""Shapes in SVG, points in the plane that keep given distances, and a line chart."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from slaprp.layout import Floats

TICKS = 6  # on an axis of a `LineChart`, at most

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, width and height


def polyline(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x} {y}" for x, y in points)


def outline(boxes: Iterable[Box]) -> str:
    """One SVG path for all boxes, which a browser draws far sooner than an element for each."""
    return "".join(f"M{x:g} {y:g}h{w:g}v{h:g}h{-w:g}z" for x, y, w, h in boxes)


def in_the_plane(distances: Floats) -> Floats:
    """Points that keep the distances as well as a plane allows (classical scaling)."""
    squares = ((distances + distances.T) / 2) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return vectors[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(0))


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
        return polyline([drawn[0], *kept.values()])


def _ticks(low: float, high: float, min_spacing: float) -> list[float]:
    """Round values that span the range."""
    rough = max((high - low) / TICKS, min_spacing)
    power = 10.0 ** math.floor(math.log10(rough))
    spacing = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough)
    first = math.floor(low / spacing)
    last = max(math.ceil(high / spacing), first + 1)
    return [round(n * spacing, 6) for n in range(first, last + 1)]
