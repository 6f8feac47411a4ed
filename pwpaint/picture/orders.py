"""The work that a live picture has given to other threads, and the wet paint lent to them."""

from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from typing import NamedTuple

from pwpaint.engine import Rect, Sheet
from pwpaint.picture import machine, pool, stand_ins
from pwpaint.picture.painting import Painting
from pwpaint.picture.pixel_cache import PixelCache
from pwpaint.picture.tile import SIDE, Ground, Pixels, Recipe, Tile
from pwpaint.picture.tile_paint import FEW_LAYERS, TilePaint, draw
from pwpaint.picture.view import View
from pwpaint.progress import POLL_S, Stopped, Task

_THREADS = min(machine.thread_count(None), 8)
ROUTINE = ThreadPoolExecutor(_THREADS, "pwpaint tiles")
_URGENT = ThreadPoolExecutor(max(1, _THREADS // 2), "pwpaint tiles at the pen")
_MOST_ORDERS = 8 * _THREADS

_Drawn = dict[bytes, Pixels] | None


class _Order(NamedTuple):
    future: Future[_Drawn]
    recipe: Recipe
    paint: TilePaint | None
    is_for_pen: bool


class Orders:
    """One thread uses it. A tile has one order at a time."""

    def __init__(self, cache: PixelCache) -> None:
        self.pool, self._cache, self._task = pool.TilePool(), cache, Task()
        self.tiles: dict[Tile, _Order] = {}
        self.rough: dict[Rect, Future[Pixels]] = {}

    def room(self, *, pen_moves: bool = False) -> int:
        """For how many more. A moving pen keeps two cores: its own, and the display's."""
        return (_THREADS - 2 if pen_moves else _MOST_ORDERS) - len(self.tiles)

    def submit(
        self, recipe: Recipe, area: Rect, *, for_pen: bool, draws: bool, expects_pen: bool
    ) -> None:
        """Have a tile of an area made ready `for_pen`, or drawn, or both."""
        paint = self.pool.take(recipe.tile) if recipe.is_worth_keeping else None
        tiles = area.width * area.height // SIDE**2
        swaps = tiles * len(recipe.layers) * pool.TILE_BYTES > pool.MOST_BYTES
        veils = for_pen or (expects_pen and len(recipe.layers) > FEW_LAYERS)
        work: Callable[[], _Drawn] = partial(
            draw, recipe, paint, self._cache, swaps=swaps, veils=veils
        )
        if paint and not draws:
            work = partial(paint.make_ready, recipe, swaps)
        future = (_URGENT if for_pen else ROUTINE).submit(self._task.call, work)
        self.tiles[recipe.tile] = _Order(future, recipe, paint, for_pen)

    def submit_rough(self, painting: Painting, view: View) -> None:
        coarse = Sheet(painting.canvas, view.pixel_mm * stand_ins.COARSENESS, painting.underlay)
        for area in view.rect.pieces(8 * SIDE, 8 * SIDE):
            self.rough[area] = ROUTINE.submit(
                self._task.call, stand_ins.rough, painting, coarse, area
            )

    def collect(self, ground: Ground) -> Iterator[tuple[Recipe, Pixels | None]]:
        """The orders that have ended, with any pixels that they drew of this ground."""
        for tile in [tile for tile, order in self.tiles.items() if order.future.done()]:
            future, recipe, paint, _ = self.tiles.pop(tile)
            is_of_use = recipe.ground is ground
            if paint:
                self.pool.give(paint, tile if is_of_use else None)
            is_given_up = future.cancelled() or isinstance(future.exception(), Stopped)
            drawn = {} if is_given_up or not is_of_use else future.result() or {}
            sharp = drawn.pop(recipe.key) if drawn else None
            for key, swatch in drawn.items():
                self._cache.put(key, swatch)
            yield recipe, sharp

    def collect_rough(self) -> Iterator[tuple[Rect, Pixels]]:
        for area in [area for area, future in self.rough.items() if future.done()]:
            yield area, self.rough.pop(area).result()

    def wait_for_any(self) -> None:
        wait([order.future for order in self.tiles.values()], POLL_S, FIRST_COMPLETED)

    def make_way_for_pen(self) -> None:
        for order in self.tiles.values():
            if not order.is_for_pen:
                order.future.cancel()

    def call_back(self) -> None:
        """All that has not been begun."""
        for order in self.tiles.values():
            order.future.cancel()
        for future in self.rough.values():
            future.cancel()
        self.rough.clear()

    def stop(self) -> None:
        """Give up what is being drawn."""
        self._task.stop()
        self._task = Task()
