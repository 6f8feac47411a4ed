"""The stroke under way, drawn on copies of the tiles that it is passing.

The brush's belly is drawn for every sample, since that is what the eye follows. What lies round it,
a halo or a trailing tip, is drawn once a frame, and all is made exact when the pen rests.
"""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from functools import reduce
from operator import or_

from pwpaint.engine import Rect, stretch_boxes
from pwpaint.picture.painting import OpenStroke
from pwpaint.picture.pool import SPARE_COPIES, CopyPool
from pwpaint.picture.stand_ins import Shown
from pwpaint.picture.tile import SLACK, Pixels, Recipe, Tile, rect_of, tiles_in
from pwpaint.picture.tile_copy import TileCopy
from pwpaint.picture.tile_paint import TilePaint

_NOTHING = Rect(0, 0, 0, 0)
_BOXES_MERGED = 8
_FRAME_S, _REST_S = 0.03, 0.04


class LiveStroke:
    def __init__(self, stroke: OpenStroke, pool: CopyPool, pixel_mm: float, area: Rect) -> None:
        self.stroke, self._pool, self._pixel_mm, self._area = stroke, pool, pixel_mm, area
        self.tiles: set[Tile] = set()
        """All that it has come near."""
        self.urgent: dict[Tile, Rect] = {}
        self.due: dict[Tile, Rect] = {}
        """Where it has changed since it was drawn: under the belly, and elsewhere."""
        self._copies: dict[Tile, TileCopy] = {}
        self._veiled: set[Tile] = set()
        """Those that show the layers above it only nearly."""
        self._drawn: set[Tile] = set()
        self._stale: set[Tile] = set()
        self._belly = self._head = _NOTHING
        self._settled = self._turn = 0
        self._framed_at = -math.inf
        self._grown_at: float | None = None
        self.grow(stroke)

    @property
    def is_exact(self) -> bool:
        """Whether what it draws from now on leaves nothing rough at the brush's head."""
        return self._grown_at is None

    def grow(self, stroke: OpenStroke) -> None:
        self.stroke, self._grown_at = stroke, time.perf_counter()
        coat, before = stroke.batch.coats[0], self._belly
        mark = stroke.batch.marks[coat["first_mark"] + coat["marks"] - 1]
        x, y, radius = float(mark["x"]), float(mark["y"]), float(mark["radius"])
        self._belly = self._in_pixels((x - radius, y - radius, x + radius, y + radius))
        if coat["trails"]:  # The far end of a broad tip is as much its belly.
            x, y = x + float(mark["tip_x"]), y + float(mark["tip_y"])
            self._belly |= self._in_pixels((x - radius, y - radius, x + radius, y + radius))
        self._mark(self.urgent, self._belly | before)
        if self._grown_at > self._framed_at + _FRAME_S:
            self._mark_all()

    def rest(self, deadline: float) -> None:
        """Make the head exact, if the pen has been still for long enough by then."""
        if self._grown_at is not None and deadline >= self._grown_at + _REST_S:
            self._grown_at = None
            self._mark_all()
            self.due.update({tile: rect_of(tile) for tile in self._veiled})

    def _mark_all(self) -> None:
        """Mark the stretches that have settled since the last time, and those at the head."""
        batch, self._framed_at, self._turn = self.stroke.batch, time.perf_counter(), self._turn + 1
        coat = batch.coats[0]
        marks = batch.marks[coat["first_mark"] :][: coat["marks"]]
        end = int(marks["travel"].searchsorted(coat["travel_mm"] - coat["end_mm"]))
        settled = min(int(coat["firm_marks"]), end) if coat["end_mm"] else int(coat["firm_marks"])
        marks = marks[max(min(self._settled, settled) - 1, 0) :]
        parts = [self._head, *map(self._in_pixels, stretch_boxes(coat, marks).tolist())]
        self._settled, self._head = settled, parts[-1]
        for index in range(0, len(parts), _BOXES_MERGED):
            self._mark(self.due, reduce(or_, parts[index : index + _BOXES_MERGED]))

    def _in_pixels(self, box: Sequence[float]) -> Rect:
        return Rect.between(*[int(side // self._pixel_mm) for side in box]).grown(SLACK)

    def _mark(self, parts: dict[Tile, Rect], part: Rect) -> None:
        for tile in tiles_in(part & self._area):
            parts[tile] = parts[tile] | part if tile in parts else part
        self.tiles.update(parts)

    def has(self, tile: Tile) -> bool:
        """Whether a copy is there to draw on. For the belly, even a stale one will do."""
        return tile in self._copies and (tile in self.urgent or tile not in self._stale)

    def can_wait_on(self, tile: Tile) -> bool:
        """Whether its pixels there are better than a stand-in would be."""
        return tile in self._drawn and tile not in self.urgent

    def begin_on(self, recipe: Recipe, firm: TilePaint | Shown) -> None:
        """Copy a tile's paint. Until there is any, the stroke is put into what is shown."""
        self._stale.discard(recipe.tile)
        if old := self._copies.pop(recipe.tile, None):
            self._pool.give(old)
        while self._copies and (len(self._copies) > SPARE_COPIES or self._pool.is_exhausted):
            tile, oldest = next(iter(self._copies.items()))
            if oldest.turn >= self._turn - 1 and not self._pool.is_exhausted:
                break
            self._pool.give(self._copies.pop(tile))
        self._copies[recipe.tile] = copy = self._pool.take()
        copy.begin(recipe, firm)

    def draw(self, tile: Tile) -> tuple[Rect, Pixels] | None:
        """Bring a tile that it has begun on up to date. Returns what has changed."""
        self._copies[tile] = copy = self._copies.pop(tile)
        part = self.urgent.pop(tile, None) or self.due.pop(tile)
        drawn, copy.turn = copy.draw(self.stroke.batch, part, self.is_exact), self._turn
        self._drawn.add(tile)
        if copy.is_veiled and not self.is_exact:
            self._veiled.add(tile)
        else:
            self._veiled.discard(tile)
        return drawn

    def redo(self, tile: Tile) -> None:
        """What lies under the stroke has changed. It goes first, while its paint is in the pool."""
        self._stale.add(tile)
        self.due.pop(tile, None)
        self.due = {tile: rect_of(tile), **self.due}

    def close(self) -> None:
        for copy in self._copies.values():
            self._pool.give(copy)
