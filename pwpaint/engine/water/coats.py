"""Hands cells over as coats: for good when they are dry, and for now while they are wet."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine.marks import (
    COAT,
    NO_COATS,
    PAINT_COLUMNS,
    WATER,
    CoatBatch,
    Floats32,
)
from pwpaint.engine.water import pieces
from pwpaint.engine.water.fields import APRON, HEADER
from pwpaint.engine.water.pieces import PIECE
from pwpaint.engine.water.pool import Pool, Slots
from pwpaint.engine.water.tiles import MARGIN, PAINT_SIZE, SIDE, TICK_S

_BAND = 4
"""A wash's outline is kept for so many cells around those that are still pending."""

Place = tuple[int, int]


class Piece(NamedTuple):
    fields: NDArray[np.int16]
    paints: Floats32
    tick: int
    """When water last came there. Other paint that was dry by then lies under it."""


def close(pool: Pool, slots: Slots) -> CoatBatch | None:
    """Hand over the dry cells of these tiles, and forget the outline where none is left."""
    cells, pooled = pool.cells, pool.tiles
    closing = cells["pending"][slots] > cells["wet"][slots]
    some = closing.any(axis=(1, 2))
    slots, closing = slots[some], closing[some]
    cells["pending"][slots] -= closing
    seam = closing & _near_pending(pool, slots, 2)
    # This coat has the seams of older ones too, and leaves only its own to later ones.
    cells["seam"][slots] = np.maximum(seam, cells["seam"][slots])
    cells["pending"][slots] += closing
    found = cut(pool, pieces_near(pool, slots), slots)
    cells["seam"][slots] = np.where(closing, seam, cells["seam"][slots])
    cells["softened"][slots] *= ~closing
    cells["pending"][slots] -= closing
    shares, places = pool.shares_in(slots)
    shown = pool.amounts["shown"][shares]
    pool.amounts["shown"][shares] = np.where(closing[places], pool.totals(shares), shown)
    pooled["is_pending"][slots] = cells["pending"][slots].any(axis=(1, 2))
    near = pool.with_neighbours(slots)
    kept = _near_pending(pool, near, _BAND)
    for name in ("cover", "front", "crept", "skipped", "seam"):
        cells[name][near] *= kept
    return coats_of(pool, found.values()) if found else None


def _near_pending(pool: Pool, slots: Slots, cells: int) -> NDArray[np.bool_]:
    found = pool.cells["pending"][pool.around(slots)] > 0
    found = found.swapaxes(2, 3).reshape(-1, 3 * SIDE, 3 * SIDE)
    for _ in range(2):
        starts = range(SIDE - cells, SIDE + cells + 1)
        found = np.logical_or.reduce([found[:, at : at + SIDE] for at in starts]).swapaxes(1, 2)
    return found


def pieces_near(pool: Pool, slots: Slots) -> list[Place]:
    """The rows and columns of the pieces that these tiles have a part in, in order."""
    rows, columns = pool.tiles["row"][slots], pool.tiles["column"][slots]
    near = np.zeros((len(pool.slots) // 2 + 2, pool.slots.shape[1] // 2 + 2), bool)
    for down, right in ((1, 1), (1, 3), (3, 1), (3, 3)):
        near[(rows + down) // 2, (columns + right) // 2] = True
    return [(row, column) for row, column in np.argwhere(near[1:, 1:]).tolist()]


def cut(pool: Pool, places: list[Place], closing: Slots | None = None) -> dict[Place, Piece]:
    """The pieces of all the pending cells or, given `closing` tiles, of the dry ones in those.

    A piece that would show nothing is left out.
    """
    chosen = np.zeros(0 if closing is None else len(pool.tiles), np.bool_)
    if closing is not None:
        chosen[closing] = True
    arrays, slots, found = pool.arrays, np.zeros(np.add(pool.slots.shape, 3), np.int32), {}
    slots[:-3, :-3] = pool.slots
    planes = np.zeros(pieces.ROOM, np.float32)
    numbers = np.empty((2, 2 * len(pool.paints)), np.intp)
    room = (len(pool.paints) // 2 + 3) * (PIECE + 2 * APRON) ** 2 + HEADER + 1
    fields = np.empty((room, 4), np.int16)
    for row, column in places:
        near = slots[2 * row : 2 * row + 4, 2 * column : 2 * column + 4].copy()
        size, count = pieces.cut(
            *arrays, chosen, near, PIECE * column, PIECE * row, planes, numbers, fields
        )
        if count:
            tick = int(pool.tiles["touched_at"][near].max())
            found[row, column] = Piece(fields[:size].copy(), pool.paints[numbers[1, :count]], tick)
    return found


def coats_of(pool: Pool, pieces: Collection[Piece]) -> CoatBatch:
    """There must be at least one."""
    board, coats = pool.boards[0], np.zeros(len(pieces), COAT)
    left, top, width, height = np.array([piece.fields[0] for piece in pieces], int).T
    coats["action"], coats["clock_s"] = WATER, [piece.tick * TICK_S for piece in pieces]
    coats["spacing_mm"], coats["feather"], coats["tanks"] = board["pitch_mm"], board["fibres"], 1
    sides = {"left": left, "top": top, "right": left + width, "bottom": top + height}
    for side, cells in sides.items():
        coats[side] = (cells - MARGIN) * board["pitch_mm"]
    coats["stations"] = [len(piece.paints) for piece in pieces]
    coats["fields"] = [len(piece.fields) for piece in pieces]
    coats["first_paint"] = coats["stations"].cumsum() - coats["stations"]
    coats["first_field"] = coats["fields"].cumsum() - coats["fields"]
    paints = np.zeros((coats["stations"].sum(), PAINT_COLUMNS), np.float32)
    paints[:, :PAINT_SIZE] = np.concatenate([piece.paints for piece in pieces])
    fields = np.concatenate([piece.fields for piece in pieces])
    return NO_COATS._replace(coats=coats, paints=paints, fields=fields)
