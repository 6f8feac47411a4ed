"""Noise keyed on position, so that it is the same at any resolution and never repeats."""

from pwpaint.engine.maths.compile import inline, routine
from pwpaint.engine.maths.functions import floor, unit
from pwpaint.engine.maths.lanes import Ints, Lanes, floats, some, splat

_STEP_X = 0x27D4EB2D
_STEP_Y = 0x165667B1


@inline
def _corner(key: Ints, x: Lanes, y: Lanes) -> Lanes:
    """A random slope, plus a random level, which hides the lattice that slopes alone would show."""
    key = (key ^ (key >> 16)) * 0x7FEB352D
    key = (key ^ (key >> 15)) * 0x31848BAB
    return floats(key) * x + floats(key << 10) * y + floats(key << 20) * 0.35


@routine
def noise(x: Lanes, y: Lanes, seed: int) -> Lanes:
    """Smooth bumps about 1 apart, with mean 0 and variance near 1."""
    column, row = floor(x), floor(y)
    x, y = x - floats(column), y - floats(row)
    key = column * _STEP_X + row * _STEP_Y + seed * 0x3C6EF35F
    a, b = _corner(key, x, y), _corner(key + _STEP_X, x - 1.0, y)
    key = key + _STEP_Y
    c, d = _corner(key, x, y - 1.0), _corner(key + _STEP_X, x - 1.0, y - 1.0)
    x, y = x * x * (3.0 - 2.0 * x), y * y * (3.0 - 2.0 * y)
    top, bottom = a + (b - a) * x, c + (d - c) * x
    return (top + (bottom - top) * y) * (4.0 / 2**31)


@inline
def visible(size_mm: Lanes, pixel_mm: Lanes) -> Lanes:
    """How much of a pattern with bumps `size_mm` apart survives averaging over a pixel."""
    return unit(1.6 - 1.4 * pixel_mm / size_mm)


@routine
def bumps(x: Lanes, y: Lanes, size_mm: float, pixel_mm: float, seed: int) -> Lanes:
    """Noise at positions in mm, without what pixels cannot show, at an angle set by the seed."""
    strength = visible(splat(size_mm), splat(pixel_mm))
    if not some(strength > 0.0):
        return splat(0.0)
    t = 0.15 + 0.11 * (seed % 7)
    cos, sin = (1 - t * t) / (1 + t * t) / size_mm, 2 * t / (1 + t * t) / size_mm
    return noise(x * cos + y * sin, y * cos - x * sin, seed) * strength
