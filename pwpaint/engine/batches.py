"""Which rows of a batch belong to which coat, so that coats can be stored and sent singly."""

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine.marks import CoatBatch, Floats32, Records

Counts = NDArray[np.int64]

_POINTERS = {"first_mark": 0, "first_paint": 1, "first_outline": 2, "first_field": 4}
"""A coat's pointers, and the number of the table that each points into."""
_SHORTEST_STRETCH_MM = 2.0
_MOST_STRETCHES = 1024


def extents(batch: CoatBatch) -> tuple[Counts, Counts]:
    """Each coat's first row, and how many it has, in each of the tables that follow `coats`."""
    coats, outlines = batch.coats, batch.outlines
    first, count = coats["first_outline"], coats["outlines"] + coats["shields"]
    points_before = np.append(0, outlines["points"].cumsum())
    points = points_before[first + count] - points_before[first]
    first_point = np.append(outlines["first_point"], 0)[first]
    starts = [coats["first_mark"], coats["first_paint"], first, first_point, coats["first_field"]]
    lengths = [coats["marks"], coats["stations"] * coats["tanks"], count, points, coats["fields"]]
    return np.column_stack(starts), np.column_stack(lengths)


def is_whole(batch: CoatBatch) -> bool:
    """Whether each table is just the rows of its coats, end to end."""
    coats, outlines = batch.coats, batch.outlines
    runs = coats["first_outline"], coats["outlines"] + coats["shields"], outlines
    if not (_fill(*runs) and _fill(outlines["first_point"], outlines["points"], batch.points)):
        return False
    starts, lengths = extents(batch)
    return all(_fill(starts[:, at], lengths[:, at], batch[1 + at]) for at in _POINTERS.values())


def _fill(starts: Counts, lengths: Counts, table: Records) -> bool:
    ends = np.append(0, lengths.cumsum())
    return bool((lengths >= 0).all()) and np.array_equal(np.append(starts, len(table)), ends)


def repacked(coats: Records, tables: list[Records], lengths: Counts) -> CoatBatch:
    """A batch of coats whose rows, `lengths` of them, lie end to end in new tables."""
    batch = CoatBatch(coats.copy(), *tables)
    firsts = lengths.cumsum(axis=0) - lengths
    for name, table in _POINTERS.items():
        batch.coats[name] = firsts[:, table]
    batch.outlines["first_point"] = batch.outlines["points"].cumsum() - batch.outlines["points"]
    return batch


def moved(batch: CoatBatch, by: list[int]) -> None:
    """Mend a batch's pointers, now that the rows of each table begin so much further on."""
    for name, table in _POINTERS.items():
        batch.coats[name] += by[table]
    batch.outlines["first_point"] += by[3]


def without_pointers(batch: CoatBatch) -> CoatBatch:
    """What the coats are, wherever their rows lie: for comparing them."""
    coats, outlines = np.zeros(len(batch.coats), batch.coats.dtype), batch.outlines.copy()
    for name in set(coats.dtype.names or ()) - set(_POINTERS):
        coats[name] = batch.coats[name]
    outlines["first_point"] = 0
    return batch._replace(coats=coats, outlines=outlines)


def reach_boxes(batch: CoatBatch) -> tuple[Floats32, Counts]:
    """Boxes that hold all that the coats can paint, and the coat that each belongs to.

    A stroke has one for each short stretch, so a long one stays clear of most of its own box.
    The boxes are four rows: left, top, right and bottom, in mm.
    """
    coats = batch.coats
    counts = coats["marks"].astype(np.int64)
    owners, begins = np.arange(len(coats)).repeat(counts), counts.cumsum() - counts
    marks = batch.marks.take(np.arange(len(owners)) + (coats["first_mark"] - begins)[owners])
    reach = marks["radius"] + (coats["fringe_mm"] + coats["bleed_mm"] + coats["feather"])[owners]
    x, y, tip_x, tip_y = (marks[name] for name in ("x", "y", "tip_x", "tip_y"))
    # Right and bottom are negated, so that the union of two boxes is their minimum.
    sides = np.minimum([tip_x, tip_y, -tip_x, -tip_y], 0) + np.array([x, y, -x, -y]) - reach
    goes_on = owners[1:] == owners[:-1]
    sides[:, 1:] = np.where(goes_on, np.minimum(sides[:, 1:], sides[:, :-1]), sides[:, 1:])
    length_mm = marks["travel"][(begins + counts - 1)[owners]]
    stretch_mm = np.maximum(coats["size_mm"][owners], length_mm / _MOST_STRETCHES)
    stretches = marks["travel"] // np.maximum(stretch_mm, _SHORTEST_STRETCH_MM)
    starts = np.flatnonzero(
        np.r_[True, ~goes_on | (stretches[1:] != stretches[:-1])][: len(owners)]
    )
    boxes = np.minimum.reduceat(sides, starts, axis=1) * np.array([[1], [1], [-1], [-1]], "f4")
    others = np.flatnonzero(counts == 0)
    boxes = np.hstack([boxes, [coats[side][others] for side in ("left", "top", "right", "bottom")]])
    owners = np.r_[owners[starts], others]
    order = owners.argsort(kind="stable")
    return boxes[:, order], owners[order]
