"""What is kept for a tile of 16×16 cells. A row of cells is one `Lanes`."""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

from pwpaint.engine.marks import BANDS, Floats32, Record, Records, record
from pwpaint.engine.maths.compile import inline
from pwpaint.engine.maths.lanes import LANES, WIDTH, shuffle
from pwpaint.engine.maths.memory import layout

TICK_S = 0.025
SIDE = WIDTH
MARGIN = 6
"""The grid begins so many cells outside the sheet, so that a wash can run off its edge."""

_CELL_PLANES = (
    "depth", "damp", "wet", "stir",
    "flow_east", "flow_south", "to_east", "from_east", "to_south", "from_south",
    "front", "cover", "rim", "crept", "skipped", "pending", "dry_s", "seam", "softened",
    "porous", "pinning", "lean_east", "lean_south", "open",
)  # fmt: skip
cells_at, CELLS_SIZE = layout(**dict.fromkeys(_CELL_PLANES, SIDE))
"""`depth` is standing water and `damp` the water in the paper, in mm. `wet` is 0 or 1, and `stir`
is 1 where water has just come. `flow` crosses a cell's face in a step; `to` and `from` are the
shares of floating paint that cross it.

`front` is how far water has come into a cell. `cover`, the most that it has been, is the wash's
outline: it passes 0.5 at the edge and runs from 0 to 1 over two cells. `rim` is how near that edge
is. `crept` is 1 where water found its own edge, and negative where a brush left one on damp paper.
`skipped` is how much of the grain a dry brush missed. A `pending` cell has changed since its last
coat, and has been dry for `dry_s`. A `seam` is where a coat ended inside a wash. Clear water has
`softened` a share of the older paint, which loses its edges even if it stays in the cell.

The paper sets `porous`, `pinning` and `lean`, and a barrier sets `open`.
"""
CELLS = np.dtype([(name, "f4", (SIDE, SIDE)) for name in _CELL_PLANES])

amounts_at, AMOUNTS_SIZE = layout(afloat=2 * SIDE, loose=SIDE, bound=SIDE, shown=SIDE)
"""One paint in one tile, in coats. It floats, lies `loose` on damp paper, or has dried and is
`bound`. Finished coats have `shown` so much of the three. `afloat` has two halves, used in turn."""
AMOUNTS = np.dtype(
    [("afloat", "f4", (2, SIDE, SIDE))]
    + [(name, "f4", (SIDE, SIDE)) for name in ("loose", "bound", "shown")]
)

TILE = record(
    i8="touched_at",
    i4="used row column first_share turn reaches will_reach live fronts stride "
    "is_active is_pending is_due is_done is_shared_out",
    f4="deepest pace_mm",
    **{"(9,)i4": "around"},
)
"""`around` has the slots of the active tiles among the 3×3 about it, and `reaches` a bit for each
of those nine that its water is near. `live` has a bit for each row that water is in or beside, and
`fronts` for each where wet meets dry.

It steps once in `stride` ticks, which goes by `pace_mm`, its `deepest` water at the last review. It
`is_due` for a coat when its wash has dried, and `is_done` when it can leave the pool. It
`is_shared_out` while those beside it are known to have a row for each paint that may cross to them.
"""
NORTH, WEST, HERE, EAST, SOUTH = 1, 3, 4, 5, 7

SHARE = record(i4="slot paint next rank")
"""Whose a row of amounts is. A tile's rows, like the free ones, are a chain that ends in 0.
`rank` counts from that end."""

GRANULATION, STAINING, DARKNESS = range(BANDS, BANDS + 3)
PAINT_SIZE = BANDS + 3
"""A paint is the density of one coat in each band, and then those three."""

BOARD = record(
    i8="tick free_share free_shares seed",
    f4="pitch_mm fall_east fall_south hold_mm soak_mm_s room_mm sieve fibres",
)
"""The sheet and its slope. A dry edge holds back `hold_mm` of water. The paper drinks `soak_mm_s`
until it has `room_mm`, and the water takes `sieve` times its share of paint in with it."""


class Arrays(NamedTuple):
    """The pool as kernels see it. Slot 0 and share 0 are blank, and stand for what is absent."""

    boards: Records
    slots: NDArray[np.int32]
    """The slot of each tile of the sheet, with a border of 0."""
    tiles: Records
    cells: Floats32
    shares: Records
    amounts: Floats32
    paints: Floats32


@inline
def share_of(tiles: Records, shares: Records, slot: int, paint: int) -> int:
    share = tiles[slot].first_share
    while share and shares[share].paint != paint:
        share = shares[share].next
    return share


@inline
def add_share(board: Record, tiles: Records, shares: Records, slot: int, paint: int) -> int:
    """Take a free row, which is blank, for a paint that is new to a tile."""
    share = board.free_share
    board.free_share, board.free_shares = shares[share].next, board.free_shares - 1
    shares[share].slot, shares[share].paint = slot, paint
    shares[share].rank = shares[tiles[slot].first_share].rank + 1
    shares[share].next, tiles[slot].first_share = tiles[slot].first_share, share
    return share


def _sliding(start: int) -> Any:
    def slide(_: Any, left: Any, right: Any) -> Any:
        order = list(range(start, start + WIDTH))
        return LANES(LANES, LANES), lambda _, B, __, rows: shuffle(B, rows[0], rows[1], order)

    return intrinsic(slide)


west_of = _sliding(WIDTH - 1)
"""Each cell's western neighbour, given the row of the tile to the west and then its own."""
east_of = _sliding(1)
"""Each cell's eastern neighbour, given its own row and then that of the tile to the east."""
