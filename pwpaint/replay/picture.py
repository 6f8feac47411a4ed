"""A document's picture as an array."""

import os
import threading
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from pwpaint import document
from pwpaint.engine.marks import Sheaf
from pwpaint.engine.rasterise import Light, Patch, Plate, Rect, Sheet
from pwpaint.engine.simulate import Simulator
from pwpaint.errors import InputError
from pwpaint.events import Canvas, Event
from pwpaint.files import PathLike
from pwpaint.replay.view import View, view_of

_PIECE = 184


def render(
    path: PathLike,
    dpi: float | None = None,
    *,
    width: int | None = None,
    crop: Sequence[int] | None = None,
    at: int | str | None = None,
    jobs: int | None = None,
) -> NDArray[np.uint8]:
    """Replay a document to sRGB pixels, of shape (height, width, 3).

    The size comes from `dpi` or from `width` in pixels, and is 150 dpi with neither. `crop` is
    x, y, width and height in those pixels. `at` is a checkpoint's name or a number of events.
    `jobs` is the number of threads, which changes no pixel.
    """
    history = document.read(path)
    view = view_of(history.canvas, dpi, width, crop)
    return render_events(history.canvas, history.in_effect(history.count_at(at)), view, jobs)


def render_events(
    canvas: Canvas, events: Iterable[Event], view: View, jobs: int | None = None
) -> NDArray[np.uint8]:
    """The picture of resolved events that are all in effect."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}; it must be at least 1")
    simulator = Simulator(canvas)
    sheaves = list(simulator.sheaves(events))
    sheet = Sheet(canvas, view.pixel_mm, simulator.underlay)
    pixels = np.empty((view.rect.height, view.rect.width, 3), np.uint8)
    desk = _Desk()

    def paint(piece: Rect) -> None:
        pixels[piece.within(view.rect)] = desk.paint(sheet, sheaves, piece)

    with ThreadPoolExecutor(jobs or os.cpu_count()) as pool:
        list(pool.map(paint, view.rect.pieces(_PIECE, _PIECE)))
    return pixels


class _Desk(threading.local):
    """Each thread's patch, used again for piece after piece."""

    patch: Patch | None = None

    def paint(self, sheet: Sheet, sheaves: list[Sheaf], piece: Rect) -> NDArray[np.uint8]:
        rect = piece.grown(1).aligned()
        if self.patch is None:
            self.patch = Patch(sheet, rect)
        else:
            self.patch.begin(sheet, rect)
        for sheaf in sheaves:
            self.patch.lay(sheaf)
        plate = Plate(rect, sheet.pixel_mm)
        self.patch.expose(plate)
        return plate.develop(piece, Light())
