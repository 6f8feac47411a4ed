"""The growing arrays that the simulator writes coats into."""

import numpy as np

from pwpaint.engine.batches import moved
from pwpaint.engine.marks import NO_COATS, CoatBatch, Records
from pwpaint.engine.rasterise.shields import Shield


class Rows:
    """An array with room to spare, of which the first `used` rows count."""

    def __init__(self, like: Records, room: int) -> None:
        self.array = np.zeros((room, *like.shape[1:]), like.dtype)
        self.used = 0

    def reserve(self, rows: int) -> None:
        if rows > len(self.array):
            larger = np.zeros((2 * rows, *self.array.shape[1:]), self.array.dtype)
            larger[: len(self.array)] = self.array
            self.array = larger

    def extend(self, rows: int) -> int:
        """Count more rows in, and return the index of the first."""
        self.reserve(self.used + rows)
        self.used += rows
        return self.used - rows

    def append(self, rows: Records) -> Records:
        """Returns the rows where they now lie."""
        first = self.extend(len(rows))
        self.array[first : self.used] = rows
        return self.array[first : self.used]

    def cut(self, first: int) -> Records:
        rows, self.used = self.array[first : self.used].copy(), first
        return rows


class CoatBuffer:
    def __init__(self) -> None:
        self.coats = Rows(NO_COATS.coats, 16)
        self.marks = Rows(NO_COATS.marks, 1024)
        self.paints = Rows(NO_COATS.paints, 1024)
        self.outlines = Rows(NO_COATS.outlines, 16)
        self.points = Rows(NO_COATS.points, 1024)
        self.fields = Rows(NO_COATS.fields, 0)
        self._all = self.coats, self.marks, self.paints, self.outlines, self.points, self.fields

    @property
    def nbytes(self) -> int:
        return sum([rows.used * rows.array.strides[0] for rows in self._all])

    def view(self) -> CoatBatch:
        return CoatBatch(*(rows.array[: rows.used] for rows in self._all))

    def append(self, batch: CoatBatch) -> None:
        parts = [rows.append(table) for rows, table in zip(self._all, batch, strict=True)]
        firsts = [rows.used - len(part) for rows, part in zip(self._all, parts, strict=True)]
        moved(CoatBatch(*parts), firsts[1:])

    def shield(self, shield: Shield) -> None:
        """Give the last coat, which is a stroke or a fill, this shield in place of any other."""
        coat, outlines = self.coats.array[self.coats.used - 1], self.outlines
        if coat["shield_key"] == shield.key:
            return
        if coat["shields"]:
            self.points.used = int(
                outlines.cut(outlines.used - int(coat["shields"]))["first_point"][0]
            )
        if not coat["outlines"]:
            coat["first_outline"] = outlines.used
        coat["shields"], coat["shield_key"] = len(shield.outlines), shield.key
        outlines.append(shield.outlines)["first_point"] += self.points.used
        self.points.append(shield.points)

    def pop(self) -> CoatBatch:
        """Take out the last coat, which is a stroke or a fill."""
        coat = self.coats.array[self.coats.used - 1]
        outline, point = self.outlines.used, self.points.used
        if coat["outlines"] or coat["shields"]:
            outline = coat["first_outline"]
            point = self.outlines.array["first_point"][outline]
        starts = coat["first_mark"], coat["first_paint"], outline, point, self.fields.used
        firsts = [self.coats.used - 1, *map(int, starts)]
        batch = CoatBatch(*(rows.cut(first) for rows, first in zip(self._all, firsts, strict=True)))
        batch.coats["first_outline"], batch.coats["first_field"] = outline, self.fields.used
        moved(batch, [-first for first in firsts[1:]])
        return batch

    def clear(self) -> None:
        for rows in self._all:
            rows.used = 0
