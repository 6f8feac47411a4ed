"""The simulator's dealings with flowing water: its clock, its slope and each layer's washes."""

from functools import partial
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pwpaint import events
from pwpaint.engine import marks
from pwpaint.engine.marks import CoatBatch, Record
from pwpaint.engine.rasterise.shields import shielded
from pwpaint.engine.simulate import tanks
from pwpaint.engine.simulate.brush import HeldBrush
from pwpaint.engine.simulate.buffer import CoatBuffer
from pwpaint.engine.simulate.masks import Masks
from pwpaint.engine.simulate.savepoints import Savepoint, parts_of, prefixed
from pwpaint.engine.water.dam import Dam
from pwpaint.engine.water.touch import Charge
from pwpaint.engine.water.water import Water


class Provisional(NamedTuple):
    """Coats that later events will replace. A batch that is still of use is the same object."""

    batches: list[CoatBatch]
    numbers: NDArray[np.int64]
    """Which of their coats, counted through them all, are laid, and in what order."""


class Flowing:
    """A layer has no water until a flowing brush is used on it. Its coats go into the buffer."""

    def __init__(self, canvas: events.Canvas, buffer: CoatBuffer) -> None:
        self._canvas, self._buffer = canvas, buffer
        self.waters: dict[int, Water] = {}
        """By the numbers of their layers, in rising order."""
        self._tilt = events.Tilt(degrees=0)
        self._masks = Masks(canvas)
        self._clock_ns = 0
        """Whole numbers add up to the same time however a wait is split."""

    @property
    def is_flowing(self) -> bool:
        return any(water.is_flowing for water in self.waters.values())

    def tilt(self, tilt: events.Tilt) -> None:
        self._tilt = tilt
        for water in self.waters.values():
            water.tilt(tilt)

    def hold_back(self, masks: Masks) -> None:
        """No water may be flowing, since its coats carry the masks of the time when they end."""
        self._masks = masks
        for water in self.waters.values():
            water.hold_back(self._dam)

    @property
    def _dam(self) -> Dam | None:
        return None if self._masks.is_empty else Dam(self._masks.openness, self._masks.is_feathered)

    def _placed(self, batch: CoatBatch, layer: int) -> CoatBatch:
        """Coats of water, on their layer and under the masks."""
        batch.coats["layer"] = layer
        if not (dam := self._dam):
            return batch
        boxes = batch.coats[["left", "top", "right", "bottom"]].tolist()
        return shielded(dam.tuck_under(batch), [self._masks.shield_in(box) for box in boxes])

    def wait(self, seconds: float) -> None:
        self._clock_ns += round(seconds * 1e9)
        for layer, water in self.waters.items():
            water.run_to(self._clock_ns)
            self._collect(layer)

    def run_ahead(self, seconds: float) -> None:
        for water in self.waters.values():
            water.run_to(self._clock_ns + round(seconds * 1e9))

    def end_coat(self, brush: HeldBrush, layer: int, seconds: float, clock_s: float) -> None:
        """The buffer's last coat is complete. It has taken so many seconds, until `clock_s`.

        Its water lands after those, so that it is seen to spread from the start.
        """
        water, strength = self.waters.get(layer), float(brush.tuft[tanks.RESERVOIR, tanks.PIGMENT])
        if not brush.flows:
            if water and not brush.masks and (share := _share_hidden(brush.coat[0], strength)):
                water.wipe(self._buffer.view(), share)
            self.wait(seconds)
            return
        batch = self._buffer.pop()
        self.wait(seconds)
        water = water or self._begin_water(layer)
        strikes = water.paint(batch, Charge(brush.paints_held(), strength, brush.event.water))
        self._collect(layer)
        if strikes:
            batch.coats["clock_s"] = clock_s
            self._buffer.append(batch)

    def _begin_water(self, layer: int) -> Water:
        water = Water(self._canvas, self._clock_ns, partial(self._placed, layer=layer))
        water.tilt(self._tilt)
        water.hold_back(self._dam)
        self.waters = dict(sorted({**self.waters, layer: water}.items()))
        return water

    def _collect(self, layer: int) -> None:
        for batch in self.waters[layer].take():
            self._buffer.append(batch)

    def provisional(self, most: int | None = None) -> Provisional:
        coats = [coat for water in self.waters.values() for coat in water.provisional(most)]
        batches = {id(batch): batch for batch, _ in coats}
        starts = accumulate((len(batch.coats) for batch in batches.values()), initial=0)
        firsts = dict(zip(batches, starts, strict=False))
        numbers = [firsts[id(batch)] + row for batch, row in coats]
        return Provisional(list(batches.values()), np.array(numbers, np.int64))

    def save(self) -> Savepoint:
        saved: Savepoint = {
            "board clock": np.array(divmod(self._clock_ns, 10**9)),
            "board tilt": np.array([self._tilt.degrees, self._tilt.direction], float),
        }
        for layer, water in self.waters.items():
            saved |= prefixed(layer, water.save())
        return saved

    def restore(self, saved: Savepoint, masks: Masks) -> None:
        parts, self._masks = parts_of(saved), masks
        board = parts.pop("board")
        (seconds, ns), (degrees, direction) = board["clock"].tolist(), board["tilt"].tolist()
        self._clock_ns = seconds * 10**9 + ns
        self._tilt, self.waters = events.Tilt(degrees=degrees, direction=direction), {}
        for layer, washes in parts.items():
            self._begin_water(int(layer)).restore(washes)


def _share_hidden(coat: Record, strength: float) -> float:
    """How much of the watercolour under another medium's coat can no longer be seen, or lifted."""
    if coat["action"] == marks.ERASE:
        return 1.0
    solid = min(strength, 1.0) * min(strength, 1.0)
    return float(coat["body"]) * solid * solid if coat["action"] == marks.BRUSH else 0.0
