"""A stroke under way, among many layers."""

import time

import numpy as np
import pytest

from pwpaint import document
from pwpaint.engine import Rect
from pwpaint.events import Pen
from pwpaint.picture import LivePicture, Painting, Playhead, View, live_stroke, swap
from pwpaint.replay.arrays import render_events
from tests.painting import brush, layer, line, sheet

VIEW = View(0.25, Rect(0, 0, 240, 160))
COATS = [("watercolour", "yellow"), ("oil", "white"), ("round", "red"), ("watercolour", "blue")]


def layered(opacity):
    events = sheet()
    for index, (preset, colour) in enumerate(2 * COATS):
        events += [layer(str(index), opacity=opacity), *brush(preset, 7, colour, 0.4)]
        events += [line((5 + 6 * index, 2), (12 + 6 * index + 3 * turn, 38)) for turn in range(2)]
    return events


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
    canvas, *events, stroke = document.rehearse([*layered(opacity), *more]).in_effect()
    history = document.History([canvas, *events])
    playhead, live = Playhead(history), LivePicture(Painting(canvas), VIEW)

    def show():
        playhead.aim()
        playhead.advance(np.inf)
        live.show(playhead.painting, playhead.stroke)

    show()
    live.finish()
    before = live.pixels.astype(int)
    history.add(Pen(samples=stroke.samples, lift=False))
    show()
    while live.is_busy:
        live.update(time.perf_counter() + 1)
    true = render_events(canvas, history.in_effect(), VIEW)
    assert abs(true - before).max() > 120
    assert abs(true - live.pixels.astype(int)).max() <= levels
    assert np.array_equal(live.pixels[:40], true[:40])
    live.finish()
    assert np.array_equal(live.pixels, true)
