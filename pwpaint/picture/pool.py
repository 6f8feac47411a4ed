"""The bounded memory for wet paint. Any tile's can be made again from the marks."""

from concurrent.futures import Executor, Future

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


class TilePool:
    """One thread uses it. What `take` lends counts against the bound until it is given back."""

    def __init__(self) -> None:
        self._kept: dict[Tile, TilePaint] = {}
        """Those used longest ago come first."""
        self._free: list[TilePaint] = []
        self._sizes: dict[TilePaint, int] = {}
        self._bytes = 0

    @property
    def is_exhausted(self) -> bool:
        return not (self._free or self._kept) and self._bytes >= MOST_BYTES

    def peek(self, tile: Tile) -> TilePaint | None:
        return self._kept.get(tile)

    def take(self, tile: Tile) -> TilePaint:
        """A tile's own paint if it is here, or else memory for it."""
        if tile in self._kept:
            paint = self._kept.pop(tile)
        elif self._free or self._bytes >= MOST_BYTES:
            paint = self._least_wanted() or TilePaint()
        else:
            paint = TilePaint()
        self._count(paint, max(paint.nbytes, TILE_BYTES))
        while self._bytes > MOST_BYTES + 4 * TILE_BYTES and (spare := self._least_wanted()):
            self._bytes -= self._sizes.pop(spare)
        return paint

    def give(self, paint: TilePaint, tile: Tile | None) -> None:
        self._count(paint, paint.nbytes)
        if tile is None or tile in self._kept:
            self._free.append(paint)
        else:
            self._kept[tile] = paint

    def forget(self) -> None:
        self._free += self._kept.values()
        self._kept.clear()

    def _least_wanted(self) -> TilePaint | None:
        if self._free:
            return self._free.pop()
        return self._kept.pop(next(iter(self._kept))) if self._kept else None

    def _count(self, paint: TilePaint, size: int) -> None:
        self._bytes += size - self._sizes.get(paint, 0)
        self._sizes[paint] = size


class CopyPool:
    """A stroke's own. It is apart, so that its memory is never the untouched room of a tile.

    It is bounded by their number: a broad brush needs as many among layers, where they are larger.
    """

    def __init__(self) -> None:
        self._free: list[TileCopy] = []
        self._lent = 0
        self._stock: Future[list[TileCopy]] | None = None
        self._kind: tuple[bool, bool] | None = None

    @property
    def is_exhausted(self) -> bool:
        return not self._free and self._lent * TILE_BYTES >= MOST_BYTES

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

    def take(self) -> TileCopy:
        self._take_stock()
        self._lent += 1
        return self._free.pop() if self._free else TileCopy()

    def give(self, copy: TileCopy) -> None:
        self._lent -= 1
        self._free.append(copy)

    def _take_stock(self) -> None:
        if self._stock and self._stock.done():
            self._free, self._stock = self._stock.result(), None
