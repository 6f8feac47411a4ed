"""The pieces of the washes that are still open, kept from one look to the next."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pwpaint.engine.marks import CoatBatch, Floats32
from pwpaint.engine.water import coats
from pwpaint.engine.water.coats import Place
from pwpaint.engine.water.pool import Pool, Slots
from pwpaint.engine.water.tiles import DARKNESS

_WATCHED = 12
"""A change at the latest stroke, where the painter is looking, counts so many times."""
_PROBES = np.s_[..., 1::3, 1::3]
_OVERDUE = 1e-4
"""What a tick of waiting counts for, as a change of density, so that every piece has its turn."""


Row = tuple[CoatBatch, int]
"""A coat, by its batch and its number there."""


class _Seen(NamedTuple):
    tick: int
    darkness: Floats32
    touched_at: int
    coat: Row | None


class OpenPieces:
    def __init__(self, pool: Pool, placed: Callable[[CoatBatch], CoatBatch]) -> None:
        self._pool, self._placed = pool, placed
        self._known: dict[Place, _Seen] = {}
        self._looked_at = -1

    def forget(self, slots: Slots) -> None:
        """Something other than time has changed these tiles."""
        if self._known:
            for place in coats.pieces_near(self._pool, slots):
                self._known.pop(place, None)

    def now(self, most: int | None) -> list[Row]:
        """Beyond the `most`, those that time has changed least stay as they were."""
        pool, tick = self._pool, int(self._pool.boards["tick"][0])
        places = coats.pieces_near(pool, np.flatnonzero(pool.tiles["is_pending"]))
        known = self._known = {at: self._known[at] for at in places if at in self._known}
        due = [at for at in places if at not in known]
        old = [at for at in known if known[at].tick != tick]
        room = most - len(due) if most and tick != self._looked_at else 0
        is_short, self._looked_at = most and len(places) > most, tick
        if is_short and room <= 0:
            old = []
        if due or old:
            darkness = self._darkness()
            if is_short and old:
                ticks, before, touches, _ = zip(*(known[at] for at in old), strict=True)
                change = abs(darkness[*np.transpose(old)] - before).reshape(len(old), -1)
                touched = np.array(touches)
                change = change.max(axis=1) * np.where(touched == touched.max(), _WATCHED, 1)
                order = (_OVERDUE * np.array(ticks) - change).argsort()
                old = [old[index] for index in order[:room]]
            known |= {at: _Seen(tick, darkness[at].copy(), 0, None) for at in due + old}
            if found := coats.cut(pool, due + old):
                batch = self._placed(coats.coats_of(pool, found.values()))
                for row, (at, piece) in enumerate(found.items()):
                    known[at] = known[at]._replace(touched_at=piece.tick, coat=(batch, row))
        return [coat for at in places if (coat := known[at].coat)]

    def _darkness(self) -> Floats32:
        """At a few cells of each piece of the sheet."""
        pool = self._pool
        shares, amounts = np.flatnonzero(pool.shares["slot"]), pool.amounts
        held = amounts["afloat"][_PROBES][shares, pool.turns(shares)]
        held += amounts["loose"][_PROBES][shares] + amounts["bound"][_PROBES][shares]
        held *= pool.paints[pool.shares["paint"][shares], DARKNESS, None, None]
        by_slot = np.zeros((len(pool.tiles), *held.shape[1:]), np.float32)
        np.add.at(by_slot, pool.shares["slot"][shares], held)
        rows, columns = (side // 2 + 1 for side in pool.slots.shape)
        slots = np.zeros((2 * rows, 2 * columns), np.int32)
        slots[: len(pool.slots) - 1, : pool.slots.shape[1] - 1] = pool.slots[1:, 1:]
        return by_slot[slots.reshape(rows, 2, columns, 2).swapaxes(1, 2)]
