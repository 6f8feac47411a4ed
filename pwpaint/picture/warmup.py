"""Loads the kernels that all painting needs. On a first run, two processes compile them."""

import subprocess
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

import numpy as np

from pwpaint import document
from pwpaint.engine import (
    Light,
    Patch,
    Pile,
    Rect,
    Sheet,
    Simulator,
    UnlitImage,
    Veil,
    cache_is_writable,
    compiling,
)
from pwpaint.events import Brush, Canvas, Dip, Event, Fill, Outlines, Pen, Pigment, Samples
from pwpaint.picture.machine import thread_count

_ONCE = "compiling the brushes for this computer; this happens once"
_EACH_TIME = "compiling the brushes; to do so only once, set NUMBA_CACHE_DIR to a writable folder"
_ABOUT_SO_MANY_FUNCTIONS = 130
_HELPER = f"import sys; sys.path[0] = sys.argv[1]; import {__name__} as m; m."
_AREA = Rect(0, 0, 4, 4)


def warm_up(
    tell: Callable[[str], object] = lambda _: None,
    progress: Callable[[float], object] = lambda _: None,
) -> None:
    """`tell` gets a sentence, and `progress` the share done, only if there is compiling to do."""
    helpers: list[subprocess.Popen[bytes]] = []
    begun = 0

    def note() -> None:
        nonlocal begun
        if not begun:
            tell(_ONCE if cache_is_writable() else _EACH_TIME)
            if cache_is_writable() and thread_count(None) > 1:
                command = _command(_simulate)
                with suppress(OSError):
                    helpers.append(
                        stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
                    )
                    stack.callback(helpers[0].kill)
        begun += 1
        progress(min(begun / _ABOUT_SO_MANY_FUNCTIONS, 0.99))

    with ExitStack() as stack, compiling(note):
        _rasterise()
        for helper in helpers:
            helper.wait()
        _simulate()


def warm_up_water() -> None:
    """Load the kernels of flowing water. Another process compiles them, so the pen stays quick."""
    is_due = cache_is_writable()

    def note() -> None:
        nonlocal is_due
        if is_due:
            is_due = False
            with suppress(OSError):
                subprocess.run(_command(_flow), stderr=subprocess.DEVNULL, check=False)

    with compiling(note):
        _flow()


def _command(work: Callable[[], None]) -> list[str]:
    return [sys.executable, "-c", f"{_HELPER}{work.__name__}()", str(Path(__file__).parents[2])]


def _canvas() -> Canvas:
    return document.rehearse([Canvas(width_mm=4, height_mm=4)]).canvas


def _rasterise() -> None:
    nothing = Simulator(_canvas()).take()
    patch = Patch(Sheet(_canvas(), 1.0), _AREA)
    patch.lay(nothing)
    unlit = UnlitImage(_AREA, 1.0)
    patch.expose(unlit)
    patch.follow(nothing._replace(coats=np.zeros(1, nothing.coats.dtype)), _AREA, unlit, True)


def _simulate() -> None:
    """The lesser half, which is the helper's."""
    _played(Brush())
    UnlitImage(_AREA.grown(4), 1.0).lit(_AREA, Light())


def _flow() -> None:
    """Masks and layers are as seldom needed as water, so their kernels come with it."""
    patch, pile = Patch(Sheet(_canvas(), 1.0), _AREA), Pile()
    patch.start(pile)
    Veil().fit(pile, [(patch.film(), 1.0)])
    _played(Brush(preset="masking-fluid"), Brush())
    for batch in _played(Brush(preset="wet-watercolour")).provisional().batches:
        patch.lay(batch)


def _played(*brushes: Brush) -> Simulator:
    work: list[Event] = [
        Pigment(id="grey", srgb="#888"),
        Dip(pigment="grey"),
        Fill(outlines=Outlines([[[0, 0], [4, 0], [0, 4]]])),
        Pen(samples=Samples([[0, 1, 1, 1], [200, 3, 3, 1]])),
    ]
    events = [_canvas(), *(event for brush in brushes for event in (brush, *work))]
    simulator = Simulator(_canvas())
    list(simulator.batches(document.rehearse(events).in_effect()))
    return simulator
