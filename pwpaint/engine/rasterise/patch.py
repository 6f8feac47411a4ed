"""A rectangle of the picture that takes coats and exposes the result."""

import threading
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine.marks import WATER, Box, CoatBatch, Floats32, Record, Records, bytes_of
from pwpaint.engine.maths.compile import inline, kernel
from pwpaint.engine.maths.lanes import WIDTH, splat
from pwpaint.engine.rasterise import blocks, following, lighting, stacking, sweep, water_coats
from pwpaint.engine.rasterise.blocks import Work, block_at
from pwpaint.engine.rasterise.exposure import expose_block, look_alone
from pwpaint.engine.rasterise.flood import flood
from pwpaint.engine.rasterise.paper import Sheet
from pwpaint.engine.rasterise.rect import BLOCK, Rect
from pwpaint.engine.rasterise.room import Room
from pwpaint.engine.rasterise.shields import Shield
from pwpaint.engine.rasterise.stacking import ALONE, FILM_SIZE, Film, Pile, Setting
from pwpaint.progress import check

_TILE_BLOCKS = 8
"""All coats are laid on a tile of so many blocks a side before the next, while it is in cache."""


def _rows(count: int, size: int) -> Floats32:
    return Room().rows(count, size)


class _Scratch(threading.local):
    """What a kernel needs only while it runs."""

    def __init__(self) -> None:
        self.drafts = _rows(_TILE_BLOCKS**2, blocks.DRAFT_SIZE)
        self.paint = _rows(1, blocks.PAINT_SIZE)
        records = np.zeros(1, blocks.FRAME), np.zeros((1, 1), blocks.STATUS)
        self.film = _rows(1, FILM_SIZE)
        cell = _rows(1, blocks.cell_size(blocks.UPPER_GROUNDS))
        self.one_block = *records, cell, _rows(1, blocks.DRAFT_SIZE)


_SCRATCH = _Scratch()
_NO_DRAFTS, _NO_PILE = _rows(0, blocks.DRAFT_SIZE), Pile()


