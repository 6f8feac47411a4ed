"""`Water`: all the washes of one layer."""

import itertools
import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from numpy.typing import NDArray

from pwpaint import events
from pwpaint.engine.marks import CoatBatch, Floats32, Records
from pwpaint.engine.maths.functions import sine_of_any
from pwpaint.engine.water import coats, pace, prints, strikes, tiles, touch
from pwpaint.engine.water.dam import Dam
from pwpaint.engine.water.open_pieces import OpenPieces, Row
from pwpaint.engine.water.pool import Barrier, Pool, Slots
from pwpaint.engine.water.tiles import MARGIN, SIDE, TICK_S
from pwpaint.progress import check, report

_FINEST_PITCH_MM = 0.5
_MOST_CELLS = 2**21
_STEPS_A_REPORT = 4
_USUAL_TICKS = 100 / TICK_S
"""A guess at how much longer water will last, for as long as it has not begun to fall."""
_TICK_NS = round(TICK_S * 1e9)
_EARLY_NS = 123_457
"""Ticks fall a little before round times, so that the rounding of a split wait cannot move one."""


class Water:
    """Times are those of the document's clock, in whole nanoseconds. Each batch that it makes
    is first `placed` on its layer."""

    def __init__(
        self, canvas: events.Canvas, clock_ns: int, placed: Callable[[CoatBatch], CoatBatch]
    ) -> None:
        surface, area_mm2 = canvas.surface, canvas.width_mm * canvas.height_mm
        assert surface is not None
        fitting_mm = math.ceil(16 * math.sqrt(area_mm2 / _MOST_CELLS)) / 16
        self._pitch_mm = max(_FINEST_PITCH_MM, fitting_mm)
        self._shape = (
            math.ceil((canvas.height_mm / self._pitch_mm + 2 * MARGIN) / SIDE),
            math.ceil((canvas.width_mm / self._pitch_mm + 2 * MARGIN) / SIDE),
        )
        self._drinks = surface.absorbency * surface.absorbency
        boards = np.zeros(1, tiles.BOARD)
        boards["pitch_mm"], boards["seed"] = self._pitch_mm, canvas.seed % 2**20 * 32 + 2**26
        boards["hold_mm"] = 0.026 + 0.6 * surface.sizing * surface.sizing
        boards["soak_mm_s"], boards["room_mm"] = 0.001 + 0.06 * self._drinks, 0.028
        boards["sieve"], boards["fibres"] = 4.3 * self._drinks, surface.fibres
        boards["tick"] = _tick_at(clock_ns)
        self._pool = Pool(boards, self._shape)
        self._barrier: Barrier | None = None
        self._finished: list[CoatBatch] = []
        self._placed, self._open = placed, OpenPieces(self._pool, placed)

    def save(self) -> dict[str, Records]:
        """All but the slope and the barrier, as arrays that will never be written again."""
        return self._pool.save()

    def restore(self, saved: Mapping[str, Records]) -> None:
        """New water takes up what was saved at its own time."""
        self._pool.restore(saved)

    @property
    def is_flowing(self) -> bool:
        return bool(self._pool.tiles["is_pending"].any())

    def tilt(self, tilt: events.Tilt) -> None:
        fall = 0.1 * sine_of_any(tilt.degrees)
        east = np.float32(fall * sine_of_any(tilt.direction))
        south = np.float32(-fall * sine_of_any(90 - tilt.direction))
        if self._pool.boards[["fall_east", "fall_south"]][0].item() != (east, south):
            self._pool.open()
            self._pool.boards["fall_east"], self._pool.boards["fall_south"] = east, south

    def hold_back(self, dam: Dam | None) -> None:
        """From now on water neither lands nor creeps where the dam is closed."""
        barrier = partial(dam.is_open, self._pitch_mm) if dam else None
        pool, self._barrier, slots = self._pool, barrier, self._pool.used
        is_open = barrier(*pool.places_mm(slots)) if barrier and len(slots) else 1
        if (pool.cells["open"][slots] != np.asarray(is_open, np.float32)).any():
            pool.open()
            pool.cells["open"][slots] = is_open

    def run_to(self, clock_ns: int) -> None:
        """A time that it has passed changes nothing."""
        pool, until = self._pool, _tick_at(clock_ns)
        if until <= pool.boards["tick"][0]:
            return
        pool.open()
        on_step = self._gauge(until)
        while not pool.is_empty:
            match pace.run(pool.arrays, until, on_step):
                case pace.ARRIVED:
                    return
                case pace.NEEDS_TILES:
                    self._fetch_reached()
                case pace.NEEDS_SHARES:
                    pool.reserve_shares(1)
                case pace.NEEDS_TIDYING:
                    self._close(np.flatnonzero(pool.tiles["is_due"]))
                    pool.tiles["is_due"] = 0
                    pool.put_away(np.flatnonzero(pool.tiles["is_done"]))
        pool.boards["tick"] = until

    def _gauge(self, until: int) -> Callable[[], None]:
        """The work is over when the time is, or the water, which goes at about an even rate."""
        pool, steps = self._pool, itertools.count(1)
        first, most_mm = int(pool.boards["tick"][0]), 1e-9

        def on_step() -> None:
            nonlocal most_mm
            if next(steps) % _STEPS_A_REPORT:
                return check()
            left_mm = float(pool.tiles["deepest"][pool.used].sum())
            most_mm, ticks = max(most_mm, left_mm), int(pool.boards["tick"][0]) - first
            return report(
                max(ticks / min(until - first, ticks + _USUAL_TICKS), 1 - left_mm / most_mm)
            )

        return on_step

    def _fetch_reached(self) -> None:
        pool = self._pool
        slots, sides = np.nonzero(pool.tiles["reaches"][:, None] >> np.arange(9) & 1)
        rows, columns = pool.tiles["row"][slots], pool.tiles["column"][slots]
        reached = np.zeros(pool.slots.shape, bool)
        reached[rows + sides // 3, columns + sides % 3] = True
        rows, columns = np.nonzero((reached & (pool.slots == 0))[1:-1, 1:-1])
        pool.fetch(rows, columns, self._barrier)

    def _fetch(self, found: prints.Print) -> Slots:
        """The tiles that a brush is about to change."""
        slots = self._pool.fetch(found.rows, found.columns, self._barrier)
        self._pool.tiles["is_shared_out"][slots] = 0
        self._open.forget(slots)
        return slots

    def _close(self, slots: Slots) -> None:
        if len(slots):
            self._open.forget(self._pool.with_neighbours(slots))
            if batch := coats.close(self._pool, slots):
                self._finished.append(self._placed(batch))

    def paint(self, batch: CoatBatch, charge: touch.Charge) -> bool:
        """Take the water of the batch's last coat, and leave in that coat only what strikes.

        Returns whether any does.
        """
        coat, pool = batch.coats[-1], self._pool
        marks = batch.marks[coat["first_mark"] :][: coat["marks"]]
        paints = batch.paints[coat["first_paint"] :][: coat["stations"] * coat["tanks"]]
        strikes.recolour(coat, paints, charge)
        found = prints.print_of(batch, self._pitch_mm, self._shape)
        if found is None or (coat["outlines"] and found.is_fine):
            return bool(coat["outlines"])
        pool.open()
        slots = self._fetch(found)
        dried = (pool.cells["pending"][slots] > pool.cells["wet"][slots]) & (found.depth > -1)
        self._close(pool.with_neighbours(slots[dried.any(axis=(1, 2))]))
        marks["contact"] -= np.float32(1.6 * max(0.0, 0.4 - charge.water))
        shares = np.zeros(1, np.float32)
        if len(marks):
            shares = strikes.strikes_of(pool, marks, charge, self._drinks)
        touched = touch.touch_of(coat, marks, found, pool.boards[0])
        touch.wet(pool, slots, coat, charge, touched, found.of_marks(shares))
        pooled, wet = pool.tiles, pool.cells["wet"][slots]
        pooled["touched_at"][slots], pooled["reaches"][slots] = pool.boards["tick"], _reaches(wet)
        pooled["pace_mm"][slots] = pooled["deepest"][slots] = pool.cells["depth"][slots].max(
            axis=(1, 2)
        )
        pooled["is_pending"][slots] |= wet.any(axis=(1, 2))
        if not shares.any() or charge.concentration < 1e-6:
            return False
        strikes.thin_marks(coat, marks, shares, self._drinks)
        return True

    def wipe(self, batch: CoatBatch, share: float) -> None:
        """The batch's last coat, which does not flow, removes or hides a share of what it meets."""
        coat, pool = batch.coats[-1], self._pool
        if found := prints.print_of(batch, self._pitch_mm, self._shape, pool.knows):
            pool.open()
            marks = batch.marks[coat["first_mark"] :][: coat["marks"]]
            touched = touch.touch_of(coat, marks, found, pool.boards[0])
            touch.wipe(pool, self._fetch(found), touched, share)

    def take(self) -> list[CoatBatch]:
        """Hand over the coats that have been finished since the last call."""
        finished, self._finished = self._finished, []
        return finished

    def provisional(self, most: int | None = None) -> list[Row]:
        """All that has not been taken. A piece whose cells have not changed has the same bytes.

        If only the `most` changed are wanted, so may others.
        """
        closed = [(batch, row) for batch in self._finished for row in range(len(batch.coats))]
        return closed + self._open.now(most)

    def wetness(self, x_mm: NDArray[np.floating], y_mm: NDArray[np.floating]) -> Floats32:
        """From 0 to 1, at places on the sheet. Paper that is only damp has up to a half."""
        pool = self._pool
        x = np.minimum(x_mm / self._pitch_mm + MARGIN, SIDE * self._shape[1] - 1).astype(int)
        y = np.minimum(y_mm / self._pitch_mm + MARGIN, SIDE * self._shape[0] - 1).astype(int)
        at = pool.slots[y // SIDE + 1, x // SIDE + 1], y % SIDE, x % SIDE
        damp = pool.cells["damp"][at] / (2 * pool.boards["room_mm"][0])
        return np.maximum(pool.cells["wet"][at], damp)


def _tick_at(clock_ns: int) -> int:
    return (clock_ns + _EARLY_NS) // _TICK_NS


def _reaches(wet: Floats32) -> NDArray[np.integer]:
    thirds = np.s_[: pace.NEAR], np.s_[:], np.s_[-pace.NEAR :]
    near = [wet[:, thirds[side // 3], thirds[side % 3]].any(axis=(1, 2)) for side in range(9)]
    return (np.array(near).T << np.arange(9)).sum(axis=1)
