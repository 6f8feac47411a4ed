"""Pixels to show until the true ones have been made."""

import numpy as np
from PIL import Image

from pwpaint.engine import Film, Rect, Sheet
from pwpaint.picture.areas import expose
from pwpaint.picture.painting import Painting
from pwpaint.picture.tile import LIGHT, SIDE, Pixels
from pwpaint.picture.view import View

COARSENESS = 4
"""How many pixels wide a pixel of a rough picture is."""
_PLAINLY_PAINTED = 40
"""A pixel that is so many levels from the paper's is taken to be wholly covered."""


def stretch(pixels: Pixels, source: View, into: Pixels, view: View) -> None:
    """Put the pixels of another view of the sheet where they belong in this one."""
    scale, rect = source.pixel_mm / view.pixel_mm, source.rect
    corners = (round(side * scale) for side in (rect.x, rect.y, rect.right, rect.bottom))
    part = Rect.between(*corners) & view.rect
    if part.is_empty:
        return
    if scale == 1:
        into[part.within(view.rect)] = pixels[part.within(rect)]
        return
    x = np.clip((np.arange(part.x, part.right) + 0.5) / scale - rect.x, 0, rect.width - 1)
    y = np.clip((np.arange(part.y, part.bottom) + 0.5) / scale - rect.y, 0, rect.height - 1)
    into[part.within(view.rect)] = pixels.take(y.astype(int), axis=0).take(x.astype(int), axis=1)


def rough(painting: Painting, coarse: Sheet, area: Rect) -> Pixels:
    """A soft picture of an area, in a small part of the time that its tiles take."""
    sides = area.x, area.y, area.right, area.bottom
    small = Rect.between(*(side // COARSENESS for side in sides)).grown(2)
    image = Image.fromarray(np.ascontiguousarray(expose(painting, coarse, small).lit(small, LIGHT)))
    left, top, right, bottom = (side / COARSENESS for side in sides)
    inner = left - small.x, top - small.y, right - small.x, bottom - small.y
    return np.asarray(image.resize((area.width, area.height), Image.Resampling.BICUBIC, inner))


def swatch(film: Film, paper: Sheet, is_bottom: bool) -> Pixels:
    """A layer's part in a tile at half size: its colour over black, and what white adds to that."""
    black, white = film.colours(paper, is_bottom)[:, 1:-1, 1:-1].clip(0, 1) ** np.float32(1 / 2.2)
    return (255 * np.array([black, np.maximum(white - black, 0)]) + 0.5).astype(np.uint8)


def restacked(swatches: list[tuple[Pixels, float]], paper: Pixels) -> Pixels:
    """A tile from the swatches and opacities of its layers, the bottom one first."""
    light = paper.astype(np.float32)
    for swatch, opacity in swatches:
        black, span = swatch.astype(np.float32)
        span *= np.float32(opacity / 255)
        if opacity < 1:
            black *= np.float32(opacity)
            span += np.float32(1 - opacity)
        light *= span
        light += black
    return np.minimum(light, 255).astype(np.uint8).repeat(2, axis=1).repeat(2, axis=0)


class Shown:
    """A tile's pixels, and the swatches of the layers above the one that is being painted on."""

    def __init__(self, pixels: Pixels, above: list[tuple[Pixels, float]]) -> None:
        self._pixels = pixels.astype(np.float32)
        black, white = (np.full((SIDE // 2, SIDE // 2, 3), level, np.uint8) for level in (0, 255))
        self._black = restacked(above, black).astype(np.float32)
        self._span = (restacked(above, white) - self._black) * np.float32(1 / 255)

    def with_stroke(
        self, part: tuple[slice, slice], painted: Pixels, bare: Pixels, is_opaque: bool
    ) -> Pixels:
        """Roughly, given how the stroke looks on bare paper."""
        under, black, stroke = self._pixels[part], self._black[part], painted.astype(np.float32)
        if is_opaque:
            share = np.minimum(abs(stroke - bare).max(axis=2, keepdims=True) / _PLAINLY_PAINTED, 1)
            change = (black + self._span[part] * stroke - under) * share
        else:
            change = np.maximum(under - black, 0) * (stroke / np.maximum(bare, 1) - 1)
        return (under + change).clip(0, 255).astype(np.uint8)
