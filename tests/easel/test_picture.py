import random

import numpy as np
import pytest

import pwpaint
from pwpaint.easel import Easel, Touch, Viewport
from pwpaint.engine import Patch
from pwpaint.events import Scan, Underlay
from pwpaint.picture import live_picture, pool, spool, take, tile_paint
from tests.easel.strokes import assert_is_its_replay, draw, shown
from tests.painting import every_medium, sheet


def test_the_screen_is_the_render_of_the_file_at_that_width(easel):
    draw(easel)
    pixels = shown(easel)
    easel.close()
    assert np.array_equal(pixels, pwpaint.render(easel.path, width=pixels.shape[1]))
    assert pixels.std() > 20


@pytest.mark.parametrize("seed", range(6))
def test_the_screen_is_the_replay_after_any_run_of_actions(easel, seed, monkeypatch):
    chance = random.Random(seed)
    if seed % 2:
        monkeypatch.setattr(pool, "MOST_BYTES", 5 * pool.TILE_BYTES)
        monkeypatch.setattr(spool, "HELD_BYTES", 20_000)
        monkeypatch.setattr(tile_paint, "FEW_COATS", 0)
        monkeypatch.setattr(live_picture, "_MANY_COATS", 3)
        monkeypatch.setattr(live_picture, "_MANY_TILES", 1)
        monkeypatch.setattr(take, "SAVED_BYTES", 0)

    def point():
        return chance.uniform(-5, 65), chance.uniform(-5, 45)

    def scan():
        return Scan.from_pixels(np.full((4, 4), chance.randrange(256), np.uint8))

    screen = easel.screen
    actions = [
        *[lambda: draw(easel, point(), point(), lift=chance.random() < 0.7)] * 6,
        *[easel.undo] * 4,
        easel.redo,
        easel.dry,
        lambda: draw(easel, point(), point(), erasing=True),
        lambda: easel.fill([point(), point(), point()]),
        lambda: easel.kit.take_brush(chance.choice(["oil", "watercolour", "airbrush", "sumi"])),
        lambda: easel.kit.dip(chance.choice(easel.kit.wells), mix=chance.choice([0, 0.5])),
        lambda: easel.checkpoint("here"),
        lambda: easel.history.checkpoints and easel.restore("here"),
        lambda: easel.emit(Underlay(scan=scan())),
        *[lambda: easel.timeline.go_to(chance.randint(1, len(easel.history.events)))] * 2,
        lambda: screen.look(screen.viewport.zoomed(chance.uniform(0.7, 1.6), point())),
        lambda: screen.look(screen.viewport.panned(chance.uniform(-70, 70), 30)),
    ]
    for _ in range(70):
        chance.choice(actions)()
        for _ in range(chance.randrange(3)):
            easel.tick(0)
        if chance.random() < 0.35:
            assert_is_its_replay(easel)


def test_every_moment_of_a_painting_is_shown_as_render_shows_it():
    easel = Easel.in_memory(every_medium())
    easel.screen.look(Viewport.fitting(easel.canvas, 150, 100))
    for moment in [None, 30, 12, 13, 44, 1, None]:
        easel.timeline.go_to(moment)
        assert_is_its_replay(easel)


def test_undoing_the_last_stroke_lays_no_earlier_one_again(easel, monkeypatch):
    for y in range(5, 35, 3):
        draw(easel, (5, y), (55, 40 - y))
    before = shown(easel)
    draw(easel)
    easel.hover(-500, -500)  # The paint under a pen is got ready for its next stroke.
    easel.settle()
    laid = []
    monkeypatch.setattr(Patch, "lay", lambda patch, batch: laid.append(batch))
    easel.undo()
    assert np.array_equal(shown(easel), before)
    assert not laid


def test_tick_reports_all_that_changes(easel):
    copy = easel.screen.pixels()
    for action in (lambda: draw(easel, lift=False), easel.pen_up, easel.undo, easel.redo):
        tick = easel.tick

        def copying_tick(*budget, tick=tick):
            for rect in tick(*budget):
                copy[rect.within(easel.screen.viewport.rect)] = easel.screen.pixels(rect)

        easel.tick = copying_tick
        action()
        easel.settle()
        easel.tick = tick
        assert np.array_equal(copy, easel.screen.pixels())


def test_a_zoom_shows_the_old_pixels_stretched_until_the_sharp_ones_come(easel):
    draw(easel)
    easel.settle()
    easel.screen.look(easel.screen.viewport.zoomed(2))
    at_once = easel.screen.pixels().astype(int)
    assert_is_its_replay(easel)
    assert 0 < abs(at_once - easel.screen.pixels()).mean() < 8


def test_the_overlay_marks_wet_paint_until_it_is_dried(easel, monkeypatch):
    monkeypatch.setattr("pwpaint.easel.easel._WET_S", 0)
    draw(easel)
    plain = shown(easel)
    easel.shows_wet = True
    marked = (shown(easel) != plain).any(axis=2)
    assert marked[80:90, 100:140].all()
    assert not marked[:40].any()
    easel.dry()
    assert_is_its_replay(easel)


@pytest.mark.parametrize("phase", range(3))
def test_one_tick_undoes_a_long_stroke_whose_tip_showed_only_here_and_there(phase):
    easel = Easel.in_memory(sheet(297, 210))
    easel.screen.look(Viewport.fitting(easel.canvas, 1100, 780))
    easel.kit.take_brush("watercolour", 14)
    easel.kit.dip("red")
    before = shown(easel)
    for step in range(120):
        touch = Touch(10 * step, 40 + 1.8 * step, 90 + 25 * np.sin(step / 17 + phase), 1, 10, -5)
        (easel.pen_move if step else easel.pen_down)(touch)
        easel.tick()
    easel.pen_up()
    easel.settle()
    easel.undo()
    easel.tick(np.inf)
    assert not easel.screen.is_busy and np.array_equal(shown(easel), before)
