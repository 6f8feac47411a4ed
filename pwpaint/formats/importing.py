"""Tells a file's format by its content, and hands its events to a document."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from pwpaint.errors import InputError
from pwpaint.events import Event
from pwpaint.formats import limits
from pwpaint.formats.drawing import Notes
from pwpaint.formats.jsonl import read_jsonl
from pwpaint.formats.painter import Choices, paint
from pwpaint.formats.table import read_table
from pwpaint.formats.text import marked_encoding, read_bytes

Taken = TypeVar("Taken")


def import_file(
    path: Path,
    take: Callable[[Iterable[Event]], Taken],
    choices: Choices,
    columns: str | None = None,
    dpi: float | None = None,
) -> tuple[Taken, list[str]]:
    """Give a file's events to `take`. Returns its result, and what was assumed or left out.

    An InputError, from the reader or from `take`, gains the file's name and the place in it.
    """
    place = ""

    def events(placed: Iterator[tuple[str, Event]]) -> Iterator[Event]:
        nonlocal place
        for place, event in placed:
            yield event
            place = ""

    try:
        placed, notes = _read(path, choices, columns, dpi)
        return take(events(placed)), notes.lines()
    except InputError as error:
        raise InputError(": ".join(filter(None, [str(path), place, str(error)]))) from None


def _read(
    path: Path, choices: Choices, columns: str | None, dpi: float | None
) -> tuple[Iterator[tuple[str, Event]], Notes]:
    with path.open("rb") as file:
        head = file.read(4096)
    start = head.decode(marked_encoding(head) or "utf-8", "ignore").lstrip()
    if start.startswith("{") or path.suffix.lower() == ".jsonl":
        if choices != Choices() or columns or dpi:
            raise InputError("JSON Lines name their own brushes, colours and paper; use restyle")
        return read_jsonl(read_bytes(path, limits.JSONL_BYTES)), Notes()
    drawing = read_table(read_bytes(path, limits.TABLE_BYTES), columns, dpi)
    return paint(drawing, choices), drawing.notes
