"""The bounded memory for wet paint. Any tile's can be made again from the marks."""

from collections.abc import Callable
from typing import Generic, TypeVar

from pwpaint.picture.tile import Tile
from pwpaint.picture.tile_copy import TileCopy
from pwpaint.picture.tile_paint import TilePaint

MOST_BYTES = 112 * 2**20
TILE_BYTES = 2**20
"""About what a tile of one layer takes."""

Paint = TypeVar("Paint", TilePaint, TileCopy)


class TilePool(Generic[Paint]):
    """One thread uses it. What `take` lends counts against the bound until it is given back."""

    def __init__(self, make: Callable[[], Paint]) -> None:
        self._make: Callable[[], Paint] = make
        self._kept: dict[Tile, Paint] = {}
        """Those used longest ago come first."""
        self._free: list[Paint] = []
        self._sizes: dict[Paint, int] = {}
        self._bytes = 0

    @property
    def is_exhausted(self) -> bool:
        return not (self._free or self._kept) and self._bytes >= MOST_BYTES

    def peek(self, tile: Tile) -> Paint | None:
        return self._kept.get(tile)

    def take(self, tile: Tile | None = None) -> Paint:
        """A tile's own paint if it is here, or else memory for it."""
        if tile is not None and tile in self._kept:
            paint = self._kept.pop(tile)
        elif self._free or self._bytes >= MOST_BYTES:
            paint = self._least_wanted() or self._make()
        else:
            paint = self._make()
        self._count(paint, max(paint.nbytes, TILE_BYTES))
        while self._bytes > MOST_BYTES + 4 * TILE_BYTES and (spare := self._least_wanted()):
            self._bytes -= self._sizes.pop(spare)
        return paint

    def give(self, paint: Paint, tile: Tile | None = None) -> None:
        self._count(paint, paint.nbytes)
        if tile is None or tile in self._kept:
            self._free.append(paint)
        else:
            self._kept[tile] = paint

    def restock(self, paints: list[Paint]) -> None:
        """These take the place of all that is free."""
        while self._free:
            self._bytes -= self._sizes.pop(self._free.pop())
        for paint in paints:
            self.give(paint)

    def forget(self) -> None:
        self._free += self._kept.values()
        self._kept.clear()

    def _least_wanted(self) -> Paint | None:
        if self._free:
            return self._free.pop()
        return self._kept.pop(next(iter(self._kept))) if self._kept else None

    def _count(self, paint: Paint, size: int) -> None:
        self._bytes += size - self._sizes.get(paint, 0)
        self._sizes[paint] = size
