"""The exact share of each pixel that a fill's outlines enclose.

Every edge adds the signed area to its right. The sums are integers, so they do not depend on which
part of the picture is asked for.
"""

import math

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine.marks import Floats32, Record, Records
from pwpaint.engine.maths.compile import inline, routine

_STEPS = 1024
_WHOLE = _STEPS * _STEPS

Window = tuple[int, int, int, int]
"""Left, top, width and height, in pixels."""


@routine
def enclose(
    coat: Record,
    outlines: Records,
    points: Floats32,
    pixel_mm: float,
    window: Window,
    areas: NDArray[np.int64],
) -> None:
    """Fill the top left of `areas`, which is wider than the window, for `enclosed` to read."""
    left, top, width, height = window
    for row in range(height):
        for column in range(width + 1):
            areas[row, column] = 0
    for index in range(coat.first_outline, coat.first_outline + coat.outlines):
        outline = outlines[index]
        if outline.right < (left - 1) * pixel_mm or outline.left > (left + width + 1) * pixel_mm:
            continue
        if outline.bottom < (top - 1) * pixel_mm or outline.top > (top + height + 1) * pixel_mm:
            continue
        start = outline.first_point + outline.points - 1
        for end in range(outline.first_point, outline.first_point + outline.points):
            y0 = math.floor(points[start, 1] / pixel_mm * _STEPS)
            y1 = math.floor(points[end, 1] / pixel_mm * _STEPS)
            if y0 != y1:
                x0, x1 = points[start, 0] / pixel_mm, points[end, 0] / pixel_mm
                _add_edge(x0, y0, x1, y1, window, areas)
            start = end
    for row in range(height):
        for column in range(1, width):
            areas[row, column] += areas[row, column - 1]


@inline
def enclosed(coat: Record, area: int) -> float:
    share = abs(area) / _WHOLE
    if coat.evenodd:
        return 1.0 - abs(share - 2.0 * math.floor(share / 2.0) - 1.0)
    return min(share, 1.0)


@inline
def _add_edge(
    x0: float, y0: int, x1: float, y1: int, window: Window, areas: NDArray[np.int64]
) -> None:
    """Add an edge's areas as differences along each row."""
    left, top, width, height = window
    slope, sign = (x1 - x0) / (y1 - y0), 1 if y1 > y0 else -1
    high, low = min(y0, y1), max(y0, y1)
    for row in range(max(high // _STEPS, top), min(low // _STEPS + 1, top + height)):
        enters, leaves = max(high, row * _STEPS), min(low, (row + 1) * _STEPS)
        xa, xb = x0 + (enters - y0) * slope, x0 + (leaves - y0) * slope
        xa, xb = min(xa, xb), max(xa, xb) + 1e-6
        full, added = (leaves - enters) * _STEPS, 0
        after = min(max(math.floor(xb) + 1, left), left + width)
        for column in range(max(math.floor(xa), left), after):
            share = (_ramp_area(column + 1 - xa) - _ramp_area(column + 1 - xb)) / (xb - xa)
            area = int(share * full)
            areas[row - top, column - left] += sign * (area - added)
            added = area
        areas[row - top, after - left] += sign * (full - added)


@inline
def _ramp_area(x: float) -> float:
    """The integral of clamp(x, 0, 1)."""
    return 0.0 if x < 0 else x * x / 2 if x < 1 else x - 0.5
