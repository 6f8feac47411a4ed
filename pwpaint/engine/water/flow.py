"""One step of the water in one tile.

`survey` reads the neighbours and decides what will cross each face. When every tile has done that,
`move` carries it out. What leaves one cell is what another gains, so paint is conserved. A face
between two tiles is closed unless both step.
"""

from typing import NamedTuple

from pwpaint.engine.maths.compile import inline, routine
from pwpaint.engine.maths.functions import blend, unit, within
from pwpaint.engine.maths.lanes import Lanes, lane, lane_numbers, least, most, some, splat, where
from pwpaint.engine.maths.memory import Planes, layout
from pwpaint.engine.water.tiles import (
    EAST,
    GRANULATION,
    NORTH,
    SIDE,
    SOUTH,
    STAINING,
    TICK_S,
    WEST,
    Arrays,
    add_share,
    amounts_at,
    cells_at,
    east_of,
    share_of,
    west_of,
)

_EVAPORATION_MM_S = 0.0013
_MATT_MM = 0.022
"""Less water than this does not stand: it sinks into the paper."""
_LAST = SIDE - 1
_TRACE = 2e-5
"""Less paint than this settles at once, so that it does not travel for ever."""

rates_at, RATES_SIZE = layout(
    stays=SIDE, from_west=SIDE, from_north=SIDE, sinks=SIDE, caught=SIDE, rises=SIDE
)
"""What the water of a tile does to any paint in a step, as shares of that paint."""


class _Way(NamedTuple):
    """What is the same for all the faces that look one way, in one step."""

    fall: Lanes
    push: Lanes
    mix: Lanes
    bias: Lanes
    """How much more of a cell may run downhill than uphill."""
    is_open: Lanes
    """1 or 0. A closed face keeps its flow for the next step."""


@inline
def _way(fall: float, strides: Lanes, longest: int) -> _Way:
    seconds, bias = strides * TICK_S, max(-0.15, min(0.15, 3 * fall))
    push, is_open = where(seconds < 0.15, 0.3, 0.42), where(strides <= longest, 1.0, 0.0)
    return _Way(splat(fall), push, 3.2 * seconds, splat(bias), is_open)


@inline
def _stepping(pool: Arrays, slot: int, longest: int) -> Planes:
    """A tile's cells if it steps now, or else blank ones."""
    return cells_at(pool.cells, slot if pool.tiles[slot].stride <= longest else 0)


