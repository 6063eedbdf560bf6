"""Shapes and text on a bitmap, by Pillow. matplotlib takes longer to load than many a run."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from slaprp.core.files import replacing
from slaprp.layout import Floats

SCALE = 2  # Pillow's shapes have jagged edges, so they are drawn this much larger and then shrunk

Colour = str | tuple[int, ...]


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
        self._draw.text((x, y), _printable(text), colour, _font(size), anchor="mm")

    def caption(self, left: int, baseline: int, text: str, size: int, colour: Colour) -> None:
        """Text at a position in pixels."""
        start = SCALE * left, SCALE * baseline
        self._draw.text(start, _printable(text), colour, _font(size), anchor="ls")

    def save(self, path: Path) -> None:
        with replacing(path) as draft:
            self._image.reduce(SCALE).save(draft, compress_level=1)

    def _pixels(self, points: Floats) -> Floats:
        return SCALE * (self._origin + self._stretch * points)

    def _corners(self, centre: Floats, size: Floats | float) -> list[float]:
        middle, half = self._pixels(centre), SCALE * size / 2
        return [*(middle - half).tolist(), *(middle + half).tolist()]


def _printable(text: str) -> str:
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
