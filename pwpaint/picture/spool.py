"""Where the rows of coats lie: in memory while there is room, and then in a temporary file.

Filed rows are read, not mapped, so that they never count as this process's memory.
"""

from __future__ import annotations

import math
import tempfile
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine import CoatBatch, Records, bytes_of, extents, repacked
from pwpaint.errors import PwpaintError

HELD_BYTES = 128 * 2**20
_STINT, _COAT = 2**14, 32
"""Work, counted in marks and points of outlines."""

Counts = NDArray[np.int64]


class Bundle:
    """One batch, from which any of its coats can be picked, on any thread."""

    def __init__(self, batch: CoatBatch) -> None:
        self._place: tuple[CoatBatch, Spool | None, list[int]] = batch, None, []
        """The batch; or its coats alone, with the spool and the offsets of its tables."""
        self.starts, self.lengths = extents(batch)
        self.row_bytes = [table.itemsize * math.prod(table.shape[1:]) for table in batch[1:]]
        self.sizes: Counts = batch.coats.itemsize + (self.lengths * self.row_bytes).sum(axis=1)
        lengths = dict(zip(batch._fields[1:], self.lengths.T, strict=True))
        self._work = _COAT + lengths["marks"] + lengths["points"]
        self._total_work = int(self._work.sum())

    def file_in(self, spool: Spool) -> None:
        coats, *tables = self._place[0]
        offsets = [spool.write(table) for table in tables]
        self._place = CoatBatch(coats, *(table[:0].copy() for table in tables)), spool, offsets

    def stints(self, rows: Counts) -> list[Counts]:
        """Cut coats into runs that a patch takes in a moment, since a kernel cannot be stopped."""
        if self._total_work <= _STINT:
            return [rows]
        stints = self._work[rows].cumsum() // _STINT
        return np.split(rows, np.flatnonzero(stints[1:] != stints[:-1]) + 1)

    def pick(self, rows: Counts, *, alone: bool) -> CoatBatch:
        batch, spool, _ = self._place
        coats = batch.coats.take(rows)
        if not (alone or spool):
            return batch._replace(coats=coats)
        starts, lengths = self.starts[rows], self.lengths[rows]
        runs = enumerate(zip(starts.T, lengths.T, strict=True))
        return repacked(coats, [self._read(table, *run) for table, run in runs], lengths)

    def _read(self, number: int, starts: Counts, lengths: Counts) -> Records:
        """Some runs of a table's rows, end to end."""
        batch, spool, offsets = self._place
        table = batch[1 + number]
        if not spool or not lengths.any():
            shifts = starts - (lengths.cumsum() - lengths)
            return table.take(np.arange(lengths.sum()) + shifts.repeat(lengths), axis=0)
        rows = np.empty((lengths.sum(), *table.shape[1:]), table.dtype)
        starts, lengths = (runs[lengths > 0] * self.row_bytes[number] for runs in (starts, lengths))
        apart = np.flatnonzero(np.append(True, starts[1:] != (starts + lengths)[:-1]))
        spool.read(offsets[number] + starts[apart], np.add.reduceat(lengths, apart), rows)
        return rows


class Spool:
    """Its file has no name, so even a crash leaves none behind."""

    def __init__(self) -> None:
        self._held: weakref.WeakKeyDictionary[Bundle, int] = weakref.WeakKeyDictionary()
        self._held_bytes = 0
        self._file: IO[bytes] | None = None
        self._lock = threading.Lock()

    def keep(self, batch: CoatBatch) -> Bundle:
        """The oldest bundles go to the file, since the latest coats are read most."""
        bundle = Bundle(batch)
        self._held[bundle] = batch.nbytes
        self._held_bytes += batch.nbytes
        if self._held_bytes > HELD_BYTES:
            self._held_bytes = sum(self._held.values())
            for oldest in list(self._held):
                if self._held_bytes > HELD_BYTES:
                    oldest.file_in(self)
                    self._held_bytes -= self._held.pop(oldest)
        return bundle

    def write(self, table: Records) -> int:
        with self._lock, _explained():
            if self._file is None:
                self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            offset, rest = self._file.seek(0, 2), bytes_of(table)
            while rest:
                rest = rest[self._file.write(rest) :]
        return offset

    def read(self, starts: Counts, lengths: Counts, into: Records) -> None:
        assert self._file
        rest = bytes_of(into)
        with self._lock, _explained():
            for start, length in zip(starts.tolist(), lengths.tolist(), strict=True):
                self._file.seek(start)
                if self._file.readinto(rest[:length]) != length:  # type: ignore[attr-defined]
                    raise OSError("the file is cut short")
                rest = rest[length:]


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise PwpaintError(
            f"{tempfile.tempdir or 'the temporary folder'}: cannot keep this painting's strokes "
            f"there: {error.strerror or error}. Set TMPDIR to a folder with more room."
        ) from error
