"""All the coats of a painting, as a value that other threads can go on reading."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, groupby

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine import Box, CoatBatch, Floats32, bytes_of, reach_boxes, without_pointers
from pwpaint.picture.spool import Bundle, Counts

Digests = NDArray[np.uint64]


def leading(some: Digests, wanted: Digests) -> int:
    """How many `some` are, if they are the first of those wanted; otherwise 0."""
    return len(some) if some.tobytes() == wanted[: len(some)].tobytes() else 0


@dataclass(frozen=True, eq=False)
class CoatStore:
    """Coats in the order they were laid. Slice it and add it as a list."""

    bundles: NDArray[np.object_] = field(default_factory=lambda: np.empty(0, object))
    rows: Counts = field(default_factory=lambda: np.empty(0, np.int64))
    """Where each coat is in its bundle."""
    digests: Digests = field(default_factory=lambda: np.empty(0, np.uint64))
    """Equal for coats that paint the same, so a list of them names a picture."""
    layers: Counts = field(default_factory=lambda: np.empty(0, np.int64))
    """The number of each coat's layer."""
    boxes: Floats32 = field(default_factory=lambda: np.empty((4, 0), np.float32))
    owners: Counts = field(default_factory=lambda: np.empty(0, np.int64))
    """The coat that each box belongs to."""

    @classmethod
    def of(cls, batch: CoatBatch, bundle: Bundle | None = None) -> CoatStore:
        bundle, count = bundle or Bundle(batch), len(batch.coats)
        if not count:
            return cls()
        bundles = np.full(count, bundle, object)
        layers = batch.coats["layer"].astype(np.int64)
        return cls(bundles, np.arange(count), _digests(batch, bundle), layers, *reach_boxes(batch))

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, part: slice) -> CoatStore:
        start, stop, _ = part.indices(len(self))
        if stop - start == len(self):
            return self
        if stop <= start:
            return _EMPTY
        boxes = slice(*self.owners.searchsorted([start, stop]))
        coats = self.bundles[part], self.rows[part], self.digests[part], self.layers[part]
        return CoatStore(*coats, self.boxes[:, boxes], self.owners[boxes] - start)

    def __add__(self, other: CoatStore) -> CoatStore:
        if not len(self) or not len(other):
            return self if len(self) else other
        return CoatStore.joined([self, other])

    @classmethod
    def joined(cls, stores: list[CoatStore]) -> CoatStore:
        starts = accumulate(map(len, stores), initial=0)
        return cls(
            np.concatenate([store.bundles for store in stores]),
            np.concatenate([store.rows for store in stores]),
            np.concatenate([store.digests for store in stores]),
            np.concatenate([store.layers for store in stores]),
            np.concatenate([store.boxes for store in stores], axis=1),
            np.concatenate([store.owners + at for store, at in zip(stores, starts, strict=False)]),
        )

    def near(self, box: Box) -> Counts:
        """The numbers of the coats that may touch a box."""
        left, top, right, bottom = self.boxes
        meets = (right >= box[0]) & (bottom >= box[1]) & (left <= box[2]) & (top <= box[3])
        owners = self.owners[meets.nonzero()[0]]
        is_new = np.ones(len(owners), bool)
        is_new[1:] = owners[1:] != owners[:-1]
        return owners[is_new]

    def layer_numbers(self) -> set[int]:
        return set(self.layers.tolist())

    def on_layer(self, number: int) -> Counts:
        return np.flatnonzero(self.layers == number)

    def boxes_unlike(self, other: CoatStore) -> Floats32:
        """Outside these boxes the two stores paint the same. One to a row, the earliest first."""
        count = min(len(self), len(other))
        differs = self.digests[:count] != other.digests[:count]
        start = int(differs.argmax()) if differs.any() else count
        mine, theirs = self[start:], other[start:]
        in_both = np.isin(mine.digests, theirs.digests), np.isin(theirs.digests, mine.digests)
        if not np.array_equal(mine.digests[in_both[0]], theirs.digests[in_both[1]]):
            in_both = np.zeros(len(mine), bool), np.zeros(len(theirs), bool)
        lone = ~np.concatenate([in_both[0][mine.owners], in_both[1][theirs.owners]])
        order = np.concatenate([mine.owners, theirs.owners])[lone].argsort(kind="stable")
        return np.hstack([mine.boxes, theirs.boxes]).T[lone][order]

    def only(self, numbers: Counts) -> CoatStore:
        """Some of the coats, given in rising order."""
        return self[: len(numbers)] if len(numbers) in (0, len(self)) else self.taken(numbers)

    def taken(self, numbers: Counts) -> CoatStore:
        """Some of the coats, in any order."""
        starts, stops = self.owners.searchsorted(numbers), self.owners.searchsorted(numbers + 1)
        owners = np.arange(len(numbers)).repeat(stops - starts)
        boxes = np.arange(len(owners)) + (stops - (stops - starts).cumsum())[owners]
        coats = (
            self.bundles[numbers],
            self.rows[numbers],
            self.digests[numbers],
            self.layers[numbers],
        )
        return CoatStore(*coats, self.boxes.take(boxes, axis=1), owners)

    def batches(self, numbers: Counts | None = None, *, alone: bool = False) -> Iterator[CoatBatch]:
        """Some coats or all, in batches of a few MB. If `alone`, they hold no rows of others."""
        for bundle, rows in self._runs(slice(None) if numbers is None else numbers):
            for part in [rows] if alone else bundle.stints(rows):
                yield bundle.pick(part, alone=alone)

    @property
    def nbytes(self) -> int:
        return sum(int(bundle.sizes[rows].sum()) for bundle, rows in self._runs(slice(None)))

    def _runs(self, which: Counts | slice) -> Iterator[tuple[Bundle, Counts]]:
        rows, start = self.rows[which], 0
        for bundle, run in groupby(self.bundles[which].tolist()):
            stop = start + len(list(run))
            yield bundle, rows[start:stop]
            start = stop


_EMPTY = CoatStore()


def _digests(batch: CoatBatch, bundle: Bundle) -> Digests:
    coats, *tables = (bytes_of(table) for table in without_pointers(batch))
    starts = (bundle.starts * bundle.row_bytes).tolist()
    stops = ((bundle.starts + bundle.lengths) * bundle.row_bytes).tolist()
    size, found = batch.coats.itemsize, []
    for index, runs in enumerate(zip(starts, stops, strict=True)):
        digest = hashlib.sha256(coats[index * size : (index + 1) * size])
        for table, start, stop in zip(tables, *runs, strict=True):
            if stop > start:
                digest.update(table[start:stop])
        found.append(digest.digest()[:8])
    return np.frombuffer(b"".join(found), np.uint64)
