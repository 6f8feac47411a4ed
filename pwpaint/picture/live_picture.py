"""`LivePicture`: the pixels of one view, kept equal to a painting that changes.

Any change marks the tiles near it. Those whose key has not been drawn lately go to other threads,
and their old pixels stand in meanwhile. Only the stroke under way is drawn on the caller's thread.
"""

import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from typing import NamedTuple

import numpy as np

from pwpaint.colour import spaces
from pwpaint.engine import Box, Rect, Sheet
from pwpaint.events.layer_stack import LayerState
from pwpaint.picture import machine, pool, stand_ins
from pwpaint.picture.live_stroke import LiveStroke
from pwpaint.picture.painting import OpenStroke, Painting
from pwpaint.picture.pixel_cache import PixelCache
from pwpaint.picture.pool import CopyPool, TilePool
from pwpaint.picture.tile import (
    SIDE,
    Ground,
    Pixels,
    Recipe,
    Tile,
    rect_of,
    tiles_in,
    tiles_near,
)
from pwpaint.picture.tile_paint import FEW_COATS, FEW_LAYERS, NO_PAINT, TilePaint, draw
from pwpaint.picture.view import View
from pwpaint.progress import POLL_S, Stopped, Task, report

_THREADS = min(machine.thread_count(None), 8)
_ROUTINE = ThreadPoolExecutor(_THREADS, "pwpaint tiles")
_URGENT = ThreadPoolExecutor(max(1, _THREADS // 2), "pwpaint tiles at the pen")
_MOST_ORDERS = 8 * _THREADS
_MANY_COATS, _MANY_TILES = 1500, 64
"""After a change as large as this, a rough picture comes first."""
_REGION = 8
_MOST_OVERDUE, _PATIENCE_S = 40, 0.01
_CALM_S = 0.05
"""Tiles are ordered once the view has stood still this long."""


_Drawn = dict[bytes, Pixels] | None


class _Order(NamedTuple):
    future: Future[_Drawn]
    recipe: Recipe
    paint: TilePaint | None
    is_for_pen: bool


class LivePicture:
    """One thread uses it. Rectangles are in pixels from the sheet's corner."""

    def __init__(self, painting: Painting, view: View, cache: PixelCache | None = None) -> None:
        self._painting, self.view, self._cache = painting, view, cache or PixelCache(0)
        self._ground = Ground(painting, view.pixel_mm)
        self._pool, self._copies = TilePool(TilePaint), CopyPool()
        self._stroke: LiveStroke | None = None
        self._shown: dict[Tile, bytes] = {}
        """The keys of the tiles whose pixels are those of some recipe."""
        self._unchecked: set[Tile] = set()
        self._due: dict[Tile, Recipe] = {}
        self._recipes: dict[Tile, Recipe] = {}
        self._regions: dict[Tile, Painting] = {}
        """The coats near each square of tiles, which are far quicker to search than all."""
        self._orders: dict[Tile, _Order] = {}
        self._rough: dict[Rect, Future[Pixels]] = {}
        self._wants_rough = len(painting.coats) > _MANY_COATS
        self._overview: tuple[Pixels, View] | None = None
        self._changed: list[Rect] = []
        self._restacked: set[Tile] = set()
        """Tiles whose layers have changed, so that swatches make the best stand-in."""
        self._first: list[Tile] = []
        """Those of the latest change, by their earliest coat: a revised stroke comes first."""
        self._focused: set[Tile] = set()
        self._moved_at = -math.inf
        self._task, self._most_due = Task(), 0
        self._lay_out()

    @property
    def pixels(self) -> Pixels:
        """The view's sRGB, which later calls change in place."""
        return self._pixels[self.view.rect.within(self._area)]

    @property
    def is_busy(self) -> bool:
        live = self._stroke
        is_unfinished = live and (
            live.urgent or live.due or not live.tiles.isdisjoint(self._orders)
        )
        return bool(self._unchecked or self._due or is_unfinished)

    @property
    def share_drawn(self) -> float:
        """Of the tiles that were due at one time, since the picture was last whole."""
        self._most_due = max(self._most_due, len(self._due)) if self._due else 0
        return 1 - len(self._due) / (self._most_due or 1)

    @property
    def is_lagging(self) -> bool:
        """Whether the latest place of the brush is yet to be drawn."""
        return bool(self._stroke and self._stroke.urgent)

    @property
    def is_rough(self) -> bool:
        """Whether some of the picture does not yet show even softly."""
        return self._wants_rough or bool(self._rough or self._restacked)

    def is_true_in(self, rect: Rect) -> bool:
        return not any(tile in self._unchecked or tile in self._due for tile in tiles_in(rect))

    def look(self, view: View) -> None:
        """Zoom or pan. The old pixels stand in, stretched."""
        if view == self.view:
            return
        old = self._pixels, View(self.view.pixel_mm, self._area)
        canvas, (pixel_mm, rect) = self._painting.canvas, self.view
        if (rect.width + 1) * pixel_mm > canvas.width_mm and (
            (rect.height + 1) * pixel_mm > canvas.height_mm and not self.is_busy
        ):
            self._overview = old
        self.pause()
        self.view, self._moved_at, shown = view, time.perf_counter(), self._shown
        if view.pixel_mm != pixel_mm:
            self._ground, shown = Ground(self._painting, view.pixel_mm), {}
            self._pool.forget()
        self._lay_out()
        self._shown = {tile: key for tile, key in shown.items() if tile in self._unchecked}
        for source in (self._overview, old):
            if source:
                stand_ins.stretch(*source, self._pixels, View(view.pixel_mm, self._area))

    def show(self, painting: Painting, stroke: OpenStroke | None = None) -> None:
        """Head for a painting, with a stroke under way on top of it."""
        live, old = self._stroke, self._painting
        if live and not (stroke and stroke.identity is live.stroke.identity):
            self._end_stroke()
        if painting is not old:
            self._painting, self._regions = painting, {}
            if painting.underlay is not old.underlay:
                self._ground = Ground(painting, self.view.pixel_mm)
            if painting.underlay is not old.underlay or painting.layers != old.layers:
                self._doubt(set(tiles_in(self._area)))
            if _looks(painting) != _looks(old) and len(painting.coats) == len(old.coats):
                self._restacked = set(tiles_in(self._area))
            boxes = painting.coats.boxes_unlike(old.coats)
            self._doubt(set(tiles := tiles_near(boxes, self.view.pixel_mm, self._area)))
            self._wants_rough |= abs(len(painting.coats) - len(old.coats)) > _MANY_COATS
            self._first = [] if self._wants_rough else tiles
        if stroke and not self._stroke and painting.layers.current in painting.layers.shown:
            for order in self._orders.values():  # The pen goes first.
                if not order.is_for_pen:
                    order.future.cancel()
            self._stroke = LiveStroke(stroke, self._copies, self.view.pixel_mm, self._area)
        elif stroke and self._stroke and stroke is not self._stroke.stroke:
            self._stroke.grow(stroke)

    def expect_pen(self) -> None:
        """Have memory ready for a stroke on the present layer, which would else begin late."""
        self._copies.stock(self._painting.layers, self._ground.sheet, _ROUTINE)

    def update(self, deadline: float, focus: Box | None = None) -> list[Rect]:
        """Work until `deadline`, and return what has changed. The pen is expected at `focus`."""
        self._collect()
        if self._stroke:
            self._stroke.rest(deadline)
            self._draw_stroke(self._stroke, deadline)
        while self._unchecked:
            self._check(self._unchecked.pop())
            if time.perf_counter() > deadline:
                break
        if time.perf_counter() > self._moved_at + _CALM_S:
            self._order(focus, deadline)
        changed, self._changed = self._changed, []
        return [part for rect in changed if not (part := rect & self.view.rect).is_empty]

    def finish(self) -> list[Rect]:
        """Work until the pixels are true."""
        self._wants_rough, self._moved_at = False, -math.inf
        changed = self.update(math.inf)
        while self.is_busy or self._orders:
            report(self.share_drawn)
            wait([order.future for order in self._orders.values()], POLL_S, FIRST_COMPLETED)
            changed += self.update(math.inf)
        self._most_due = 0
        return changed

    def halt(self) -> None:
        """Pause, and give up the tiles that are being drawn too."""
        self.pause()
        self._task.stop()
        self._task = Task()

    def pause(self) -> None:
        """Call back the work that has not been begun, and leave the pixels in the cache."""
        self._end_stroke()
        for order in self._orders.values():
            order.future.cancel()
        for future in self._rough.values():
            future.cancel()
        self._rough.clear()
        for tile in self._shown:
            self._remember(tile)

    def _lay_out(self) -> None:
        tiles, surface = list(tiles_in(self.view.rect)), self._painting.canvas.surface
        self._area = rect_of(tiles[0]) | rect_of(tiles[-1]) if tiles else self.view.rect
        assert surface is not None
        paper = 255 * spaces.xyz_to_srgb(spaces.bands_to_xyz(surface.reflectance.array)).clip(0, 1)
        self._paper = np.tile(paper.astype(np.uint8), (SIDE // 2, SIDE // 2, 1))
        """As a swatch."""
        self._pixels = np.empty((self._area.height, self._area.width, 3), np.uint8)
        self._pixels[:] = np.tile(self._paper[0, 0], (self._area.width, 1))
        self._unchecked, self._due, self._changed = set(tiles), {}, [self._area]
        self._recipes, self._regions, self._restacked, self._first = {}, {}, set(), []

    def _doubt(self, tiles: set[Tile]) -> None:
        self._unchecked |= tiles
        self._focused = set()
        for tile in tiles & self._recipes.keys():
            del self._recipes[tile]
            self._due.pop(tile, None)
        if self._stroke:
            for tile in tiles & self._stroke.tiles:
                self._stroke.redo(tile)

    def _end_stroke(self) -> None:
        if live := self._stroke:
            self._stroke = None
            live.close()
            self._doubt(live.tiles)

    def _is_stroked(self, tile: Tile) -> bool:
        return self._stroke is not None and tile in self._stroke.tiles

    def _recipe(self, tile: Tile) -> Recipe:
        if tile not in self._recipes:
            region = tile[0] // _REGION * _REGION, tile[1] // _REGION * _REGION
            if region not in self._regions:
                rect = rect_of(region)._replace(width=_REGION * SIDE, height=_REGION * SIDE)
                self._regions[region] = self._painting.near(self._ground.box_mm(rect))
            self._recipes[tile] = Recipe(self._ground, tile, self._regions[region])
        return self._recipes[tile]

    def _check(self, tile: Tile) -> None:
        if (
            not self._is_stroked(tile)
            and self._shown.get(tile) != (recipe := self._recipe(tile)).key
        ):
            if (pixels := self._cache.get(recipe.key)) is not None:
                self._place(tile, rect_of(tile), pixels, recipe.key)
            else:
                self._due[tile] = recipe
                if tile in self._restacked and not self._restack(recipe):
                    return
        self._restacked.discard(tile)

    def _restack(self, recipe: Recipe) -> bool:
        if (swatches := self._swatches(recipe.layer_keys())) is None:
            return False
        pixels = stand_ins.restacked(swatches, self._paper)
        self._place(recipe.tile, rect_of(recipe.tile), pixels, None)
        return True

    def _swatches(self, keys: list[tuple[bytes, LayerState]]) -> list[tuple[Pixels, float]] | None:
        """With their opacities; None unless all are known."""
        swatches = []
        for key, layer in keys:
            if (swatch := self._cache.get(key)) is None:
                return None
            swatches.append((swatch, layer.opacity))
        return swatches

    def _order(self, focus: Box | None, deadline: float) -> None:
        """First at the pen, which needs the paint as well as the pixels; then from the middle."""
        if self._wants_rough and not self._unchecked:
            self._wants_rough = False
            if len(self._due) > _MANY_TILES:
                self._order_rough()
        if focus and len(self._painting.coats) > FEW_COATS:
            part = Rect.between(*(int(side / self.view.pixel_mm) for side in focus)) & self._area
            tiles = set(tiles_in(part))
            self._focused &= tiles
            self._prepare(tiles - self._focused - self._orders.keys(), deadline)
        # A moving pen keeps two cores: its own, and the display's.
        is_moving = self._stroke and focus and not self._stroke.is_exact
        room = (_THREADS - 2 if is_moving else _MOST_ORDERS) - len(self._orders)
        if room > 0 and self._due and not (self._wants_rough or self._unchecked & self._restacked):
            for tile in self._most_wanted(room):
                if not (self._orders and self._pool.is_exhausted):
                    self._submit(self._due[tile], for_pen=False)

    def _most_wanted(self, count: int) -> list[Tile]:
        waiting = self._due.keys() - self._orders.keys()
        self._first = [tile for tile in self._first if tile in waiting or tile in self._unchecked]
        if self._first:
            return [tile for tile in self._first[:count] if tile in waiting]
        x, y = (self._area.x + self._area.right) / 2, (self._area.y + self._area.bottom) / 2
        places = np.array(list(waiting)).reshape(-1, 2)
        distances = np.square(places - (x / SIDE, y / SIDE)).sum(axis=1)
        return [(column, row) for column, row in places[distances.argsort()[:count]].tolist()]

    def _prepare(self, tiles: set[Tile], deadline: float) -> None:
        for tile in tiles:
            if len(self._orders) < _MOST_ORDERS and not self._is_stroked(tile):
                self._focused.add(tile)
                recipe = self._recipe(tile)
                if (self._pool.peek(tile) or NO_PAINT).lacks_much(recipe):
                    self._submit(recipe, for_pen=True)
                if time.perf_counter() > deadline:
                    break

    def _submit(self, recipe: Recipe, *, for_pen: bool) -> None:
        paint = self._pool.take(recipe.tile) if recipe.is_worth_keeping else None
        tiles = self._area.width * self._area.height // SIDE**2
        swaps = tiles * len(recipe.layers) * pool.TILE_BYTES > pool.MOST_BYTES
        veils = for_pen or (self._copies.is_stocked and len(recipe.layers) > FEW_LAYERS)
        work: Callable[[], _Drawn] = partial(
            draw, recipe, paint, self._cache, swaps=swaps, veils=veils
        )
        if paint and for_pen and recipe.tile not in self._due:
            work = partial(paint.make_ready, recipe, swaps)
        future = (_URGENT if for_pen else _ROUTINE).submit(self._task.call, work)
        self._orders[recipe.tile] = _Order(future, recipe, paint, for_pen)

    def _order_rough(self) -> None:
        painting = self._painting
        coarse = Sheet(
            painting.canvas, self.view.pixel_mm * stand_ins.COARSENESS, painting.underlay
        )
        for area in self._area.pieces(8 * SIDE, 8 * SIDE):
            self._rough[area] = _ROUTINE.submit(
                self._task.call, stand_ins.rough, painting, coarse, area
            )

    def _collect(self) -> None:
        for area in [area for area, future in self._rough.items() if future.done()]:
            pixels = self._rough.pop(area).result()
            for tile in self._due.keys() & tiles_in(area):
                self._place(tile, rect_of(tile), pixels[rect_of(tile).within(area)], None)
        for tile in [tile for tile, order in self._orders.items() if order.future.done()]:
            future, recipe, paint, _ = self._orders.pop(tile)
            is_of_use = recipe.ground is self._ground
            if paint:
                self._pool.give(paint, tile if is_of_use else None)
            is_given_up = future.cancelled() or isinstance(future.exception(), Stopped)
            drawn = {} if is_given_up or not is_of_use else future.result() or {}
            sharp = drawn.pop(recipe.key) if drawn else None
            for key, swatch in drawn.items():
                self._cache.put(key, swatch)
            if self._stroke and tile in self._stroke.tiles:
                self._stroke.redo(tile)
            elif sharp is not None and (tile in self._unchecked or tile in self._due):
                self._restacked.discard(tile)
                self._place(tile, rect_of(tile), sharp, recipe.key)
                if tile in self._due and self._due[tile].key == recipe.key:
                    del self._due[tile]

    def _draw_stroke(self, live: LiveStroke, deadline: float) -> None:
        # The belly goes to the screen by itself; the rest waits for a turn without a new sample.
        is_overdue = len(live.due) > _MOST_OVERDUE or deadline == math.inf
        for tile in [*live.urgent, *(live.due if is_overdue or not live.urgent else ())]:
            if not live.has(tile):
                self._begin_stroke_on(tile, live)
            if live.has(tile) and (drawn := live.draw(tile)):
                self._place(tile, *drawn, None)
            if time.perf_counter() > deadline + _PATIENCE_S * bool(live.urgent):
                break

    def _begin_stroke_on(self, tile: Tile, live: LiveStroke) -> None:
        recipe, paint = self._recipe(tile), self._pool.peek(tile)
        self._due.pop(tile, None)
        if tile in self._orders or (paint or NO_PAINT).lacks_much(recipe):
            can_wait = live.can_wait_on(tile)
            if tile not in self._orders and not (can_wait and len(self._orders) >= _MOST_ORDERS):
                self._submit(recipe, for_pen=True)
            if not can_wait:
                shown = self._pixels[rect_of(tile).within(self._area)]
                above = self._swatches(recipe.keys_above()) or []
                live.begin_on(recipe, stand_ins.Shown(shown, above))
            elif tile in self._orders:
                del live.due[tile]
            return
        paint = self._pool.take(tile)
        paint.make_ready(recipe)
        live.begin_on(recipe, paint)
        self._pool.give(paint, tile)

    def _remember(self, tile: Tile) -> None:
        self._cache.put(self._shown[tile], self._pixels[rect_of(tile).within(self._area)])

    def _place(self, tile: Tile, rect: Rect, pixels: Pixels, key: bytes | None) -> None:
        if tile in self._shown:
            self._remember(tile)
            del self._shown[tile]
        if key:
            self._shown[tile] = key
        old = self._pixels[rect.within(self._area)]
        if old.size < 3 * SIDE * SIDE or old.tobytes() != pixels.tobytes():
            old[:] = pixels
            self._changed.append(rect)


def _looks(painting: Painting) -> list[tuple[int, float]]:
    return [(layer.number, layer.opacity) for layer in painting.layers.shown]
