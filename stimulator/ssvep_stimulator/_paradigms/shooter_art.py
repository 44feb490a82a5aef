"""The shooter's ship, target and faces. All are mostly white, since it is their light that flickers."""

import math
from collections.abc import Sequence

from PIL import Image, ImageDraw

_SIDE, _FINE = 320, 2  # drawn larger and then reduced, which smooths the edges
_DARK, _MID, _LIGHT, _GLASS = "#1a2230", "#8794a8", "#d5dce8", "#58c4ff"


class _Pen:
    """Draws on a square that runs from -1 to 1, with y up."""

    def __init__(self) -> None:
        self._image = Image.new("RGBA", (_SIDE * _FINE,) * 2)
        self._draw = ImageDraw.Draw(self._image)

    def symmetric(self, right_half: Sequence[tuple[float, float]], fill: str) -> None:
        self._draw.polygon([_at(x, y) for x, y in (*right_half, *((-x, y) for x, y in reversed(right_half)))], fill)

    def oval(self, x: float, y: float, across: float, up: float, fill: str) -> None:
        self._draw.ellipse([_at(x - across, y + up), _at(x + across, y - up)], fill)

    def curve(self, x: float, y: float, across: float, sag: float, colour: str, width: float = 0.045) -> None:
        """A stroke with round ends whose middle hangs `sag` lower."""
        for step in range(-40, 41):
            self.oval(x + across * step / 40, y - sag * (1 - (step / 40) ** 2), width / 2, width / 2, colour)

    def image(self) -> Image.Image:
        return self._image.reduce(_FINE)


def _at(x: float, y: float) -> tuple[float, float]:
    return (1 + x) * _SIDE * _FINE / 2, (1 - y) * _SIDE * _FINE / 2


def ship() -> Image.Image:
    """It points up."""
    pen = _Pen()
    for side in (-1, 1):
        pen.oval(0.74 * side, -0.3, 0.065, 0.4, _MID)
        pen.oval(0.16 * side, -0.72, 0.1, 0.2, _GLASS)
    pen.symmetric([(0.2, 0.4), (0.8, -0.35), (0.8, -0.62), (0.25, -0.48)], _LIGHT)
    pen.symmetric([(0, 0.99), (0.14, 0.72), (0.27, 0.25), (0.33, -0.45), (0.27, -0.7)], "white")
    pen.oval(0, 0.22, 0.135, 0.28, _DARK)
    pen.oval(0, 0.24, 0.095, 0.22, _GLASS)
    pen.symmetric([(0.02, -0.2), (0.045, -0.7)], _MID)
    return pen.image()


def target() -> Image.Image:
    """A mine with a bull's-eye."""
    pen = _Pen()
    for spike in range(8):
        pen.oval(0.82 * math.cos(math.tau * spike / 8), 0.82 * math.sin(math.tau * spike / 8), 0.16, 0.16, _LIGHT)
    for radius, colour in ((0.82, "white"), (0.56, _DARK), (0.47, "white"), (0.22, _DARK), (0.13, "#ffd040")):
        pen.oval(0, 0, radius, radius, colour)
    return pen.image()


def face(smile: float, gap: float, fringe: float) -> Image.Image:
    """A face whose mouth curves by `smile`, with eyes `gap` from the middle and hair down to `fringe`."""
    pen = _Pen()
    pen.oval(0, 0.22, 0.76, 0.76, _MID)
    for side in (-1, 1):
        pen.oval(0.7 * side, -0.08, 0.11, 0.18, _LIGHT)
    pen.oval(0, -0.1, 0.68, 0.88, "white")
    pen.oval(-0.2, fringe + 0.2, 0.38, 0.2, _MID)
    pen.oval(0.28, fringe + 0.15, 0.28, 0.17, _MID)
    for x in (-gap, gap):
        pen.curve(x, 0.25, 0.14, -0.05, _DARK)
        pen.oval(x, 0.07, 0.15, 0.095, _DARK)
        pen.oval(x, 0.06, 0.125, 0.07, "white")
        pen.oval(x, 0.065, 0.07, 0.08, _DARK)
        pen.oval(x + 0.025, 0.09, 0.018, 0.018, "white")
    pen.curve(0, -0.24, 0.09, 0.05, _MID)
    pen.curve(0, -0.52 + smile / 2, 0.25, smile, _DARK, 0.055)
    return pen.image()
