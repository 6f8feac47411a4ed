"""Short ways to paint on an easel and to check its screen."""

from contextlib import contextmanager, suppress

import numpy as np

from pwpaint.easel import Touch
from pwpaint.events import Scan, Underlay
from pwpaint.replay.arrays import render_events


def touches(start=(8, 20), end=(52, 22), count=14):
    points = np.linspace(start, end, count).tolist()
    return [Touch(1000 + 8 * i, x, y, 0.3 + 0.7 * i / count) for i, (x, y) in enumerate(points)]


def draw(easel, start=(8, 20), end=(52, 22), lift=True, **down):
    first, *rest = touches(start, end)
    easel.pen_down(first, **down)
    for index, touch in enumerate(rest):
        easel.pen_move(touch)
        if index % 4 == 0:
            easel.tick()
    if lift:
        easel.pen_up()


def shown(easel):
    easel.settle()
    port = easel.screen.viewport
    return easel.screen.pixels(port.sheet & port.rect)


def assert_is_its_replay(easel):
    pixels, history = shown(easel), easel.history
    events = history.in_effect(easel.timeline.moment)
    assert np.array_equal(pixels, render_events(history.canvas, events, easel.screen.viewport.view))


def kinds(easel):
    return [type(event).__name__.lower() for event in easel.history.in_effect()]


@contextmanager
def fill_the_disk(easel):
    """Have SQLite refuse to grow the easel's file, as it does when the disk is full."""
    assert easel.is_saved()
    connection = easel._storage._document._writer._connection.connection
    connection.execute("PRAGMA max_page_count = 1")
    easel.emit(
        Underlay(scan=Scan.from_pixels(np.random.default_rng(0).integers(200, 256, (90, 90))))
    )
    try:
        yield
    finally:
        with suppress(Exception):  # The easel may have been closed meanwhile.
            connection.execute("PRAGMA max_page_count = 1000000")
