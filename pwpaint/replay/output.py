"""A document's picture as a file."""

from collections.abc import Callable

from PIL import Image

from pwpaint.document import History
from pwpaint.files import PathLike, whole_file
from pwpaint.replay.picture import render_events
from pwpaint.replay.view import View


def save_picture(
    history: History,
    path: PathLike,
    view: View,
    *,
    at: int | str | None = None,
    jobs: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> None:
    """`progress` gets the share done. If it raises, the work stops and no file is left."""
    pixels = render_events(history.canvas, history.in_effect(history.count_at(at)), view, jobs)
    if progress:
        progress(1.0)
    with whole_file(path) as draft:
        Image.fromarray(pixels).save(draft, dpi=(view.dpi, view.dpi))
