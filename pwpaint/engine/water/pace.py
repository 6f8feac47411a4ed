"""Runs the clock: which tiles step, and how often.

A tile keeps up with the liveliest beside it. Fresh water steps at every fourth tick, and a thin
film that has been left alone at every sixteenth. Tiles that touch are one wash, which dries as one,
and steps at every tick if any of it runs downhill. Damp paper is only looked at in a review.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine.marks import Floats32, Record, Records, record
from pwpaint.engine.maths.compile import inline, kernel, routine
from pwpaint.engine.maths.lanes import lane_numbers, most, some, splat, where
from pwpaint.engine.water import flow
from pwpaint.engine.water.tiles import HERE, SIDE, STAINING, TICK_S, Arrays, amounts_at, cells_at

_REVIEW = 32
"""Ticks from one review to the next. Every stride divides it."""
_DAMP_S = 70.0
"""How long soaked paper takes to dry, once no water stands on it."""

NEAR = 2
"""Water so many cells from a tile's side needs the tile beyond."""
_WORTH_SHARING = 600
"""A step of so many tiles is shared between two threads. Measured: fewer gain nothing by it."""
_HELPER = ThreadPoolExecutor(1, "pwpaint water")

ARRIVED, NEEDS_TILES, NEEDS_SHARES, NEEDS_TIDYING, _NEEDS_STEP = range(5)
_PLAN = record(i8="until tick shortest count is_stale")
"""The step to `tick` is of the first `count` tiles of the queue."""


