"""What the simulator hands to the rasteriser: coats of paint, in millimetres.

A coat is one stroke or fill. A stroke is a chain of marks, each a pose of the footprint. Its paint
is sampled apart from them, at stations evenly spaced along the path, with one row for each of the
brush's tanks.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pwpaint.events import Traits

Record: TypeAlias = Any
"""One element of a structured array, as a kernel sees it."""
Records: TypeAlias = NDArray[Any]
Floats32: TypeAlias = NDArray[np.float32]
Box: TypeAlias = tuple[float, float, float, float]
"""Left, top, right and bottom, in mm."""

BANDS = 18
BRUSH, WASH, SPRAY, ERASE, DRAW, SCRAPE = range(6)
WATER = -1
"""The action of a coat that no brush laid: a piece of a flowing wash."""
ACTIONS = {
    "brush": BRUSH,
    "wash": WASH,
    "spray": SPRAY,
    "erase": ERASE,
    "draw": DRAW,
    "scrape": SCRAPE,
}
TRAITS = [name for name in Traits.__struct_fields__ if name not in ("action", "tip")]

PAINT_COLUMNS = 2 * BANDS + 1
"""A row of paint: K and S of one coat as this medium lays it, then the tank's relative volume."""
OPEN_SHARE = 0.4
"""Paint stays fully wet for this share of its drying time, then sets at an even rate."""
MATT = 0.04
"""The gloss of combed paint is kept negative, which tells the lamp, and so is at least this."""


def bleed_reach_mm(bleed: float, radius_mm: float) -> float:
    """How far outside its footprint a wash can spread on wet paper."""
    return bleed * min(1.4 + 0.8 * radius_mm, 14.0)


def record(**kinds: str) -> np.dtype[Any]:
    """A structured dtype. Each keyword is a numpy type, and its value names the fields.

    Padding at its end is a field too, since numpy copies nothing else.
    """
    fields = [(name, kind) for kind in kinds for name in kinds[kind].split()]
    is_padded = np.dtype(fields, align=True).itemsize == np.dtype(fields).itemsize + 4
    return np.dtype(fields + [("padding", "i4")] * is_padded, align=True)


COAT = record(
    f8="clock_s",
    i8="first_mark first_paint first_outline first_field shield_key",
    i4="action seed marks firm_marks stations tanks abreast skins outlines evenodd fields "
    "trails combed clean mirrored shields layer",
    f4=" ".join([
        "left top right bottom size_mm spacing_mm fringe_mm bleed_mm",
        "point narrow bow laid rest_x rest_y travel_mm fray_mm end_mm peak", *TRAITS,
    ]),
)  # fmt: skip
"""Only the first `firm_marks` are final: the rest of a stroke under way may still move.

The first `abreast` of its tanks lie side by side. One more, if there is one, is the tuft's core,
whose fresher paint comes out in threads. The last `skins` of them lie on those abreast, and hold
wet paint just as it was lifted. Their rows are weighed by how much there is, from 0 to 1.

The box holds all that the coat can touch. Paint reaches `fringe_mm` outside the footprint on dry
paper, and `bleed_mm` further on wet.

`point`, `narrow`, `bow` and `laid` are those of the tip, and `rest` is its angle as a vector. In a
coat that `trails`, a pixel is as the footprint left it, and not as the belly came nearest. One that
is also `combed` shows each hair, and is shaped at its end: at `travel_mm`, over `fray_mm`, into a
`peak`, which changes its last `end_mm`. A `clean` brush began with no paint.
A `mirrored` one has its first tank on the right.

A coat is laid on the `layer` of that number alone.
Its own outlines are followed by `shields` more, which keep it off as `Shield` describes. Coats
with one `shield_key` have the same ones.
"""
MARK = record(
    f4="x y radius tip_x tip_y heading_x heading_y travel film contact taken halo side swing"
)
"""The belly is a disc at x, y, and the tip lies `tip_x`, `tip_y` from it.

`film` is in coats, `contact` runs from skimming to flooding the grain, `taken` is the share of wet
paint taken up, and `halo` is how far ink has crept, in mm. `side` changes its sign each time a
brush that trails turns back, so that its hairs keep their places. `swing` is 1 in a corner, while
the heading has yet to catch up.
"""
OUTLINE = record(i8="first_point points", f4="left top right bottom feather_mm", i2="role begins")
"""Only a shield's outlines use the last three. One that `begins` is the first of its shape."""


def bytes_of(array: NDArray[Any]) -> memoryview:
    """The array's own memory if that is in one piece, or else a copy."""
    return array.ravel().view(np.uint8).data


class CoatBatch(NamedTuple):
    """Coats in the order they were laid, with the rows they point to."""

    coats: Records
    marks: Records
    paints: Floats32
    outlines: Records
    points: Floats32
    fields: Records
    """The grids of flowing water, as `water/fields.py` describes them."""

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self)

    def within(self, box: Box) -> "CoatBatch":
        """The coats that may touch a box. The other arrays are shared, not copied."""
        coats, (left, top, right, bottom) = self.coats, box
        beside = (coats["right"] < left) | (coats["left"] > right)
        return self._replace(
            coats=coats[~(beside | (coats["bottom"] < top) | (coats["top"] > bottom))]
        )


NO_COATS = CoatBatch(
    np.zeros(0, COAT),
    np.zeros(0, MARK),
    np.zeros((0, PAINT_COLUMNS), np.float32),
    np.zeros(0, OUTLINE),
    np.zeros((0, 2), np.float32),
    np.zeros((0, 4), np.int16),
)
