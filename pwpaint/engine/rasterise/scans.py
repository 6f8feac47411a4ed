"""Scanned paper and underlays, resampled for a patch.

Every sum here is of integers, or is written out term by term, because numpy's own float sums
depend on the CPU.
"""

import math

import numpy as np
from numpy.typing import NDArray

from pwpaint.colour import tables
from pwpaint.engine.marks import Floats32, Records
from pwpaint.engine.maths.compile import inline, kernel
from pwpaint.engine.maths.lanes import WIDTH
from pwpaint.engine.rasterise.rect import BLOCK
from pwpaint.events import Scan, Underlay

_LINEAR = np.array(tables.SRGB_TO_LINEAR_16, np.uint16)

Image = NDArray[np.uint16]
Placing = tuple[float, float, float, float]
"""The top left of an image and the size of one of its pixels, in mm."""


def _reduced(image: Image, placing: Placing, pixel_mm: float) -> tuple[Image, Placing]:
    """Average over squares until the image's pixels are about as large as the picture's."""
    left, top, across_mm, down_mm = placing
    height, width = image.shape[:2]
    columns = min(width, max(1, int(pixel_mm / across_mm)))
    rows = min(height, max(1, int(pixel_mm / down_mm)))
    if rows * columns > 1:
        padded = np.pad(image, ((0, -height % rows), (0, -width % columns), (0, 0)), "edge")
        squares = padded.reshape(len(padded) // rows, rows, -1, columns, image.shape[2])
        image = (squares.sum(axis=(1, 3), dtype=np.uint64) // (rows * columns)).astype(np.uint16)
    return np.ascontiguousarray(image), (left, top, across_mm * columns, down_mm * rows)


def _spread(image: Image) -> tuple[float, float]:
    """The mean and the variance."""
    values = image.ravel().astype(np.int64)
    total, squares = int(values.sum()), int((values * values).sum())
    return total / len(values), (squares * len(values) - total * total) / len(values) ** 2


class Grain:
    """A paper's scan as heights: light is high. Mirrored copies cover the sheet."""

    def __init__(self, scan: Scan, width_mm: float, pixel_mm: float) -> None:
        pixels = scan.pixels()
        heights = pixels.sum(axis=2, keepdims=True, dtype=np.uint16) * np.uint16(
            255 // scan.channels
        )
        self._mean, variance = _spread(heights)
        self._scale = 1 / math.sqrt(max(variance, 255.0**2))
        size_mm = width_mm / scan.width
        self._image, self._placing = _reduced(heights, (0.0, 0.0, size_mm, size_mm), pixel_mm)
        self.unseen = max(0.0, 1 - _spread(self._image)[1] * self._scale * self._scale)

    def draw(self, frames: Records, status: Records, bares: Floats32) -> None:
        _draw_grain(frames, status, bares, self._image, self._placing, self._mean, self._scale)


class Drawing:
    """An underlay as linear light, to be multiplied with the paper."""

    def __init__(self, underlay: Underlay, pixel_mm: float) -> None:
        scan = underlay.scan
        assert scan and underlay.box_mm
        left, top, width_mm, height_mm = map(float, underlay.box_mm)
        placing = left, top, width_mm / scan.width, height_mm / scan.height
        self._image, self._placing = _reduced(_LINEAR[scan.pixels()], placing, pixel_mm)
        self._box, self._opacity = (
            (left, top, left + width_mm, top + height_mm),
            float(underlay.opacity),
        )

    def draw(self, frames: Records, status: Records, bares: Floats32) -> None:
        _draw_underlay(frames, status, bares, self._image, self._placing, self._box, self._opacity)


@inline
def _position(frames: Records, status: Records, index: int, pixel: int) -> tuple[float, float]:
    frame, columns = frames[0], status.shape[1]
    x = frame.left + index % columns * BLOCK + pixel % BLOCK + 0.5
    y = frame.top + index // columns * BLOCK + pixel // BLOCK + 0.5
    return x * frame.pixel_mm, y * frame.pixel_mm


@inline
def _mirrored(index: int, count: int) -> int:
    if 0 <= index < count:
        return index
    index %= 2 * count
    return min(index, 2 * count - 1 - index)


@inline
def _bilinear(image: Image, placing: Placing, x_mm: float, y_mm: float, channel: int) -> float:
    x, y = (x_mm - placing[0]) / placing[2] - 0.5, (y_mm - placing[1]) / placing[3] - 0.5
    column, row, (height, width, _) = math.floor(x), math.floor(y), image.shape
    x, y = x - column, y - row
    left, right = _mirrored(column, width), _mirrored(column + 1, width)
    top, bottom = _mirrored(row, height), _mirrored(row + 1, height)
    above = image[top, left, channel] * (1 - x) + image[top, right, channel] * x
    below = image[bottom, left, channel] * (1 - x) + image[bottom, right, channel] * x
    return above * (1 - y) + below * y


@kernel
def _draw_grain(
    frames: Records,
    status: Records,
    bares: Floats32,
    image: Image,
    placing: Placing,
    mean: float,
    scale: float,
) -> None:
    for index in range(status.size):
        for pixel in range(WIDTH):
            x, y = _position(frames, status, index, pixel)
            bares[index, pixel] = min(
                max((_bilinear(image, placing, x, y, 0) - mean) * scale, -4), 4
            )


@kernel
def _draw_underlay(
    frames: Records,
    status: Records,
    bares: Floats32,
    image: Image,
    placing: Placing,
    box: Placing,
    opacity: float,
) -> None:
    for index in range(status.size):
        for pixel in range(WIDTH):
            x, y = _position(frames, status, index, pixel)
            light = 1.0
            for channel in range(3):
                if channel < image.shape[2] and box[0] <= x < box[2] and box[1] <= y < box[3]:
                    light = 1 - opacity * (1 - _bilinear(image, placing, x, y, channel) / 65535)
                bares[index, WIDTH * (1 + channel) + pixel] = light
