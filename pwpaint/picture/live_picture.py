"""`LivePicture`: the pixels of one view, kept equal to a painting that changes.

Any change marks the tiles near it. Those whose key has not been drawn lately go to other threads,
and their old pixels stand in meanwhile. Only the stroke under way is drawn on the caller's thread.
"""

import math
import time

import numpy as np

from pwpaint.engine import Box, Rect
from pwpaint.picture.live_stroke import LiveStroke
from pwpaint.picture.mosaic import Mosaic
from pwpaint.picture.orders import ROUTINE, Orders
from pwpaint.picture.painting import OpenStroke, Painting
from pwpaint.picture.pixel_cache import PixelCache
from pwpaint.picture.pool import CopyPool
from pwpaint.picture.tile import SIDE, Ground, Pixels, Recipe, Tile, rect_of, tiles_in, tiles_near
from pwpaint.picture.tile_paint import FEW_COATS, NO_PAINT
from pwpaint.picture.view import View
from pwpaint.progress import report

_MANY_COATS, _MANY_TILES = 1500, 64
"""After a change as large as this, a rough picture comes first."""
_REGION = 8
_MOST_OVERDUE, _PATIENCE_S = 40, 0.01
_CALM_S = 0.05
"""Tiles are ordered once the view has stood still this long."""


