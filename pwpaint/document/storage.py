"""`Document`: the one way in which events reach a log, and come back from it."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, Self

from msgspec.structs import replace

from pwpaint.document.history import History
from pwpaint.document.resolve import resolve
from pwpaint.errors import DocumentError, InputError
from pwpaint.events import Canvas, Event, Pen, Samples, codec
from pwpaint.events.versions import format_of
from pwpaint.files import PathLike
from pwpaint.log import schema
from pwpaint.log.lock import sole_writer
from pwpaint.log.reader import LogReader
from pwpaint.log.writer import LogWriter, Row, write_whole
from pwpaint.progress import Progress, check, counted, ignore, stage

EventLike = Event | Mapping[str, Any]

_MOST_MERGED = 400
"""Samples in a row of merged runs: too few to pass the limit on unpacking, however they pack."""


class Document:
    """An open painting. Get one from `pwpaint.create` or `pwpaint.open`, and use it on one thread.

    The public members are `path`, `events`, `emit`, `flush`, `refresh` and `close`.
    """

    def __init__(self, path: PathLike, *, readonly: bool = False) -> None:
        self.path = Path(path)
        self._history = History()
        self._history.path = self.path
        self._writer: LogWriter | None = None
        self._reader: LogReader | None = None
        with ExitStack() as stack:
            reader = stack.enter_context(LogReader(path))
            if not readonly:
                if not os.access(path, os.W_OK):
                    raise DocumentError(f"{path}: cannot write: the file is read-only")
                stack.enter_context(sole_writer(path))
            with stage("Reading") as progress:
                _read_into(self._history, reader, progress)
            self._history.engine_version = reader.head.engine
            if readonly:
                self._reader = reader
            else:
                reader.close()
                self._writer = LogWriter(path, reader.head)
                stack.callback(self._writer.close)
            self._resources = stack.pop_all()

    @property
    def events(self) -> Sequence[Event]:
        """Every event of the log, undone ones too."""
        return tuple(self._history.events)

    def emit(self, event: EventLike) -> Event:
        """Check an event, append it, and return it as stored. It is on the disk within 250 ms.

        Raises InputError for an invalid event, and DocumentError while the disk refuses earlier
        ones. Either way the event is not taken.
        """
        writer = self._open_writer()
        stored, row = _admit(self._history, event)
        writer.append(row)
        return stored

    def flush(self) -> None:
        """Wait until everything emitted is on the disk."""
        if self._writer:
            self._writer.flush()

    def refresh(self) -> int:
        """On a read-only document, take in what its writer has added. Returns how many events."""
        before = len(self._history.events)
        if self._reader:
            _read_into(self._history, self._reader)
        return len(self._history.events) - before

    def close(self) -> None:
        self._writer = self._reader = None
        self._resources.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _open_writer(self) -> LogWriter:
        if self._writer is None:
            raise DocumentError(f"{self.path} is {'read-only' if self._reader else 'closed'}")
        if self._writer.failure and not self._writer.on_failure:
            raise self._writer.failure
        return self._writer


class LiveDocument(Document):
    """The document as an easel needs it. These members are not public."""

    @property
    def history(self) -> History:
        return self._history

    @property
    def readonly(self) -> bool:
        return self._writer is None

    def keep_going(self, on_failure: Callable[[DocumentError | None], None]) -> None:
        """Go on taking events into memory while the disk fails.

        `on_failure` gets the cause, and None once all is saved again, on the writer's thread.
        """
        self._open_writer().on_failure = on_failure

    def emit_run(self, run: Pen) -> None:
        """Append a valid run. Those that meet in memory are encoded once, and stored as one."""
        writer, history = self._open_writer(), self._history
        earlier = history.events[-1] if history.stroke_is_open else None
        history.add(run)
        if isinstance(earlier, Pen) and len(earlier.samples) + len(run.samples) <= _MOST_MERGED:
            samples = Samples.join([earlier.samples, run.samples])
            merged = replace(earlier, samples=samples, lift=run.lift)
            if writer.replace_last(Row(partial(codec.to_msgpack, merged))):
                history.merge_last(merged)
                return
        writer.append(Row(partial(codec.to_msgpack, run)))


def create(
    path: PathLike,
    width_mm: float,
    height_mm: float,
    paper: str = "smooth",
    *,
    seed: int = 0,
    force: bool = False,
) -> Document:
    """Begin a painting. An existing file is replaced only with `force`."""
    canvas = Canvas(width_mm=width_mm, height_mm=height_mm, paper=paper, seed=seed)
    write(path, [canvas], force=force)
    return Document(path)


def open(path: PathLike, *, readonly: bool = False) -> Document:
    """Open a painting to go on with it, or `readonly`, which works beside a writer."""
    return Document(path, readonly=readonly)


def write(
    path: PathLike,
    events: Iterable[EventLike],
    *,
    force: bool = False,
    engine_version: int | None = None,
) -> History:
    """Make a document of a producer's events. It appears whole or not at all.

    Events that come from another document need its `engine_version`.
    """
    history = History()
    history.path, history.engine_version = Path(path), engine_version or schema.ENGINE_VERSION

    def rows(events: Iterable[EventLike]) -> Iterator[Row]:
        for event in events:
            check()
            yield _admit(history, event)[1]
        if not history.events:
            raise InputError("there are no events; the first must be a canvas")

    with sole_writer(path), ExitStack() as stack:
        refuse_to_replace(path, force)
        if isinstance(events, Collection):
            events = counted(events, stack.enter_context(stage("Writing")))
        write_whole(path, rows(events), history.engine_version)
    return history


def rehearse(events: Iterable[EventLike], history: History | None = None) -> History:
    """Check and resolve events as a document would, in memory only: for previews and planning."""
    history = history or History()
    for event in events:
        _admit(history, event)
    return history


def read(path: PathLike) -> History:
    with Document(path, readonly=True) as document:
        return document._history


def refuse_to_replace(path: PathLike, force: bool) -> None:
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a long name
        raise DocumentError(f"{path} is a folder; give the name of a document in it")
    if not force and os.path.lexists(path):
        raise DocumentError(
            f"{path} already exists; to replace it, use --force (in Python, force=True)"
        )


def _admit(history: History, given: EventLike) -> tuple[Event, Row]:
    event = codec.parse(given)
    try:
        event = resolve(event, history)
        body = codec.to_msgpack(event)
        history.add(event, len(body))
    except InputError as error:
        raise InputError(f"{codec.type_name(event)} event: {error}") from None
    return event, Row(body, format_of(event))


def _read_into(history: History, reader: LogReader, progress: Progress = ignore) -> None:
    for body in reader.read():
        progress(len(history.events) / reader.count)
        try:
            history.add(codec.from_msgpack(body), len(body))
        except InputError as error:
            number = len(history.events) + 1
            raise schema.damaged(reader.name, f"event {number}: {error}") from None
    if not history.events:
        raise schema.damaged(reader.name, "it has no canvas")
