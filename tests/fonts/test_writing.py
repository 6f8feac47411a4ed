import numpy as np
import pytest

from pwpaint import document
from pwpaint.engine.simulate import Simulator
from pwpaint.events import Brush, Canvas, Dip, Pen, Pigment, Undo
from pwpaint.fonts import text_events
from pwpaint.fonts.layout import Setting, lay_out
from pwpaint.fonts.library import with_fallbacks
from pwpaint.fonts.writing import Hand, write_block
from tests.lettering import bars, inked, overlap

SUMI = Brush(preset="sumi")


def page(width_mm, height_mm):
    canvas = Canvas(width_mm=width_mm, height_mm=height_mm, paper="plain")
    return [canvas, Pigment(id="ink", srgb="#000000")]


def written(text, size_mm=20, fonts=(), brush=SUMI, **hand):
    block = lay_out(text, with_fallbacks(fonts), Setting())
    return list(write_block(block, 0, size_mm, Hand(brush, "ink", **hand)))


def pens(events):
    return [event.samples.array for event in events if isinstance(event, Pen)]


def test_text_goes_where_it_is_put_and_one_undo_takes_it_back():
    events = page(60, 60) + text_events("永", 30, 10, 20, brush=SUMI, pigment="ink")
    rows, columns = inked(events, width=60).nonzero()
    assert 10 <= rows.min() < 14 < 26 < rows.max() < 30
    assert 30 <= columns.min() < 34 < 44 < columns.max() < 50
    assert not inked([*events, Undo()], width=60).any()


def test_the_seed_decides_the_variation_and_like_letters_differ_slightly():
    assert written("aa", seed=1) == written("aa", seed=1) != written("aa", seed=2)

    def difference(variation):
        first, second = pens(written("aa", fonts=[bars("a")], variation=variation))
        return np.abs(second[:, 1:3] - (10, 0) - first[:, 1:3]).max()

    assert difference(0) < 0.011 < 0.05 < difference(1) < 1


def test_lettering_looks_alike_at_any_size():
    small, large = (
        inked(page(3 * size, 1.2 * size) + written("永한g", size), width=420) for size in (8, 160)
    )
    assert overlap(small, large) > 0.85


@pytest.mark.parametrize("preset", ["sumi", "round", "oil", "marker"])
def test_every_brush_gives_the_fonts_weight(preset):
    events = written("a", 64, [bars("a")], Brush(preset=preset), variation=0)
    width_mm = inked(page(32, 64) + events, width=320)[350:450].sum(axis=1).mean() / 10
    assert width_mm == pytest.approx(4, rel=0.1)


def test_the_brush_is_dipped_now_and_then_and_never_runs_dry():
    events = written("永遠の鬱 the quick brown fox")
    history = document.rehearse(page(300, 30) + events)
    simulator, loads = Simulator(history.canvas), []
    for event in history.in_effect():
        simulator.play(event)
        loads += [simulator.load.amount] * isinstance(event, Pen)
    assert 0.15 < min(loads) < 0.7
    assert 3 <= sum(isinstance(event, Dip) for event in events) <= len(loads) / 6


def test_short_words_are_not_broken_by_a_dip():
    events = written("aaa " * 30, fonts=[bars("a")])
    words = "".join("|" if isinstance(event, Dip) else "a" for event in events[2:]).split("|")
    assert len(words) > 1 and all(len(word) % 3 == 0 for word in words)
