"""The tiles that are wet or damp, in arrays that kernels can take, and the paint of dry ones."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine.marks import Floats32, Records
from pwpaint.engine.maths.compile import kernel
from pwpaint.engine.maths.lanes import floats, lane_numbers, least, most, splat
from pwpaint.engine.maths.memory import aligned
from pwpaint.engine.maths.noise import noise
from pwpaint.engine.water import tiles
from pwpaint.engine.water.lobes import lobes
from pwpaint.engine.water.tiles import MARGIN, SIDE, Arrays

Slots = NDArray[np.intp]
Barrier = Callable[[NDArray[np.float64], NDArray[np.float64]], NDArray[np.floating]]
"""Takes x and y in mm, and says how open each place is to water, from 0 to 1."""


_REGION = 8
"""Dry tiles are kept in squares of so many a side. A square is replaced, never changed."""
_DRY = np.dtype(
    [*[(name, "i4") for name in ("row", "column", "paint")], ("amount", "f4", (SIDE, SIDE))]
)
_CHANGING = "boards", "slots", "tiles", "cells", "shares", "amounts"


class Pool:
    def __init__(self, boards: Records, shape: tuple[int, int]) -> None:
        self.boards = boards
        self.slots = np.zeros((shape[0] + 2, shape[1] + 2), np.int32)
        self.paints = np.zeros((0, tiles.PAINT_SIZE), np.float32)
        self._dry: dict[int, Records] = {}
        self._is_lent = False
        self._empty()

    def _empty(self) -> None:
        self.tiles, self.cells = np.zeros(1, tiles.TILE), np.zeros(1, tiles.CELLS)
        self.shares, self.amounts = np.zeros(1, tiles.SHARE), np.zeros(1, tiles.AMOUNTS)
        self.boards["free_share"] = self.boards["free_shares"] = 0

    @property
    def is_empty(self) -> bool:
        return len(self.tiles) == 1

    def save(self) -> dict[str, Records]:
        """Arrays that will never be written again: the pool copies them when it is next opened."""
        self._is_lent = True
        saved = {name: getattr(self, name) for name in (() if self.is_empty else _CHANGING)}
        return (
            saved | {"paints": self.paints} | {f"dry {key}": one for key, one in self._dry.items()}
        )

    def restore(self, saved: Mapping[str, Records]) -> None:
        """Only a new pool takes up what was saved."""
        self._is_lent = True
        for name, array in saved.items():
            if name.startswith("dry "):
                self._dry[int(name[4:])] = array
            else:
                setattr(self, name, array)

    def open(self) -> None:
        """Call this before changing anything."""
        if self._is_lent:
            self._is_lent = False
            for name in _CHANGING:
                setattr(self, name, _longer(getattr(self, name), 0))

    @property
    def arrays(self) -> Arrays:
        cells = self.cells.view(np.float32).reshape(len(self.cells), -1)
        amounts = self.amounts.view(np.float32).reshape(len(self.amounts), -1)
        return Arrays(self.boards, self.slots, self.tiles, cells, self.shares, amounts, self.paints)

    @property
    def used(self) -> Slots:
        return np.flatnonzero(self.tiles["used"])

    def around(self, slots: Slots) -> NDArray[np.int32]:
        """The slots of the 3×3 tiles about each."""
        steps = np.arange(3)
        rows, columns = self.tiles["row"][slots], self.tiles["column"][slots]
        return self.slots[rows[:, None, None] + steps[:, None], columns[:, None, None] + steps]

    def with_neighbours(self, slots: Slots) -> Slots:
        found = np.unique(self.around(slots))
        return found[found > 0].astype(np.intp)

    def places_mm(self, slots: Slots) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The centres of the tiles' cells."""
        steps, pitch_mm = np.arange(SIDE) + (0.5 - MARGIN), float(self.boards["pitch_mm"][0])
        x = (SIDE * self.tiles["column"][slots, None, None] + steps) * pitch_mm
        y = (SIDE * self.tiles["row"][slots, None, None] + steps[:, None]) * pitch_mm
        x, y = np.broadcast_arrays(x, y)
        return x, y

    def number_of(self, paint: Floats32) -> int:
        known = np.flatnonzero((self.paints == paint).all(axis=1))
        if len(known):
            return int(known[0])
        self.paints = np.vstack([self.paints, paint])
        return len(self.paints) - 1

    def knows(self, rows: Slots, columns: Slots) -> NDArray[np.bool_]:
        """Which of these tiles have water or paint."""
        known = self.slots[1:-1, 1:-1] > 0
        for key in self._dry.keys() & _regions(rows, columns).tolist():
            known[self._dry[key]["row"], self._dry[key]["column"]] = True
        return known[rows, columns]

    def fetch(self, rows: Slots, columns: Slots, barrier: Barrier | None) -> Slots:
        """The slots of these tiles, each named once. Dry ones are brought in, with their paint."""
        absent = self.slots[rows + 1, columns + 1] == 0
        if count := int(absent.sum()):
            if (lacking := count + 1 + len(self.used) - len(self.tiles)) > 0:
                more = max(lacking, min(len(self.tiles) // 4 + 8, self.slots.size // 16))
                self.tiles, self.cells = _longer(self.tiles, more), _longer(self.cells, more)
            new = np.flatnonzero(self.tiles["used"] == 0)[1 : count + 1]
            self.slots[rows[absent] + 1, columns[absent] + 1] = new
            self.tiles["row"][new], self.tiles["column"][new] = rows[absent], columns[absent]
            self.tiles["used"][new], self.tiles["touched_at"][new] = 1, self.boards["tick"]
            _lay_paper(self.boards, self.tiles, self.arrays.cells, new)
            if barrier:
                self.cells["open"][new] = barrier(*self.places_mm(new))
            for key in self._dry.keys() & _regions(rows[absent], columns[absent]).tolist():
                self._bring_in(key)
        return self.slots[rows + 1, columns + 1].astype(np.intp)

    def _bring_in(self, key: int) -> None:
        stored = self._dry[key]
        owners = self.slots[stored["row"] + 1, stored["column"] + 1]
        if (wanted := owners > 0).any():
            shares = self.shares_for(owners[wanted], stored["paint"][wanted])
            self.amounts["bound"][shares] = self.amounts["shown"][shares] = stored["amount"][wanted]
            self._dry[key] = stored[~wanted]
            if wanted.all():
                del self._dry[key]

    def reserve_shares(self, count: int) -> None:
        board, first = self.boards[0], len(self.shares)
        if (lacking := count - int(board["free_shares"])) > 0:
            more = max(lacking, first // 4 + 32)
            self.shares, self.amounts = _longer(self.shares, more), _longer(self.amounts, more)
            self._free(np.arange(first, first + more))

    def _free(self, shares: Slots) -> None:
        if len(shares):
            board = self.boards[0]
            self.shares["slot"][shares] = 0
            self.shares["next"][shares] = np.append(shares[1:], board["free_share"])
            board["free_share"], board["free_shares"] = (
                shares[0],
                board["free_shares"] + len(shares),
            )

    def shares_for(self, slots: Slots, paints: NDArray[np.integer] | int) -> Slots:
        """The row of a paint in each tile. It is made if there is none."""
        self.reserve_shares(len(slots))
        found = np.full(len(slots), paints, np.intp)
        _find_shares(self.boards, self.tiles, self.shares, slots.astype(np.intp), found)
        return found

    def shares_in(self, slots: Slots) -> tuple[Slots, Slots]:
        """All the tiles' rows, and for each its tile's place in `slots`."""
        places = np.full(len(self.tiles), -1)
        places[slots] = np.arange(len(slots))
        shares = np.flatnonzero(places[self.shares["slot"]] >= 0)
        return shares, places[self.shares["slot"][shares]]

    def turns(self, shares: Slots) -> NDArray[np.int32]:
        """Which half of `afloat` is in use."""
        return self.tiles["turn"][self.shares["slot"][shares]]

    def totals(self, shares: Slots) -> Floats32:
        amounts = self.amounts
        afloat = amounts["afloat"][shares, self.turns(shares)]
        return afloat + amounts["loose"][shares] + amounts["bound"][shares]

    def put_away(self, slots: Slots) -> None:
        """Keep only the paint of tiles that are dry through."""
        if not len(slots):
            return
        shares, _ = self.shares_in(slots)
        shares = shares[self.shares["rank"][shares].argsort()]
        stored, owners = np.empty(len(shares), _DRY), self.tiles[self.shares["slot"][shares]]
        stored["row"], stored["column"] = owners["row"], owners["column"]
        stored["paint"], stored["amount"] = self.shares["paint"][shares], self.totals(shares)
        stored = stored[stored["amount"].any(axis=(1, 2))]
        keys = _regions(stored["row"], stored["column"])
        for key in np.unique(keys).tolist():
            both = np.concatenate([self._dry.get(key, stored[:0]), stored[keys == key]])
            self._dry[key] = both[np.lexsort((both["column"], both["row"]))]
        self.slots[self.tiles["row"][slots] + 1, self.tiles["column"][slots] + 1] = 0
        self.arrays.amounts[shares] = self.arrays.cells[slots] = 0
        self.tiles[slots] = np.zeros(1, tiles.TILE)
        self._free(shares)
        if not self.tiles["used"].any():
            self._empty()


def _regions(rows: NDArray[np.integer], columns: NDArray[np.integer]) -> NDArray[np.integer]:
    return rows // _REGION * 1000 + columns // _REGION


def _longer(rows: Records, more: int) -> Records:
    """A copy with blank rows added."""
    longer = aligned(np.zeros, (len(rows) + more) * rows[:1].nbytes)
    longer[: rows.nbytes] = rows.reshape(-1).view(np.uint8)
    return longer.view(rows.dtype).reshape(-1, *rows.shape[1:])


@kernel
def _find_shares(
    boards: Records, pooled: Records, shares: Records, slots: Slots, paints: Slots
) -> None:
    """Replace each paint by its row."""
    for index in range(len(slots)):
        slot, paint = slots[index], paints[index]
        paints[index] = tiles.share_of(pooled, shares, slot, paint)
        if not paints[index]:
            paints[index] = tiles.add_share(boards[0], pooled, shares, slot, paint)


@kernel
def _lay_paper(boards: Records, pooled: Records, cells: Floats32, slots: Slots) -> None:
    """Paper lets water through unevenly, and cockles. Slow currents wander over it."""
    seed, fibres = boards[0].seed, boards[0].fibres
    for slot in slots:
        cell = tiles.cells_at(cells, slot)
        x = floats(lane_numbers() + SIDE * pooled[slot].column)
        for row in range(SIDE):
            y = splat(SIDE * pooled[slot].row + row)
            u, v = 0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x
            porous = 0.16 * noise(u / 11, v / 11, seed) + 0.2 * noise(x / 4.3, y / 4.3, seed + 1)
            porous += 0.14 * noise(v / 1.9, u / 1.9, seed + 2)
            cell.porous[row] = least(most(0.6 + porous, 0.07), 1.0)
            bulges = lobes(x, y, 15.0, seed + 3) + lobes(x, y, 6.3, seed + 4)
            bulges = bulges * (1 - 0.6 * fibres) + 0.22 * noise(u / 37, v / 37, seed + 5)
            cell.pinning[row] = least(most(1.0 - 0.62 * bulges + fibres * porous, 0.45), 3.0)
            east = south = splat(0.0)
            for octave in range(3):
                size, height, swirl = _SWELLS[octave]
                at_x, at_y = x / size, y / size
                level = noise(at_x, at_y, seed + 6 + octave)
                slope_x = noise(at_x + 1 / size, at_y, seed + 6 + octave) - level
                slope_y = noise(at_x, at_y + 1 / size, seed + 6 + octave) - level
                east += height * slope_x + swirl * slope_y
                south += height * slope_y - swirl * slope_x
            cell.lean_east[row], cell.lean_south[row], cell.open[row] = east, south, 1.0


_SWELLS = ((95.0, 0.26, 0.42), (37.0, 0.08, 0.16), (13.0, 0.02, 0.045))
"""The sizes of the paper's swells in cells, how high they are, and how water circles them."""
