import numpy as np
import pytest
from msgspec.structs import replace

from pwpaint import document
from pwpaint.engine import Light, Patch, Rect, Sheet, Simulator, UnlitImage
from pwpaint.events import Pen
from pwpaint.picture import LivePicture, OpenStroke, Painting, Playhead, View, pool, simulate
from pwpaint.replay.arrays import render_events
from tests.painting import MEDIA, brush, every_medium

VIEW = View(0.17, Rect(13, 6, 320, 215))


@pytest.mark.parametrize(("run", "most_tiles"), [(1, 200), (7, 3)])
def test_a_picture_painted_sample_by_sample_is_its_replay(history, run, most_tiles, monkeypatch):
    monkeypatch.setattr(pool, "MOST_BYTES", most_tiles * pool.TILE_BYTES)
    canvas, *events = history.in_effect()
    growing = document.History([canvas])
    playhead, live = Playhead(growing), LivePicture(Painting(canvas), VIEW)

    def add(event):
        growing.add(event)
        playhead.aim()
        playhead.advance(np.inf)
        live.show(playhead.painting, playhead.stroke)
        before = live.pixels.copy()
        for changed in live.finish():
            before[changed.within(VIEW.rect)] = live.pixels[changed.within(VIEW.rect)]
        assert np.array_equal(before, live.pixels)

    for event in events:
        if isinstance(event, Pen):
            for start in range(0, len(event.samples), run):
                add(Pen(samples=event.samples[start : start + run], lift=False))
                if start == 49:
                    assert np.array_equal(
                        live.pixels, render_events(canvas, growing.in_effect(), VIEW)
                    )
        else:
            add(event)
    assert np.array_equal(live.pixels, render_events(canvas, events, VIEW))


def test_a_stroke_shows_before_the_paint_under_it_is_made_and_is_then_put_right(history):
    events = list(history.in_effect())
    last = max(index for index, event in enumerate(events) if isinstance(event, Pen)) - 5
    simulator = Simulator(events[0])
    list(simulator.batches(events[:last]))
    simulator.play(replace(events[last], lift=False))
    painting = simulate(events[0], events[:last])
    live = LivePicture(painting, VIEW)
    live.show(painting, OpenStroke(simulator.peek(), None))
    live.update(np.inf)
    assert live.pixels.std(axis=(0, 1)).max() > 20
    live.finish()
    assert np.array_equal(live.pixels, render_events(events[0], events[: last + 1], VIEW))


def test_paint_that_leaves_a_full_pool_comes_back_from_the_disk(history, monkeypatch):
    monkeypatch.setattr(pool, "MOST_BYTES", 2 * pool.TILE_BYTES)
    monkeypatch.setattr("pwpaint.picture.tile_paint._WORTH_SWAPPING", 0)
    monkeypatch.setattr("pwpaint.picture.orders._MOST_ORDERS", 1)
    whole = simulate(history.canvas, history.in_effect())
    laid, lay = [], Patch.lay
    monkeypatch.setattr(Patch, "lay", lambda p, b: (laid.append(len(b.coats)), lay(p, b)))
    LivePicture(whole, VIEW).finish()
    at_once, live = sum(laid), LivePicture(Painting(history.canvas), VIEW)
    for count in range(len(whole.coats) + 1):
        live.show(Painting(history.canvas, None, whole.coats[:count]))
        live.finish()
    assert sum(laid) - at_once < 1.3 * at_once
    assert np.array_equal(live.pixels, render_events(history.canvas, history.in_effect(), VIEW))


def erratic_stroke(chance, count=40):
    """It rests, darts and doubles back, and its pressure and lean jump."""
    strides = chance.choice([0, 0.05, 0.4, 1.5, 6], count, p=[0.15, 0.15, 0.4, 0.25, 0.05])
    points = 30 + 20j + (strides * np.exp(1j * chance.normal(0, 0.8, count).cumsum())).cumsum()
    times = chance.choice([0, 5, 8, 150], count).cumsum()
    pressures = abs(chance.normal(0, 0.25, count).cumsum()) % 1
    tilts = chance.normal(0, 12, (count, 2)).cumsum(axis=0).clip(-80, 80)
    return {"type": "pen", "samples": np.c_[times, points.real, points.imag, pressures, tilts]}


@pytest.mark.parametrize("medium", [*MEDIA, "eraser", "knife", "fan", "pastel", "scraper"])
def test_an_erratic_stroke_leaves_no_stale_pixel(medium, seed=0):
    chance = np.random.default_rng([seed, *medium.encode()])
    size_mm, pixel_mm = chance.choice([1, 4, 12]), chance.choice([0.1, 0.25])
    ground = every_medium()[: chance.choice([20, 40, 56])]
    *events, stroke = document.rehearse(
        [*ground, *brush(medium, size_mm, "red"), erratic_stroke(chance)]
    ).in_effect()
    sheet, rect = Sheet(events[0], pixel_mm), Rect(*(int(mm / pixel_mm) for mm in (15, 8, 30, 24)))
    simulator, painting = Simulator(events[0]), simulate(events[0], events)
    live = LivePicture(painting, View(pixel_mm, rect))
    (earlier,) = simulator.batches(events)
    around = rect.grown(2).aligned()
    before, unlit = Patch(sheet, around), UnlitImage(around, pixel_mm)
    before.lay(earlier)
    after = Patch(sheet, around)
    for index in range(len(stroke.samples)):
        simulator.play(Pen(samples=stroke.samples[index : index + 1], lift=False))
        live.show(painting, OpenStroke(simulator.peek(), stroke))
        live.finish()
        after.copy_from(before)
        after.lay(simulator.peek())
        after.expose(unlit)
        assert np.array_equal(live.pixels, unlit.lit(rect, Light())), index
