import numpy as np
import pytest
from msgspec.structs import replace

from pwpaint import document
from pwpaint.engine.rasterise import Rect, Sheet
from pwpaint.engine.simulate import Simulator
from pwpaint.events import Pen
from pwpaint.replay.live import LivePicture
from pwpaint.replay.picture import render_events
from pwpaint.replay.view import View
from tests.painting import every_medium

VIEW = View(0.17, Rect(13, 6, 320, 215))


def begin():
    events = list(document.rehearse(every_medium()).in_effect())
    return events, Simulator(events[0]), LivePicture(Sheet(events[0], VIEW.pixel_mm), VIEW.rect)


@pytest.mark.parametrize("run", [1, 7])
def test_a_picture_painted_sample_by_sample_is_its_replay_at_every_moment(run):
    events, simulator, live = begin()
    for index, event in enumerate(events):
        if isinstance(event, Pen):
            for start in range(0, len(event.samples), run):
                simulator.play(Pen(samples=event.samples[start : start + run], lift=False))
                before = live.pixels.copy()
                changed = live.follow(simulator.peek()).within(VIEW.rect)
                before[changed] = live.pixels[changed]
                assert np.array_equal(before, live.pixels)
                if start == 49:
                    so_far = [*events[:index], replace(event, samples=event.samples[: 49 + run])]
                    assert np.array_equal(live.pixels, render_events(events[0], so_far, VIEW))
            simulator.lift()
        else:
            simulator.play(event)
        live.lay(simulator.take())
    assert np.array_equal(live.pixels, render_events(events[0], events, VIEW))


def test_rolling_back_and_painting_on_is_like_never_having_painted():
    events, simulator, live = begin()
    marks = []
    for event in events:
        marks.append((simulator.savepoint(), live.snapshot()))
        simulator.play(event)
        live.lay(simulator.take())
    for savepoint, snapshot in reversed(marks[20:]):
        simulator.roll_back(savepoint)
        live.roll_back(snapshot)
    assert np.array_equal(live.pixels, render_events(events[0], events[:20], VIEW))
    for event in events[31:]:
        simulator.play(event)
    live.lay(simulator.take())
    assert np.array_equal(live.pixels, render_events(events[0], events[:20] + events[31:], VIEW))
