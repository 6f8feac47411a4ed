"""A take and its pixels, kept in the user's cache folder so that a long painting opens at once.

The file is msgpack records of numbers and bytes. Each is followed by a SHA-256 of all before it,
begun with a hash of the painting code, so one that is damaged or from other code is never used. One
of another log, or of an earlier state of this one, does no harm: steps and tiles are known by their
hashes, and only those that agree are used.
"""

import hashlib
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import IO, Annotated, Any, NamedTuple

import msgspec
import numpy as np
from numpy.typing import NDArray

from pwpaint.engine import NO_COATS, CoatBatch, bytes_of, is_whole
from pwpaint.errors import PwpaintError
from pwpaint.files import PathLike
from pwpaint.picture.coat_store import CoatStore
from pwpaint.picture.machine import cache_folder, code_digest
from pwpaint.picture.pixel_cache import PixelCache
from pwpaint.picture.take import Take
from pwpaint.picture.tile import SIDE
from pwpaint.progress import if_abandoned

WORTH_S = 0.4
"""A painting that takes less time than this to make again gets no snapshot."""
FILE_BYTES, FOLDER_BYTES = 2**30, 2**31
_HEAVY_SAVEPOINTS = 8
_RECORD_BYTES = 2**23
_TILE, _SWATCH = (SIDE, SIDE, 3), (2, SIDE // 2, SIDE // 2, 3)


class Snapshot(NamedTuple):
    take: Take
    pixels: PixelCache


_Count = Annotated[int, msgspec.Meta(ge=0, lt=2**31)]
_Shape = tuple[_Count, ...]
_Number = Annotated[str, msgspec.Meta(pattern=r"\A[<>|](b1|[iu][1248]|f[248])\Z")]
"""The name of a dtype."""


class _Part(msgspec.Struct, array_like=True, tag=True):
    pass


class _Steps(_Part):
    fingerprints: list[bytes]
    counts: list[_Count]
    wet: list[bool]


class _Coats(_Part):
    tables: list[memoryview]


class _Arrays(_Part):
    """Savepoints share them, and know them by their numbers in the file."""

    arrays: list[tuple[bytes, _Shape, memoryview]]


class _Savepoint(_Part):
    position: _Count
    numbers: dict[str, _Count]


class _Pixels(_Part):
    squares: list[tuple[bytes, bool, memoryview]]
    """Keys, whether each is of a swatch, and the bytes."""


class _End(_Part):
    pass


_Record = _Steps | _Coats | _Arrays | _Savepoint | _Pixels | _End


def file_for(document: PathLike) -> Path | None:
    folder = cache_folder("snapshots")
    name = hashlib.sha256(os.fsencode(os.path.realpath(document))).hexdigest()[:32]
    return folder and folder / name


def load_snapshot(document: PathLike | None) -> Snapshot:
    """An empty one if there is none to use."""
    if document and (path := file_for(document)):
        try:
            with path.open("rb") as file:
                snapshot = _assembled(_read(file))
            path.touch()
        except (OSError, ValueError, PwpaintError, msgspec.MsgspecError):
            with suppress(OSError):
                path.unlink()
        else:
            return snapshot
    return Snapshot(Take(), PixelCache())


def save_snapshot(document: PathLike, snapshot: Snapshot) -> None:
    """Do so if it is possible. The snapshots used longest ago make room."""
    path = file_for(document)
    if path is None or snapshot.take.coats.nbytes > FILE_BYTES:
        return
    with suppress(OSError, PwpaintError):
        descriptor, draft = tempfile.mkstemp(dir=path.parent)
        try:
            with os.fdopen(descriptor, "wb") as file, if_abandoned(Path(draft).unlink):
                _write(file, map(msgspec.msgpack.encode, _records(snapshot)))
            Path(draft).replace(path)
        finally:
            Path(draft).unlink(missing_ok=True)
        room, found = FOLDER_BYTES, [(other.stat(), other) for other in path.parent.iterdir()]
        for facts, other in sorted(found, key=lambda pair: -pair[0].st_mtime):
            if (room := room - facts.st_size) < 0:
                other.unlink()


def _records(snapshot: Snapshot) -> Iterator[_Record]:
    take, pixels = snapshot
    for batch in take.coats.batches(alone=True):
        yield _Coats([bytes_of(table) for table in batch])
    yield _Steps(take.fingerprints, take.counts, take.wet)
    heavy = [at for at in sorted(take.savepoints) if not take.is_light(at)]
    numbers: dict[int, int] = {}
    for position in sorted(take.savepoints.keys() - heavy[:-_HEAVY_SAVEPOINTS]):
        saved, new, size = take.savepoints[position], [], 0
        for array in saved.values():
            if id(array) not in numbers:
                numbers[id(array)], size = len(numbers), size + array.nbytes
                new.append((_name_of(array.dtype), array.shape, bytes_of(array)))
                if size > _RECORD_BYTES:
                    yield _Arrays(new)
                    new, size = [], 0
        yield _Arrays(new)
        yield _Savepoint(position, {name: numbers[id(array)] for name, array in saved.items()})
    yield _Pixels([(key, one.shape == _SWATCH, bytes_of(one)) for key, one in pixels.tiles.items()])
    yield _End()


def _assembled(records: Iterator[_Record]) -> Snapshot:
    """Raises ValueError if the records do not fit together."""
    take, pixels = Take(), PixelCache()
    arrays: list[NDArray[Any]] = []
    for record in records:
        match record:
            case _Coats(tables):
                batch = CoatBatch._make(
                    _array_of(data, like.dtype, (-1, *like.shape[1:]))
                    for data, like in zip(tables, NO_COATS, strict=True)
                )
                _require(is_whole(batch))
                with np.errstate(all="ignore"):
                    take.coats += CoatStore.of(batch, take.spool.keep(batch))
            case _Steps(fingerprints, counts, wet):
                _require(len(fingerprints) + 1 == len(counts) == len(wet))
                _require(counts == sorted(counts) and counts[0] == 0)
                _require(counts[-1] <= len(take.coats))
                take.fingerprints, take.counts, take.wet = fingerprints, counts, wet
            case _Arrays(new):
                arrays += [_array_of(data, _dtype_of(kind), shape) for kind, shape, data in new]
            case _Savepoint(position, numbers):
                _require(position <= len(take) and all(at < len(arrays) for at in numbers.values()))
                take.save(position, {name: arrays[at] for name, at in numbers.items()})
            case _Pixels(squares):
                for key, is_swatch, data in squares:
                    pixels.put(key, np.asarray(data).reshape(_SWATCH if is_swatch else _TILE))
            case _End():
                break
    return Snapshot(take, pixels)


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError("the snapshot disagrees with itself")


def _write(file: IO[bytes], bodies: Iterable[bytes]) -> None:
    digest = hashlib.sha256(code_digest())
    for body in bodies:
        digest.update(body)
        file.writelines([len(body).to_bytes(8), body, digest.digest()])


def _read(file: IO[bytes]) -> Iterator[_Record]:
    """Raises ValueError at any damage, and at the file's end."""
    digest, size = hashlib.sha256(code_digest()), os.fstat(file.fileno()).st_size
    while 0 < (length := int.from_bytes(file.read(8))) < size:
        digest.update(body := file.read(length))
        if file.read(digest.digest_size) != digest.digest():
            break
        yield msgspec.msgpack.decode(body, type=_Record)
    raise ValueError("the snapshot is damaged, or from other code")


def _array_of(data: memoryview, dtype: np.dtype[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    return np.frombuffer(data, np.uint8).copy().view(dtype).reshape(shape)


@cache
def _name_of(dtype: np.dtype[Any]) -> bytes:
    fields = [(name, dtype[name].base.str, dtype[name].shape) for name in dtype.names or ()]
    return msgspec.msgpack.encode([dtype.str, fields, dtype.isalignedstruct])


@cache
def _dtype_of(name: bytes) -> np.dtype[Any]:
    plain, fields, is_aligned = msgspec.msgpack.decode(
        name, type=tuple[str, list[tuple[str, _Number, _Shape]], bool]
    )
    return np.dtype(fields or msgspec.convert(plain, _Number), align=is_aligned)