@inline
def _face(
    way: _Way, here: Lanes, there: Lanes, porous: Lanes, sticks: Lanes, last: Lanes, lean: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """The flow over a face, and the shares of paint that cross it each way.

    Water runs from deep to shallow with some momentum, and a thin film hardly runs. No cell gives
    more than it has: the four limits add up to less than 1. `porous` is 0 unless both are wet.
    """
    thinner = least(here, there)
    # Water that lies in the grain does not feel the slope.
    runs = unit(7.0 * where(way.fall > 0.0, here, there) - 0.55)
    drop = here - there + way.fall * runs + lean * least(thinner, 0.3)
    upwind = where(drop > 0.0, here, there)
    upwind *= upwind
    free, stirred = upwind + sticks, upwind + 0.09
    upwind /= free * stirred
    flow = (0.72 * last + way.push * porous * drop) * (upwind * stirred)
    flow = most(least(flow, (0.24 + way.bias) * here), (way.bias - 0.24) * there)
    flow = where((abs(flow) > 1e-9) & (porous > 0.0), flow, 0.0)
    mixing = way.mix * porous * porous * thinner * (upwind * free)
    mixing = most(least(mixing, (0.24 - abs(way.bias)) * thinner - abs(flow)), 0.0)
    here, there = here + 1e-9, there + 1e-9
    per_both = way.is_open / (here * there)
    onward, back = most(flow, 0.0) + mixing, most(-flow, 0.0) + mixing
    flow = where(way.is_open > 0.0, flow, last)
    return flow, onward * (there * per_both), back * (here * per_both)


@routine
def survey(pool: Arrays, slot: int, longest: int) -> None:
    """The tiles with strides up to `longest` are those that step now."""
    board, around, stride = pool.boards[0], pool.tiles[slot].around, pool.tiles[slot].stride
    cell, east = cells_at(pool.cells, slot), cells_at(pool.cells, around[EAST])
    west, beyond = cells_at(pool.cells, around[WEST]), cells_at(pool.cells, around[SOUTH])
    outer = where(lane_numbers() == _LAST, splat(pool.tiles[around[EAST]].stride), 0.0)
    eastward = _way(board.fall_east, most(outer, stride), longest)
    southward = _way(board.fall_south, splat(stride), longest)
    above, fronts = cells_at(pool.cells, around[NORTH]).wet[_LAST], 0
    live = 0
    for row in range(SIDE):
        south, down = cell if row < _LAST else beyond, (row + 1) & _LAST
        depth, wet, pinning = cell.depth[row], cell.wet[row], cell.pinning[row]
        porous, sticks = cell.porous[row] * wet, 0.002 + 0.005 * pinning * pinning
        beside, below = east_of(wet, east.wet[row]), south.wet[down]
        wet_about, above = wet + above + below + beside + west_of(west.wet[row], wet), wet
        if not some(wet_about > 0.0):
            cell.flow_east[row] = cell.to_east[row] = cell.from_east[row] = 0.0
            cell.flow_south[row] = cell.to_south[row] = cell.from_south[row] = 0.0
            continue
        if row == _LAST:
            outer = most(splat(pool.tiles[around[SOUTH]].stride), stride)
            southward = _way(board.fall_south, outer, longest)
        live |= 1 << row
        fronts |= some((wet_about > 0.0) & (wet_about < 5.0)) << row
        cell.flow_east[row], cell.to_east[row], cell.from_east[row] = _face(
            eastward, depth, east_of(depth, east.depth[row]),
            least(porous, beside * east_of(porous, east.porous[row])),
            sticks, cell.flow_east[row], cell.lean_east[row],
        )  # fmt: skip
        cell.flow_south[row], cell.to_south[row], cell.from_south[row] = _face(
            southward, depth, south.depth[down], least(porous, below * south.porous[down]),
            sticks, cell.flow_south[row], cell.lean_south[row],
        )  # fmt: skip
    pool.tiles[slot].fronts, pool.tiles[slot].live = fronts, live
    for row in range(SIDE):
        if fronts >> row & 1:
            _creep(pool, slot, row, stride * TICK_S)


@inline
def _creep(pool: Arrays, slot: int, row: int, seconds: float) -> None:
    """A front advances where the water behind it is deeper than the paper can hold back.

    Damp or unsized paper holds little. This one rule makes drips, blooms and bleeding ink.
    """
    board, around, cell = pool.boards[0], pool.tiles[slot].around, cells_at(pool.cells, slot)
    near = water = cover = uphill = splat(0.0)
    for step in range(-1, 2):
        first = 0 if row + step < 0 else 6 if row + step > _LAST else 3
        west, east = cells_at(pool.cells, around[first]), cells_at(pool.cells, around[first + 2])
        middle, at = cells_at(pool.cells, around[first + 1]), (row + step) & _LAST
        own, sides = (1 / 6, 1 / 12) if step else (0.0, 1 / 6)
        wet, depth, covered = middle.wet[at], middle.depth[at], middle.cover[at]
        left, right = west_of(west.wet[at], wet), east_of(wet, east.wet[at])
        these = own * wet + sides * (left + right)
        near += these
        uphill += (board.fall_east * sides) * (left - right) - (board.fall_south * step) * these
        water += own * depth
        water += sides * (west_of(west.depth[at], depth) + east_of(depth, east.depth[at]))
        cover += own * covered
        cover += sides * (west_of(west.cover[at], covered) + east_of(covered, east.cover[at]))
    wet, crept, pinning = cell.wet[row], cell.crept[row], cell.pinning[row]
    slope = abs(board.fall_east) + abs(board.fall_south) + 1e-9
    steep = min(1.0, 30 * slope)  # On a slope it goes down rather than sideways, as a drip.
    head = (
        water
        / most(near, 0.1)
        * (0.6 - 0.3 * steep + near + steep * within(uphill * (2.0 / slope), 0.7))
    )
    damp = unit(cell.damp[row] * (2.5 / board.room_mm))
    need = board.hold_mm + (min(0.045, board.hold_mm) - board.hold_mm) * damp
    need = most(need * (1.0 + (pinning - 1.0) * (0.3 + 0.7 * damp)), 1.25 * _MATT_MM)
    fastest = (0.22 if seconds < 0.15 else 0.4) / (
        1.0 + (pinning * pinning - 1.0) * most(damp, board.fibres)
    )
    gain = least(fastest, most(head / need - 1.0, 0.0) * (0.4 + 0.6 * damp)) * near * cell.open[row]
    gain = where((wet > 0.0) & (crept <= 0.0), 0.0, gain)  # a brushed edge keeps its place
    cell.front[row] = least(cell.front[row] + gain + wet * most(near - 0.95, 0.0), 1.0)
    cell.rim[row] = most(1.0 - cover, 0.0) * (1.0 - 0.8 * most(crept, 0.0))


@routine
def move(pool: Arrays, slot: int, longest: int, rates: Planes) -> None:
    board, tile, cell = pool.boards[0], pool.tiles[slot], cells_at(pool.cells, slot)
    around, seconds = tile.around, tile.stride * TICK_S
    west, north = _stepping(pool, around[WEST], longest), _stepping(pool, around[NORTH], longest)
    open_east = lane_numbers() < (SIDE if pool.tiles[around[EAST]].stride <= longest else _LAST)
    open_south = SIDE if pool.tiles[around[SOUTH]].stride <= longest else _LAST
    room, soak, sieve = splat(board.room_mm), splat(board.soak_mm_s * seconds), splat(board.sieve)
    step, washable, deepest = splat(seconds), splat(1 - board.fibres), splat(0.0)
    for row in range(SIDE):
        if not tile.live >> row & 1:
            continue
        above, up, has_front = cell if row else north, (row - 1) & _LAST, tile.fronts >> row & 1
        east, wet = where(open_east, cell.flow_east[row], 0.0), cell.wet[row]
        gained = west_of(west.flow_east[row], east) - east
        gained += above.flow_south[up] - (cell.flow_south[row] if row < open_south else splat(0.0))
        leaves = west_of(west.from_east[row], cell.from_east[row]) + above.from_south[up]
        rates.stays[row] = 1.0 - (leaves + cell.to_east[row] + cell.to_south[row])
        rates.from_west[row] = west_of(west.to_east[row], cell.to_east[row])
        rates.from_north[row] = above.to_south[up]

        depth, damp = most(cell.depth[row] + gained, 0.0), cell.damp[row]
        soaked, per_mm = least(depth, least(room - damp, soak)), 1.0 / (depth + 0.01)
        drying = 1.0 + least(0.058 * per_mm, 1.2)  # a thin film dries sooner, and so does an edge
        if has_front:
            drying += 9.0 * cell.rim[row]
        depth = most(depth - soaked - _EVAPORATION_MM_S * step * drying, 0.0)
        stir = most(cell.stir[row] - step * (1 / 7), 0.0)
        dries = (wet > 0.0) & (depth < _MATT_MM) & (gained <= 0.0)
        if has_front or some(dries):
            before, wildness = wet, unit(2.5 * damp / room) + (1.0 - washable)
            wet = _turn(cell, row, where(dries, 0.0, cell.front[row]), wildness)
            stir = most(stir, wet - before)
        else:  # a front that has closed over a cell leaves no pinhole
            cell.cover[row] = most(cell.cover[row], where(cell.crept[row] > 0.0, wet, 0.0))
        cell.depth[row], cell.stir[row] = depth * wet, stir
        cell.damp[row] = least(damp + soaked + depth * (1.0 - wet), room)
        deepest = most(deepest, depth * wet)
        rates.sinks[row] = step * per_mm
        rates.caught[row] = sieve * soaked * per_mm + (1.0 - wet)
        rising = most(gained - soaked, 0.0) * per_mm + 0.3 * step * stir
        rates.rises[row] = least(rising, 0.9) * washable * wet
    tile.deepest = 0
    for column in range(SIDE):
        tile.deepest = max(tile.deepest, lane(deepest, column))
    share = tile.first_share
    while share:
        _carry(pool, slot, share, rates)
        share = pool.shares[share].next


@inline
def _turn(cell: Planes, row: int, front: Lanes, wildness: Lanes) -> Lanes:
    """Note the cells that have just been reached, or have just dried. Returns which are wet."""
    was_dry, wet = 1.0 - cell.wet[row], where(front > 0.5, 1.0, 0.0)
    further = where(front > cell.cover[row], was_dry, 0.0)
    cell.crept[row] = blend(cell.crept[row], least(0.15 + wildness, 1.0), further)
    cell.skipped[row] *= 1.0 - was_dry * wet
    cell.pending[row] = most(cell.pending[row], wet)
    cell.front[row], cell.cover[row], cell.wet[row] = front, most(front, cell.cover[row]), wet
    return wet


@inline
def _afloat_in(pool: Arrays, slot: int, paint: int) -> tuple[Planes, int, Lanes]:
    """A paint's floating amounts in a tile, the first row of the half in use, and 1 if an active
    tile has no row for it."""
    share = share_of(pool.tiles, pool.shares, slot, paint)
    lacks = splat(1.0 if slot and not share else 0.0)
    return amounts_at(pool.amounts, share).afloat, SIDE * pool.tiles[slot].turn, lacks


@routine
def _carry(pool: Arrays, slot: int, share: int, rates: Planes) -> None:
    """Move one paint with the water. A heavy one lags behind it, and settles sooner."""
    tile, cell, paint = pool.tiles[slot], cells_at(pool.cells, slot), pool.shares[share].paint
    amounts, now = amounts_at(pool.amounts, share), SIDE * tile.turn
    west, west_now, west_lacks = _afloat_in(pool, tile.around[WEST], paint)
    east, east_now, east_lacks = _afloat_in(pool, tile.around[EAST], paint)
    north, north_now, north_lacks = _afloat_in(pool, tile.around[NORTH], paint)
    south, south_now, south_lacks = _afloat_in(pool, tile.around[SOUTH], paint)
    weight, staining = pool.paints[paint, GRANULATION], pool.paints[paint, STAINING]
    mobile, sinking = splat(1 - 0.3 * weight), splat(0.0008 + 0.0018 * weight)
    liftable, live = splat(1 - 0.8 * staining), tile.live
    above, here, held = north[north_now + _LAST], amounts.afloat[now], splat(0.0)
    for row in range(SIDE):
        below = amounts.afloat[now + row + 1] if row < _LAST else south[south_now]
        if not live >> row & 1:
            amounts.afloat[SIDE - now + row], held = here, most(held, here)
            above, here = here, below
            continue
        moved = here * rates.stays[row] + above * rates.from_north[row]
        moved += below * cell.from_south[row]
        moved += west_of(west[west_now + row], here) * rates.from_west[row]
        moved += east_of(here, east[east_now + row]) * cell.from_east[row]
        afloat, loose = here + (moved - here) * mobile, amounts.loose[row]
        settling = least(sinking * rates.sinks[row] + rates.caught[row], 1.0)
        down = afloat * where(afloat > _TRACE, settling, 1.0)
        up = where(loose > 10 * _TRACE, loose, 0.0) * rates.rises[row] * liftable
        afloat = afloat - down + up
        amounts.afloat[SIDE - now + row], amounts.loose[row] = afloat, loose - up + down
        above, here, held = here, below, most(held, afloat)
    sides = where(lane_numbers() == 0, west_lacks, where(lane_numbers() == _LAST, east_lacks, 0.0))
    ends = (
        north_lacks * amounts.afloat[SIDE - now] + south_lacks * amounts.afloat[SIDE - now + _LAST]
    )
    tile.is_shared_out &= not some(held * sides + ends > 0.0)


@routine
def share_out(pool: Arrays, slot: int) -> bool:
    """Give the neighbours a row for each paint that may cross to them, if there are rows enough."""
    board, tile = pool.boards[0], pool.tiles[slot]
    share, now = 0 if tile.is_shared_out else tile.first_share, SIDE * tile.turn
    while share:
        paint, afloat = pool.shares[share].paint, amounts_at(pool.amounts, share).afloat
        for side in range(NORTH, SOUTH + 1, 2):
            other = tile.around[side]
            if other and not share_of(pool.tiles, pool.shares, other, paint):
                along = afloat[now + (_LAST if side == SOUTH else 0)]
                if side in (WEST, EAST):
                    for row in range(SIDE):
                        along = most(along, afloat[now + row])
                    along = where(lane_numbers() == (_LAST if side == EAST else 0), along, 0.0)
                if some(along > 0.0):
                    if not board.free_shares:
                        return False
                    add_share(board, pool.tiles, pool.shares, other, paint)
        share = pool.shares[share].next
    tile.is_shared_out = 1
    return True
