"""One texture that holds every picture and text, so that a frame needs a single draw call."""

import functools
import importlib.util
from collections.abc import Callable, Hashable
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

SIDE = 4096
Region = tuple[float, float, float, float]
"""Left, top, width and height, as fractions of the texture."""


class AtlasFull(Exception):
    """There is no room until the atlas is cleared."""


class Atlas:
    """Packs images in rows. `upload` gets the left, top, width, height and RGBA bytes of each."""

    def __init__(self, upload: Callable[[int, int, int, int, bytes], None]) -> None:
        self._upload = upload
        self._regions: dict[Hashable, tuple[Region, object]] = {}
        self._shelves: list[list[int]] = []  # top, height, used width

    def clear(self) -> None:
        """Forget everything."""
        self._regions.clear()
        self._shelves.clear()

    def region(self, key: Hashable, make: Callable[[], Image.Image], keep: object = None) -> Region:
        """Where the image called `key` is. `keep` stays alive meanwhile, for keys made from its id."""
        if key not in self._regions:
            # A rim of repeated pixels keeps neighbours from bleeding in.
            pixels = np.pad(np.asarray(make().convert("RGBA")), ((1, 1), (1, 1), (0, 0)), mode="edge")
            height, width = pixels.shape[:2]
            left, top = self._place(width, height)
            self._upload(left, top, width, height, pixels.tobytes())
            self._regions[key] = ((left + 1) / SIDE, (top + 1) / SIDE, (width - 2) / SIDE, (height - 2) / SIDE), keep
        return self._regions[key][0]

    def _place(self, width: int, height: int) -> tuple[int, int]:
        shelf = next((s for s in self._shelves if height <= s[1] <= 2 * height and s[2] + width <= SIDE), None)
        if shelf is None:
            shelf = [sum(s[1] for s in self._shelves), height, 0]
            if shelf[0] + height > SIDE or width > SIDE:
                raise AtlasFull
            self._shelves.append(shelf)
        shelf[2] += width
        return shelf[2] - width, shelf[0]


@functools.lru_cache(maxsize=64)
def _font(pixels: int) -> ImageFont.FreeTypeFont:
    # Matplotlib's copy of DejaVu Sans has far more scripts than Pillow's own font. Importing it would take a second.
    package = importlib.util.find_spec("matplotlib")
    assert package and package.origin
    with (Path(package.origin).parent / "mpl-data/fonts/ttf/DejaVuSans.ttf").open("rb") as file:
        return ImageFont.truetype(file, pixels)


def lettering(text: str, pixels: int, widest: int, align: str) -> Image.Image:
    """White text on a clear ground, in a font `pixels` high, or a smaller one if it would be wider than `widest`."""
    lines = text.split("\n")
    natural = max(_font(pixels).getlength(line) for line in lines)
    font = _font(max(4, int(pixels * widest / natural)) if natural > widest else pixels)
    width = min(int(max(font.getlength(line) for line in lines)) + 3, SIDE - 2)
    pitch = round(1.4 * font.size)
    mask = Image.new("L", (width, pitch * len(lines)))
    x, anchor = {"left": (1, "lm"), "right": (width - 1, "rm")}.get(align, (width // 2, "mm"))
    for number, line in enumerate(lines):
        ImageDraw.Draw(mask).text((x, number * pitch + pitch // 2), line, fill=255, font=font, anchor=anchor)
    image = Image.new("RGBA", mask.size, "white")
    image.putalpha(mask)
    return image
