"""Rectangles of whole pixels."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pwpaint.engine.marks import Box

BLOCK = 4


class Rect(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def right(self) -> int:
        return self.x + self.width

    @property
    def bottom(self) -> int:
        return self.y + self.height

    @property
    def is_empty(self) -> bool:
        return self.width <= 0 or self.height <= 0

    @classmethod
    def between(cls, left: int, top: int, right: int, bottom: int) -> Rect:
        return cls(left, top, max(0, right - left), max(0, bottom - top))

    def __and__(self, other: Rect) -> Rect:
        right, bottom = min(self.right, other.right), min(self.bottom, other.bottom)
        return Rect.between(max(self.x, other.x), max(self.y, other.y), right, bottom)

    def __or__(self, other: Rect) -> Rect:
        if self.is_empty or other.is_empty:
            return other if self.is_empty else self
        right, bottom = max(self.right, other.right), max(self.bottom, other.bottom)
        return Rect.between(min(self.x, other.x), min(self.y, other.y), right, bottom)

    def grown(self, by: int) -> Rect:
        return Rect(self.x - by, self.y - by, self.width + 2 * by, self.height + 2 * by)

    def aligned(self, step: int = BLOCK) -> Rect:
        """The smallest rectangle around this one whose sides are at multiples of `step`."""
        right, bottom = -(-self.right // step) * step, -(-self.bottom // step) * step
        return Rect.between(self.x // step * step, self.y // step * step, right, bottom)

    def pieces(self, width: int, height: int) -> Iterator[Rect]:
        """Cut it up, row by row, from its top left."""
        for y in range(self.y, self.bottom, height):
            for x in range(self.x, self.right, width):
                yield Rect(x, y, width, height) & self

    def within(self, outer: Rect) -> tuple[slice, slice]:
        """Its rows and columns in an array that holds `outer`."""
        left, top = self.x - outer.x, self.y - outer.y
        return slice(top, top + self.height), slice(left, left + self.width)

    def box_mm(self, pixel_mm: float) -> Box:
        """A coat whose box misses this has no part in these pixels, nor in how they are lit."""
        wide = self.grown(3 * BLOCK)
        return wide.x * pixel_mm, wide.y * pixel_mm, wide.right * pixel_mm, wide.bottom * pixel_mm
