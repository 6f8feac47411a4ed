"""Where an easel's events go: a file that it writes, one that it only follows, or memory."""

import os
import time
from pathlib import Path

from pwpaint import document
from pwpaint.document import EventLike, History, LiveDocument
from pwpaint.easel.jobs import Job
from pwpaint.easel.memory_document import MemoryDocument
from pwpaint.errors import DocumentError, InputError
from pwpaint.events import Event, Pen
from pwpaint.files import PathLike
from pwpaint.log.lock import InUseError
from pwpaint.progress import Progress

_FOLLOW_S = 0.1


def open_document(path: PathLike) -> LiveDocument:
    """Read-only if it is being painted elsewhere or may not be written."""
    folder = Path(os.path.realpath(path)).parent
    readonly = not (os.access(path, os.W_OK) and os.access(folder, os.W_OK))
    try:
        return LiveDocument(path, readonly=readonly)
    except InUseError:
        return LiveDocument(path, readonly=True)


class Storage:
    def __init__(self, opened: LiveDocument | MemoryDocument) -> None:
        self._document = opened
        self._file = opened if isinstance(opened, LiveDocument) else None
        self.path = self._file.path if self._file else None
        self.is_writing = bool(self._file and not opened.readonly)
        self.trouble: str | None = None
        self.revision = 0
        self._followed_at = 0.0
        if self._file and self.is_writing:
            self._file.keep_going(self._note_trouble)

    def emit(self, event: EventLike) -> Event:
        stored = self._document.emit(event)
        self.revision += 1
        return stored

    def emit_run(self, run: Pen) -> None:
        self._document.emit_run(run)
        self.revision += 1

    def follow_writer(self) -> None:
        """Read what another program has added, now and then."""
        file, now = self._file, time.monotonic()
        if file and file.readonly and now > self._followed_at + _FOLLOW_S:
            self._followed_at, before = now, len(file.history.events)
            try:
                file.refresh()
                self.trouble = None
            except DocumentError as error:
                self._note_trouble(error)
            self.revision += len(file.history.events) > before

    def flush(self) -> bool:
        """Returns whether all is on the disk."""
        try:
            if self._file:
                self._file.flush()
        except DocumentError as error:
            self._note_trouble(error)
            return False
        if not self._document.readonly:
            self.trouble = None
        return True

    def refuse_own_file(self, path: PathLike) -> None:
        if self.path and os.path.realpath(path) == os.path.realpath(self.path):
            raise InputError(f"{path}: that is the painting's own file")

    def save_copy(self, path: PathLike, *, force: bool) -> Job:
        history = self._document.history
        events, engine = list(history.events), history.engine_version

        def work(_: Progress) -> None:
            joined = list(History(events).with_runs_joined())
            document.write(path, joined, force=force, engine_version=engine)

        return Job(f"Saving {Path(path).name}", work)

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _note_trouble(self, error: DocumentError | None) -> None:
        self.trouble = str(error) if error else None
