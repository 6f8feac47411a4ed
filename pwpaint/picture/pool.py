"""The bounded memory for wet paint. Any tile's can be made again from the marks."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Generic, TypeVar

from pwpaint.engine import Sheet
from pwpaint.events.layer_stack import LayerStack
from pwpaint.picture.tile import Tile
from pwpaint.picture.tile_copy import TileCopy
from pwpaint.picture.tile_paint import TilePaint

MOST_BYTES = 112 * 2**20
TILE_BYTES = 2**20
"""About what a tile of one layer takes."""
SPARE_COPIES = 24
"""A stroke keeps so many of the tiles that it has left, in case it comes back."""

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


class CopyPool(TilePool[TileCopy]):
    """A stroke's own. It is apart, so that its memory is never the untouched room of a tile."""

    def __init__(self) -> None:
        super().__init__(TileCopy)
        self._stock: Future[list[TileCopy]] | None = None
        self._kind: tuple[bool, bool] | None = None

    @property
    def is_stocked(self) -> bool:
        return self._kind is not None

    def stock(self, layers: LayerStack, paper: Sheet, threads: Executor) -> None:
        """Have copies made that suit the present layer, unless there are such."""
        kind = is_bottom, is_plain = layers.current in layers.shown[:1], len(layers.shown) < 2
        if kind != self._kind:
            self._kind, sheet = kind, paper.for_layer(is_bottom)
            self._stock = threads.submit(
                lambda: [TileCopy.touched(sheet, is_plain) for _ in range(SPARE_COPIES + 2)]
            )
        self._take_stock()

    def take(self, tile: Tile | None = None) -> TileCopy:
        self._take_stock()
        return super().take(tile)

    def _count(self, paint: TileCopy, size: int) -> None:
        """By their number: a broad brush needs as many among layers, where they are larger."""
        super()._count(paint, TILE_BYTES)

    def _take_stock(self) -> None:
        if self._stock and self._stock.done():
            copies, self._stock = self._stock.result(), None
            while self._free:
                self._bytes -= self._sizes.pop(self._free.pop())
            for copy in copies:
                self.give(copy)