def run(pool: Arrays, until: int, on_step: Callable[[], object]) -> int:
    """Go on to the tick `until`, or stop between ticks and say what the pool must do first."""
    plans, queue = np.zeros(1, _PLAN), np.empty(len(pool.tiles), np.int32)
    plans["until"], plans["is_stale"] = until, 1
    rates = np.empty((2, flow.RATES_SIZE), np.float32)
    while (need := _advance(*pool, plans, queue)) == _NEEDS_STEP:
        on_step()
        stepping, tick = queue[: plans["count"][0]], int(plans["tick"][0])
        if len(stepping) < _WORTH_SHARING:
            _step(*pool, tick, stepping, -1, rates[:1])
            continue
        rows = pool.tiles["row"][stepping]
        border = rows.item(len(rows) // 2)
        before, middle, after = rows.searchsorted([border - 1, border, border + 1])
        _step(*pool, tick, stepping[before:after], -1, rates[:0])
        other = _HELPER.submit(_step, *pool, tick, stepping[middle:], border, rates[1:])
        try:
            _step(*pool, tick, stepping[:middle], border, rates[:1])
        finally:
            other.result()
    return need


@kernel
def _step(
    boards: Records, slots: NDArray[np.int32], tiles: Records, cells: Floats32, shares: Records,
    amounts: Floats32, paints: Floats32, tick: int, queue: NDArray[np.int32], border: int,
    rates: Floats32,
) -> None:  # fmt: skip
    """Surveying stays just ahead of moving, so that the tiles are still in the cache.

    The two rows at the border between threads have been surveyed already. With no `rates`, it only
    surveys.
    """
    pool, surveyed = Arrays(boards, slots, tiles, cells, shares, amounts, paints), 0
    longest = tick & -tick
    for slot in queue:
        while surveyed < len(queue) and tiles[queue[surveyed]].row <= tiles[slot].row + 1:
            ahead, surveyed = tiles[queue[surveyed]], surveyed + 1
            if not border - 1 <= ahead.row <= border:
                flow.survey(pool, queue[surveyed - 1], longest)
        if len(rates):
            flow.move(pool, slot, longest, flow.rates_at(rates, 0))
            _look_over(pool, slot)


@kernel
def _advance(
    boards: Records, slots: NDArray[np.int32], tiles: Records, cells: Floats32, shares: Records,
    amounts: Floats32, paints: Floats32, plans: Records, queue: NDArray[np.int32],
) -> int:  # fmt: skip
    """Conclude the step that was planned, if there was one, and plan the next."""
    pool = Arrays(boards, slots, tiles, cells, shares, amounts, paints)
    board, plan = boards[0], plans[0]
    while True:
        if plan.tick:
            for slot in queue[: plan.count]:
                tile = tiles[slot]
                plan.is_stale |= tile.reaches != tile.will_reach
                tile.turn, tile.reaches = 1 - tile.turn, tile.will_reach
            board.tick = plan.tick
            if board.tick % _REVIEW == 0 and _review(pool, plan, queue):
                return NEEDS_TIDYING
        if plan.is_stale and board.tick < plan.until:
            if not _link(pool):
                return NEEDS_TILES
            plan.shortest, plan.is_stale = _group(pool, queue, False), 0
        plan.tick = (board.tick // max(plan.shortest, 1) + 1) * max(plan.shortest, 1)
        if plan.tick > plan.until:
            board.tick = plan.until
            return ARRIVED
        plan.count = 0
        for row in range(1, len(slots) - 1):
            for slot in slots[row]:
                if tiles[slot].is_active and plan.tick % tiles[slot].stride == 0:
                    if not flow.share_out(pool, slot):
                        return NEEDS_SHARES
                    queue[plan.count] = slot
                    plan.count += 1
        if plan.count:
            return _NEEDS_STEP


@routine
def _review(pool: Arrays, plan: Record, queue: NDArray[np.int32]) -> bool:
    """Returns whether any tile is due for a coat, or done."""
    for tile in pool.tiles:
        tile.pace_mm = tile.deepest
    _link(pool)
    plan.shortest, untidy = _group(pool, queue, True), False
    for slot in range(len(pool.tiles)):
        if pool.tiles[slot].used:
            _dry_out(pool, slot)
            untidy |= (pool.tiles[slot].is_due | pool.tiles[slot].is_done) != 0
    return untidy


@routine
def _look_over(pool: Arrays, slot: int) -> None:
    """Note which of the tiles about it a tile's water is near."""
    tile, wet, reaches = pool.tiles[slot], cells_at(pool.cells, slot).wet, 0
    for third in range(3):
        rows = splat(0.0)
        for row in range(SIDE - NEAR if third == 2 else 0, SIDE if third else NEAR):
            rows += wet[row]
        found = some((rows > 0.0) & (lane_numbers() < NEAR)) + 2 * some(rows > 0.0)
        found += 4 * some((rows > 0.0) & (lane_numbers() >= SIDE - NEAR))
        reaches |= found << (3 * third)
    tile.is_pending |= reaches != 0
    tile.will_reach = reaches


@inline
def _beside(pool: Arrays, tile: Record, side: int) -> int:
    return pool.slots[tile.row + side // 3, tile.column + side % 3]


@routine
def _link(pool: Arrays) -> bool:
    """Make active the tiles that water is in or near. Returns whether all of them are there."""
    tiles, (rows, columns), complete = pool.tiles, pool.slots.shape, True
    for tile in tiles:
        tile.is_active = 0
    for tile in tiles:
        for side in range(9 if tile.reaches else 0):
            row, column = tile.row + side // 3, tile.column + side % 3
            if tile.reaches >> side & 1 and 0 < row < rows - 1 and 0 < column < columns - 1:
                tiles[pool.slots[row, column]].is_active = 1
                complete &= pool.slots[row, column] != 0
    tiles[0].is_active = 0
    for tile in tiles:
        for side in range(9 if tile.is_active else 0):
            other = _beside(pool, tile, side)
            other *= tiles[other].is_active
            tile.is_shared_out &= tile.around[side] == other
            tile.around[side] = other
    return complete


@routine
def _group(pool: Arrays, queue: NDArray[np.int32], reviewing: bool) -> int:
    """Give each tile its stride, and return the shortest. A dry wash is due for a coat."""
    tiles, board, shortest = pool.tiles, pool.boards[0], _REVIEW
    for tile in tiles:
        tile.stride = 0
    for first in range(len(tiles)):
        if tiles[first].stride or not (tiles[first].is_active or tiles[first].is_pending):
            continue
        queue[0], tiles[first].stride, done, count = first, _REVIEW, 0, 1
        stride = _REVIEW
        while done < count:
            tile, done = tiles[queue[done]], done + 1
            stride = min(stride, _stride(board, tile))
            for side in range(9):
                slot = _beside(pool, tile, side)
                if not tiles[slot].stride and (tiles[slot].is_active or tiles[slot].is_pending):
                    queue[count], tiles[slot].stride, count = slot, _REVIEW, count + 1
        for slot in queue[:count]:
            own = 1 if stride == 1 else _REVIEW
            for side in range(9):
                own = min(own, _stride(board, tiles[_beside(pool, tiles[slot], side)]))
            tiles[slot].stride = own
            tiles[slot].is_due |= reviewing and stride == _REVIEW
        shortest = min(shortest, stride)
    return shortest


@inline
def _stride(board: Record, tile: Record) -> int:
    if not tile.reaches >> HERE & 1:
        return _REVIEW
    if (board.fall_east or board.fall_south) and tile.pace_mm > 0.13:
        return 1
    age_s = (board.tick // _REVIEW * _REVIEW - tile.touched_at) * TICK_S
    if age_s < 5:
        return 4
    return 8 if tile.pace_mm > (0.08 if age_s < 20 else 0.2) else 16


@routine
def _dry_out(pool: Arrays, slot: int) -> None:
    """As bare paper dries, its paint is bound. Fresh water loosens a little of it again."""
    board, tile, cell = pool.boards[0], pool.tiles[slot], cells_at(pool.cells, slot)
    left = splat(0.0)
    for row in range(SIDE):
        wet, before = cell.wet[row], cell.damp[row]
        lost = board.room_mm * (_REVIEW * TICK_S / _DAMP_S)
        cell.damp[row] = damp = most(before - lost * (1.0 - wet), 0.0)
        cell.dry_s[row] = (cell.dry_s[row] + _REVIEW * TICK_S) * (1.0 - wet) * cell.pending[row]
        left += damp + cell.cover[row]
        if not some((cell.stir[row] * wet > 0.0) | (wet == 0.0)):
            continue
        binds = (1.0 - wet) * (1.0 - damp / most(before, 1e-9))
        softens = wet * 0.03 * cell.stir[row] * (1 - board.fibres)
        share = tile.first_share
        while share:
            amounts = amounts_at(pool.amounts, share)
            liftable = 1 - pool.paints[pool.shares[share].paint, STAINING]
            loose, bound = amounts.loose[row], amounts.bound[row]
            down = loose * where(loose > 1e-5, binds, 1.0)
            up = where(bound > 1e-3, bound, 0.0) * softens * (liftable * liftable)
            amounts.loose[row], amounts.bound[row] = loose - down + up, bound - up + down
            share = pool.shares[share].next
    tile.is_done = not (tile.is_active or tile.is_pending or some(left > 0.0))