class LivePicture:
    """One thread uses it. Rectangles are in pixels from the sheet's corner."""

    def __init__(self, painting: Painting, view: View, cache: PixelCache | None = None) -> None:
        self._painting, self.view, self._cache = painting, view, cache or PixelCache(0)
        self._ground = Ground(painting, view.pixel_mm)
        self._orders, self._copies = Orders(self._cache), CopyPool()
        self._stroke: LiveStroke | None = None
        self._unchecked: set[Tile] = set()
        self._due: dict[Tile, Recipe] = {}
        self._recipes: dict[Tile, Recipe] = {}
        self._regions: dict[Tile, Painting] = {}
        """The coats near each square of tiles, which are far quicker to search than all."""
        self._wants_rough = len(painting.coats) > _MANY_COATS
        self._overview: Mosaic | None = None
        self._restacked: set[Tile] = set()
        """Tiles whose layers have changed, so that swatches make the best stand-in."""
        self._first: list[Tile] = []
        """Those of the latest change, by their earliest coat: a revised stroke comes first."""
        self._focused: set[Tile] = set()
        self._moved_at = -math.inf
        self._most_due = 0
        self._lay_out()

    @property
    def pixels(self) -> Pixels:
        """The view's sRGB, which later calls change in place."""
        return self._mosaic[self.view.rect]

    @property
    def is_busy(self) -> bool:
        live = self._stroke
        is_unfinished = live and (
            live.urgent or live.due or not live.tiles.isdisjoint(self._orders.tiles)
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
        return self._wants_rough or bool(self._orders.rough or self._restacked)

    def is_true_in(self, rect: Rect) -> bool:
        return not any(tile in self._unchecked or tile in self._due for tile in tiles_in(rect))

    def look(self, view: View) -> None:
        """Zoom or pan. The old pixels stand in, stretched."""
        if view == self.view:
            return
        old, canvas, (pixel_mm, rect) = self._mosaic, self._painting.canvas, self.view
        if (rect.width + 1) * pixel_mm > canvas.width_mm and (
            (rect.height + 1) * pixel_mm > canvas.height_mm and not self.is_busy
        ):
            self._overview = old
        self.pause()
        self.view, self._moved_at = view, time.perf_counter()
        if view.pixel_mm != pixel_mm:
            self._ground = Ground(self._painting, view.pixel_mm)
            self._orders.pool.forget()
        self._lay_out()
        for source in filter(None, (self._overview, old)):
            self._mosaic.stretch_from(source)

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
                self._doubt(set(self._mosaic.tiles))
            if _looks(painting) != _looks(old) and len(painting.coats) == len(old.coats):
                self._restacked = set(self._mosaic.tiles)
            boxes = painting.coats.boxes_unlike(old.coats)
            self._doubt(set(tiles := tiles_near(boxes, self.view.pixel_mm, self._area)))
            self._wants_rough |= abs(len(painting.coats) - len(old.coats)) > _MANY_COATS
            self._first = [] if self._wants_rough else tiles
        if stroke and not self._stroke and painting.layers.current in painting.layers.shown:
            self._orders.make_way_for_pen()
            self._stroke = LiveStroke(stroke, self._copies, self.view.pixel_mm, self._area)
        elif stroke and self._stroke and stroke is not self._stroke.stroke:
            self._stroke.grow(stroke)

    def expect_pen(self) -> None:
        """Have memory ready for a stroke on the present layer, which would else begin late."""
        self._copies.stock(self._painting.layers, self._ground.sheet, ROUTINE)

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
        changed = self._mosaic.take_changed()
        return [part for rect in changed if not (part := rect & self.view.rect).is_empty]

    def finish(self) -> list[Rect]:
        """Work until the pixels are true."""
        self._wants_rough, self._moved_at = False, -math.inf
        changed = self.update(math.inf)
        while self.is_busy or self._orders.tiles:
            report(self.share_drawn)
            self._orders.wait_for_any()
            changed += self.update(math.inf)
        self._most_due = 0
        return changed

    def halt(self) -> None:
        """Pause, and give up the tiles that are being drawn too."""
        self.pause()
        self._orders.stop()

    def pause(self) -> None:
        """Call back the work that has not been begun, and leave the pixels in the cache."""
        self._end_stroke()
        self._orders.call_back()
        self._mosaic.remember()

    def _lay_out(self) -> None:
        self._mosaic = Mosaic(self._painting.canvas, self.view, self._cache)
        self._area, self._unchecked, self._due = self._mosaic.area, set(self._mosaic.tiles), {}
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
        if not self._is_stroked(tile) and not self._mosaic.recall(recipe := self._recipe(tile)):
            self._due[tile] = recipe
            if tile in self._restacked and not self._mosaic.restack(recipe):
                return
        self._restacked.discard(tile)

    def _order(self, focus: Box | None, deadline: float) -> None:
        """First at the pen, which needs the paint as well as the pixels; then from the middle."""
        if self._wants_rough and not self._unchecked:
            self._wants_rough = False
            if len(self._due) > _MANY_TILES:
                self._orders.submit_rough(self._painting, self._mosaic.view)
        if focus and len(self._painting.coats) > FEW_COATS:
            part = Rect.between(*(int(side / self.view.pixel_mm) for side in focus)) & self._area
            tiles = set(tiles_in(part))
            self._focused &= tiles
            self._prepare(tiles - self._focused - self._orders.tiles.keys(), deadline)
        room = self._orders.room(
            pen_moves=bool(self._stroke and focus and not self._stroke.is_exact)
        )
        if room > 0 and self._due and not (self._wants_rough or self._unchecked & self._restacked):
            for tile in self._most_wanted(room):
                if not (self._orders.tiles and self._orders.pool.is_exhausted):
                    self._submit(self._due[tile], for_pen=False)

    def _most_wanted(self, count: int) -> list[Tile]:
        waiting = self._due.keys() - self._orders.tiles.keys()
        self._first = [tile for tile in self._first if tile in waiting or tile in self._unchecked]
        if self._first:
            return [tile for tile in self._first[:count] if tile in waiting]
        x, y = (self._area.x + self._area.right) / 2, (self._area.y + self._area.bottom) / 2
        places = np.array(list(waiting)).reshape(-1, 2)
        distances = np.square(places - (x / SIDE, y / SIDE)).sum(axis=1)
        return [(column, row) for column, row in places[distances.argsort()[:count]].tolist()]

    def _prepare(self, tiles: set[Tile], deadline: float) -> None:
        for tile in tiles:
            if self._orders.room() > 0 and not self._is_stroked(tile):
                self._focused.add(tile)
                if self._lacks_much(recipe := self._recipe(tile)):
                    self._submit(recipe, for_pen=True)
                if time.perf_counter() > deadline:
                    break

    def _submit(self, recipe: Recipe, *, for_pen: bool) -> None:
        draws, expects_pen = recipe.tile in self._due, self._copies.is_stocked
        self._orders.submit(
            recipe, self._area, for_pen=for_pen, draws=draws, expects_pen=expects_pen
        )

    def _collect(self) -> None:
        for area, pixels in self._orders.collect_rough():
            for tile in self._due.keys() & tiles_in(area):
                self._mosaic.place(tile, rect_of(tile), pixels[rect_of(tile).within(area)])
        for recipe, sharp in self._orders.collect(self._ground):
            tile = recipe.tile
            if self._stroke and tile in self._stroke.tiles:
                self._stroke.redo(tile)
            elif sharp is not None and (tile in self._unchecked or tile in self._due):
                self._restacked.discard(tile)
                self._mosaic.place(tile, rect_of(tile), sharp, recipe.key)
                if tile in self._due and self._due[tile].key == recipe.key:
                    del self._due[tile]

    def _draw_stroke(self, live: LiveStroke, deadline: float) -> None:
        # The belly goes to the screen by itself; the rest waits for a turn without a new sample.
        is_overdue = len(live.due) > _MOST_OVERDUE or deadline == math.inf
        for tile in [*live.urgent, *(live.due if is_overdue or not live.urgent else ())]:
            if not live.has(tile):
                self._begin_stroke_on(tile, live)
            if live.has(tile) and (drawn := live.draw(tile)):
                self._mosaic.place(tile, *drawn)
            if time.perf_counter() > deadline + _PATIENCE_S * bool(live.urgent):
                break

    def _begin_stroke_on(self, tile: Tile, live: LiveStroke) -> None:
        recipe, orders = self._recipe(tile), self._orders
        self._due.pop(tile, None)
        if tile in orders.tiles or self._lacks_much(recipe):
            can_wait = live.can_wait_on(tile)
            if tile not in orders.tiles and (orders.room() > 0 or not can_wait):
                self._submit(recipe, for_pen=True)
            if not can_wait:
                live.begin_on(recipe, self._mosaic.shown(recipe))
            elif tile in orders.tiles:
                del live.due[tile]
            return
        paint = orders.pool.take(tile)
        paint.make_ready(recipe)
        live.begin_on(recipe, paint)
        orders.pool.give(paint, tile)

    def _lacks_much(self, recipe: Recipe) -> bool:
        return (self._orders.pool.peek(recipe.tile) or NO_PAINT).lacks_much(recipe)


def _looks(painting: Painting) -> list[tuple[int, float]]:
    return [(layer.number, layer.opacity) for layer in painting.layers.shown]
