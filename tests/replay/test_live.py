import numpy as np
import pytest
from msgspec.structs import replace

from pwpaint import document
from pwpaint.engine.rasterise import Patch, Rect, Sheet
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


def test_tiles_painted_elsewhere_join_a_stroke_under_way():
    events, simulator, _ = begin()
    last = max(index for index, event in enumerate(events) if isinstance(event, Pen))
    (earlier,) = simulator.sheaves(events[:last])
    sheet = Sheet(events[0], VIEW.pixel_mm)
    live = LivePicture(sheet, VIEW.rect, pixels=np.zeros((215, 320, 3), np.uint8))
    simulator.play(replace(events[last], lift=False))
    live.follow(simulator.peek())
    assert not live.pixels.any()
    for tile in live.tiles:
        patch = Patch(sheet, tile)
        patch.lay(earlier)
        live.put_in(tile, patch, simulator.peek())
    assert np.array_equal(live.pixels, render_events(events[0], events[: last + 1], VIEW))
