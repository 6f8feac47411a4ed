"""A stroke under way, among many layers."""

import time

import numpy as np
import pytest

from pwpaint import document
from pwpaint.engine import Rect
from pwpaint.events import Pen
from pwpaint.picture import (
    LivePicture,
    Painting,
    PixelCache,
    Playhead,
    View,
    live_stroke,
    pool,
    swap,
    tile_paint,
)
from pwpaint.replay.arrays import render_events
from tests.painting import brush, layer, line, rectangle, sheet

VIEW = View(0.25, Rect(0, 0, 240, 160))
COATS = [("watercolour", "yellow"), ("oil", "white"), ("round", "red"), ("watercolour", "blue")]


def layered(opacity):
    events = sheet()
    for index, (preset, colour) in enumerate(2 * COATS):
        events += [layer(str(index), opacity=opacity), *brush(preset, 7, colour, 0.4)]
        events += [line((5 + 6 * index, 2), (12 + 6 * index + 3 * turn, 38)) for turn in range(2)]
    return events


def begun(painting, view=VIEW):
    """A picture just shown its last stroke, still open; its pixels before; and the true ones."""
    canvas, *events, stroke = document.rehearse(painting).in_effect()
    history = document.History([canvas, *events])
    playhead, live = Playhead(history), LivePicture(Painting(canvas), view, PixelCache())

    def show():
        playhead.aim()
        playhead.advance(np.inf)
        live.show(playhead.painting, playhead.stroke)

    show()
    live.finish()
    before = live.pixels.astype(int)
    history.add(Pen(samples=stroke.samples, lift=False))
    show()
    return live, before, render_events(canvas, history.in_effect(), view)


@pytest.mark.parametrize(
    ("own", "opacity", "has_disk", "levels"), [("base", 1, True, 1), ("3", 0.6, False, 16)]
)
def test_it_is_nearly_true_as_it_moves_and_exact_at_rest(
    own, opacity, has_disk, levels, monkeypatch
):
    monkeypatch.setattr(live_stroke, "_REST_S", 1e6)
    monkeypatch.setattr(live_stroke, "_FRAME_S", 0)
    monkeypatch.setattr(swap, "MOST_BYTES", swap.MOST_BYTES * has_disk)
    more = [layer(own), *brush("nib", 5, "black"), line((3, 20), (57, 22))]
    live, before, true = begun([*layered(opacity), *more])
    while live.is_busy:
        live.update(time.perf_counter() + 1)
    assert abs(true - before).max() > 120
    assert abs(true - live.pixels.astype(int)).max() <= levels
    assert np.array_equal(live.pixels[:40], true[:40])
    live.finish()
    assert np.array_equal(live.pixels, true)


def test_a_stroke_that_outruns_its_paint_still_passes_under_the_layers_above(monkeypatch):
    monkeypatch.setattr(tile_paint, "FEW_COATS", -1)
    bar = [layer("bar"), *brush("oil", 6, "black"), rectangle(20, 0, 40, 40), layer("base")]
    stroke = [*brush("round", 14, "yellow"), line((3, 20), (57, 20))]
    live, before, true = begun([*sheet(), *bar, *stroke])
    live.update(np.inf)
    assert abs(live.pixels - before)[70:90, 40:70].max() > 150
    assert abs(live.pixels - true.astype(int))[70:90, 90:150].max() < 30


def test_a_pen_held_still_comes_to_rest_though_its_tiles_outnumber_the_pool(monkeypatch):
    monkeypatch.setattr(pool, "MOST_BYTES", 6 * pool.TILE_BYTES)
    monkeypatch.setattr("pwpaint.picture.orders._MOST_ORDERS", 16)
    more = [layer("base"), *brush("watercolour", 40, "red"), line((3, 20), (57, 22))]
    live, _, true = begun([*layered(1), *more], View(0.1, Rect(0, 0, 600, 400)))
    orders, submit = [], LivePicture._submit
    monkeypatch.setattr(LivePicture, "_submit", lambda *a, **k: orders.append(submit(*a, **k)))
    while len(orders) < 400 and (live.is_busy or not live._stroke.is_exact):
        live.update(time.perf_counter() + 0.002)
        time.sleep(0.001)
    assert len(orders) < 400 and np.array_equal(live.pixels, true)