class Patch:
    """Its rectangle is made of whole blocks. One thread at a time may use it."""

    def __init__(self, sheet: Sheet, rect: Rect) -> None:
        self._bare_room, self._cell_room, self._draft_room = Room(), Room(), Room()
        self.begin(sheet, rect)

    @property
    def nbytes(self) -> int:
        return self._bare_room.nbytes + self._cell_room.nbytes + self._draft_room.nbytes

    def begin(self, sheet: Sheet, rect: Rect) -> None:
        """Start again as bare paper, anywhere. This is quicker than taking fresh memory."""
        self._make_room(rect, blocks.cell_size(sheet.grounds))
        self._frames = sheet.draw(rect, self._status, self._bares)

    def _make_room(self, rect: Rect, cell_size: int) -> None:
        assert rect == rect.aligned()
        self.rect, self._swept, self._drafts = rect, 0, _NO_DRAFTS
        self._shield_key = 0
        self._status = np.zeros((rect.height // BLOCK, rect.width // BLOCK), blocks.STATUS)
        self._bares = self._bare_room.rows(self._status.size, blocks.BARE_SIZE)
        self._cells = self._cell_room.rows(self._status.size, cell_size)

    def touch(self) -> None:
        """Have the system hand over all the memory of a bare patch now, and not under the pen."""
        self._cells[:] = self._draft_room.rows(self._status.size, blocks.DRAFT_SIZE)[:] = 0

    def copy_from(self, other: "Patch") -> None:
        """Take on the state of a patch that follows no stroke."""
        self._make_room(other.rect, other._cells.shape[1])
        self._frames, self._status = other._frames, other._status.copy()
        self._bares[:] = other._bares
        if self._status["painted"].any():
            self._cells[:] = other._cells

    def paint_bytes(self) -> list[memoryview]:
        """The memory that holds the paint. Written into a bare patch, it makes a copy."""
        arrays = self._status, self._cells
        return [bytes_of(array) for array in arrays]

    def lay(self, batch: CoatBatch) -> None:
        """Lay finished coats, on a patch that follows no stroke."""
        assert not len(self._drafts)
        check()
        rows = self.rect.height if len(batch.outlines) else 0
        areas = np.empty((rows, self.rect.width + 1), np.int64)
        for coats in _runs(batch.coats) if len(batch.fields) or rows else (batch.coats,):
            if rows and len(coats) and not self._shield(batch, coats):
                continue
            if len(batch.fields) and coats["action"][0] == WATER:
                water_coats.lay(*self._arrays(), coats, batch.paints, batch.fields)
            else:
                _lay(*self._arrays(), coats, *batch[1:5], areas, np.empty(len(coats), np.int64))

    def follow(
        self,
        batch: CoatBatch,
        part: Rect,
        unlit: lighting.UnlitImage,
        exact: bool,
        setting: Setting = ALONE,
    ) -> Rect:
        """Take in a stroke under way, the batch's only coat, and expose it as if lifted now.

        `unlit` must show just this patch already. Only `part` of it is brought up to date.
        Unless `exact`, blocks at the brush's head that have hardly changed are left as they are.
        Returns what was exposed anew. The patch is then good for nothing but following further.
        """
        if not len(self._drafts):
            self._drafts = self._draft_room.rows(self._status.size, blocks.DRAFT_SIZE)
            self._shown = np.zeros((self._status.size, following.SHOWN_SIZE), np.float32)
        self._shield(batch, batch.coats[:1])
        self._swept, left, top, right, bottom = following.follow(
            *self._arrays(), *_SCRATCH.one_block, *setting, _SCRATCH.film,
            self._shown, *batch[:3], part[:], unlit.planes, self._swept, exact,
        )  # fmt: skip
        return Rect.between(left, top, right, bottom)

    def expose(self, unlit: lighting.UnlitImage, pile: Pile = _NO_PILE) -> None:
        """Write the patch, or else a pile in its place, into an image that contains it."""
        _expose(*self._arrays(), pile.rows, unlit.planes, self._corner_in(unlit))

    def start(self, pile: Pile) -> None:
        """Have a pile be this patch's bare paper."""
        stacking.write_paper(self._frames, self._bares, pile.make_room(self._status.size))

    def film(self) -> Film:
        """A `Film.spare`."""
        is_used = (self._status["painted"] | self._frames["tracing"][0]).ravel() != 0
        film = Film.spare(len(is_used), int(is_used.sum()))
        film.places[:] = np.where(is_used, is_used.cumsum() - 1, -1)
        stacking.write_films(*self._arrays(), *film)
        return film

    def _shield(self, batch: CoatBatch, coats: Records) -> bool:
        """Work out where coats that share a shield may land. False if they are all far away."""
        if (key := coats["shield_key"][0]) and key != self._shield_key:
            pixel_mm, (rows, columns) = float(self._frames["pixel_mm"][0]), self._status.shape
            if not len(batch._replace(coats=coats).within(self.rect.box_mm(pixel_mm)).coats):
                return False
            shares = Shield.of(batch, coats[0]).openness(pixel_mm, self.rect)
            shares = shares.reshape(rows, BLOCK, columns, BLOCK).swapaxes(1, 2)
            self._bares[:, -WIDTH:] = shares.reshape(-1, WIDTH)
            self._shield_key = key
        return True

    def _corner_in(self, unlit: lighting.UnlitImage) -> tuple[int, int]:
        assert self.rect & unlit.rect == self.rect
        return self.rect.y - unlit.rect.y, self.rect.x - unlit.rect.x

    def _arrays(self) -> tuple[Records, Records, Floats32, Floats32, Floats32, Floats32]:
        drafts = self._drafts if len(self._drafts) else _SCRATCH.drafts
        return self._frames, self._status, self._bares, self._cells, drafts, _SCRATCH.paint


def _runs(coats: Records) -> list[Records]:
    """Coats with one shield and one kernel. Water has its own, which few paintings compile."""
    if len(coats) == 1:
        return [coats]
    is_water, keys = coats["action"] == WATER, coats["shield_key"]
    changes = (is_water[1:] != is_water[:-1]) | (keys[1:] != keys[:-1])
    starts = [0, *(np.flatnonzero(changes) + 1).tolist(), len(coats)]
    return [coats[start:stop] for start, stop in pairwise(starts) if start < stop]


@kernel
def _lay(
    frames: Records, status: Records, bares: Floats32, cells: Floats32,
    drafts: Floats32, paint: Floats32,
    coats: Records, marks: Records, paints: Floats32, outlines: Records, points: Floats32,
    areas: NDArray[np.int64], nearby: NDArray[np.int64],
) -> None:  # fmt: skip
    rows, columns = status.shape
    whole = Work(frames[0], status, bares, cells, drafts, paint, (0, 0, columns, rows))
    count = 0
    for index in range(len(coats)):
        nearby[count] = index
        count += blocks.overlaps(_box(coats[index]), blocks.window_box(whole))
    side = _TILE_BLOCKS
    for top in range(0, rows, side):
        for left in range(0, columns, side):
            window = left, top, min(left + side, columns), min(top + side, rows)
            work = Work(frames[0], status, bares, cells, drafts, paint, window)
            for place in range(count):
                coat = coats[nearby[place]]
                if not blocks.overlaps(_box(coat), blocks.window_box(work)):
                    continue
                if coat.outlines:
                    flood(work, coat, paints, outlines, points, areas)
                elif sweep.sweep(work, coat, marks, paints, 0, coat.marks):
                    sweep.close(work, coat, paints)


@inline
def _box(coat: Record) -> Box:
    return coat.left, coat.top, coat.right, coat.bottom


@kernel
def _expose(
    frames: Records, status: Records, bares: Floats32, cells: Floats32,
    drafts: Floats32, paint: Floats32,
    piles: Floats32, planes: Floats32, corner: tuple[int, int],
) -> None:  # fmt: skip
    (rows, columns), zero = status.shape, splat(0.0)
    paper, paper_is_known = (zero, zero, zero, zero, zero), False
    for row in range(rows):
        for column in range(columns):
            window, index = (column, row, column + 1, row + 1), row * columns + column
            work = Work(frames[0], status, bares, cells, drafts, paint, window)
            block = block_at(work, row, column)
            is_bare = not (block.status.painted or len(piles))
            if is_bare and paper_is_known:
                look = paper
            elif len(piles):
                look = stacking.look_of(work.frame, stacking.pile_at(piles, index))
            else:
                look = look_alone(block)
            if is_bare:
                paper, paper_is_known = look, not work.frame.underlaid
            expose_block(block, look, planes, corner[0] + BLOCK * row, corner[1] + BLOCK * column)
