"""Pixels as half blocks, two to a cell, in true colour or the nearest of 256."""

import contextlib
import functools
import struct
import sys
from itertools import groupby, product

import numpy as np
from numpy.typing import NDArray
from rich.color import Color, ColorType
from rich.color_triplet import ColorTriplet
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from pwpaint.colour import spaces

_FIRST_FIXED = 16
"""The colours below this one belong to the user's theme, and could be anything."""
_FIXED = np.array(
    [*product((0, 95, 135, 175, 215, 255), repeat=3), *([v] * 3 for v in range(8, 248, 10))]
)
_FIXED_LAB = spaces.srgb_to_lab(_FIXED / 255)
_INDEXED = 1 << 24


def codes_of(pixels: NDArray[np.uint8], true_colour: bool) -> NDArray[np.int64]:
    """One number a pixel: its 24 bits, or else the terminal's colour that looks most like it."""
    if true_colour:
        return pixels.astype(np.int64) @ np.array([1 << 16, 1 << 8, 1])
    lab = spaces.srgb_to_lab(pixels / 255)
    distances = np.einsum("yxc,nc->yxn", lab, -2 * _FIXED_LAB) + (_FIXED_LAB**2).sum(axis=1)
    return _INDEXED + distances.argmin(axis=-1)


def has_true_colour(console: Console) -> bool:
    """With 16 colours or none, Rich does what it can with true colours."""
    return console.color_system != "256"


@functools.lru_cache(512)
def swatch(colour: str, true_colour: bool) -> str:
    """'#rrggbb' as the sheet would show it. Rich's own rounding turns dark greys teal."""
    pixel = np.frombuffer(bytes.fromhex(colour[1:]), np.uint8).reshape(1, 1, 3)
    return _colour(codes_of(pixel, true_colour).item()).get_truecolor().hex


def strip_of(upper: NDArray[np.int64], lower: NDArray[np.int64]) -> Strip:
    """One line of cells from two rows of codes."""
    segments = [
        Segment((" " if pair[0] == pair[1] else "▀") * len(list(cells)), _style(*pair))
        for pair, cells in groupby(zip(upper.tolist(), lower.tolist(), strict=True))
    ]
    return Strip(segments, len(upper))


@functools.lru_cache(1 << 15)
def _style(upper: int, lower: int) -> Style:
    return Style(color=None if upper == lower else _colour(upper), bgcolor=_colour(lower))


def _colour(code: int) -> Color:
    if code < _INDEXED:
        return Color.from_triplet(ColorTriplet(code >> 16, code >> 8 & 255, code & 255))
    # With its triplet, Textual lets an indexed colour through as it is.
    number, triplet = code - _INDEXED + _FIRST_FIXED, _FIXED[code - _INDEXED].tolist()
    return Color(f"color({number})", ColorType.EIGHT_BIT, number, ColorTriplet(*triplet))


def cell_aspect() -> float:
    """A cell's height over its width: 2, unless the terminal tells its size in pixels."""
    if sys.platform != "win32" and sys.__stdout__:
        import fcntl
        import termios

        with contextlib.suppress(OSError, ValueError, ZeroDivisionError):
            size = fcntl.ioctl(sys.__stdout__, termios.TIOCGWINSZ, bytes(8))
            rows, columns, width_px, height_px = struct.unpack("4H", size)
            aspect = height_px * columns / (width_px * rows)
            if 1.4 < aspect < 2.8:
                return aspect
    return 2.0
