"""Water that moves while the pen is up."""

import random
import shutil
import time
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest

import pwpaint
from pwpaint.easel import Easel, drying, water
from pwpaint.easel.drying import Drying
from pwpaint.events import Tilt
from tests.easel.strokes import assert_is_its_replay, draw, kinds, shown


@pytest.fixture
def watch(easel, monkeypatch):
    """Let time pass at the easel, and return each frame that it shows."""
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(drying, "time", clock)
    easel.drying.skip()
    easel.kit.take_brush("wet-watercolour")
    easel.kit.dip("ultramarine")

    def watch(seconds, frame_s=0.4, at=easel):
        frames = []
        for _ in range(round(seconds / frame_s)):
            for passes_s in (0, frame_s):
                clock.now += passes_s
                at.tick()
                while at.is_busy:
                    time.sleep(0.001)
                    at.tick()
            frames.append(at.screen.pixels().tobytes())
        return frames

    return watch


def test_colour_spreads_on_the_wetted_sheet_while_the_log_rests(easel, watch):
    water.wet_the_sheet(easel)
    draw(easel)
    count = len(easel.history.events)
    assert len(set(watch(1, 0.1))) == 10 and len(easel.history.events) == count
    assert (easel.kit.paint.id, easel.kit.water) == ("ultramarine", 0.5)
    assert_is_its_replay(easel)


def test_at_rest_the_screen_is_the_render_and_the_wait_is_one_event(easel, watch):
    easel.kit.set_water(0.3)
    draw(easel)
    *_, last = watch(40)
    assert kinds(easel)[-2:] == ["pen", "dry"] and easel.is_saved()
    assert last == easel.screen.pixels().tobytes()
    assert np.array_equal(shown(easel), pwpaint.render(easel.path, width=shown(easel).shape[1]))
    assert len(easel.timeline.stops) == 2


@pytest.mark.parametrize("stop", [lambda at: at.drying.pause(True), Easel.undo])
def test_parts_of_a_large_wash_lag_only_while_it_moves(easel, watch, monkeypatch, stop):
    monkeypatch.setattr(Drying, "coats_a_frame", property(lambda at: 1 if at.is_moving else None))
    water.wet_the_sheet(easel)
    draw(easel)
    draw(easel, (30, 5), (30, 35))
    *_, moving = watch(1.2)
    stop(easel)
    *_, still = watch(0.4)
    assert still != moving and still == settled(easel)
    assert_is_its_replay(easel)


@pytest.mark.parametrize("coat_s", [0.001, 0.004])
def test_a_frame_holds_as_much_water_as_the_computer_can_draw_ten_times_a_second(coat_s):
    with mock.patch("pwpaint.easel.drying.time") as clock:
        clock.monotonic.return_value = 0.0
        drying = Drying(mock.Mock(is_flowing=True), mock.Mock())
        drying.is_held = False
        for _ in range(60):
            clock.monotonic.return_value += coat_s * drying.coats_a_frame
            drying.go_on()
    assert 0.05 < coat_s * drying.coats_a_frame < 0.1


def settled(easel):
    easel.settle()
    return easel.screen.pixels().tobytes()


def test_undo_takes_a_stroke_with_its_wait_and_keeps_the_redo(easel, watch):
    draw(easel)
    *_, before = watch(2)
    draw(easel, (30, 5), (30, 35))
    *_, after = watch(2)
    assert easel.undo() and set(watch(2)) == {before} and easel.drying.is_still
    assert easel.redo() and watch(0.001, 0.001) == [after]
    assert easel.undo() and easel.undo() and not easel.history.can_undo


def test_paused_water_stays_as_it_is_however_long_the_painter_works(easel, watch):
    draw(easel)
    watch(0.8)
    easel.drying.pause(True)
    before = shown(easel)
    assert len(set(watch(4))) == 1
    for _ in range(3):
        draw(easel, (5, 39), (9, 39))
    assert np.array_equal(shown(easel)[:110], before[:110])
    easel.drying.pause(False)
    assert len(set(watch(2))) == 5


def test_a_painting_closed_wet_opens_as_it_was_and_is_not_changed(easel, watch):
    draw(easel)
    watch(2)
    pixels, viewport = easel.screen.pixels(), easel.screen.viewport
    easel.close()
    with Easel.open(easel.path) as again:
        again.screen.look(viewport)
        assert set(watch(2, at=again)) == {pixels.tobytes()}
    assert len(again.history.events) == len(easel.history.events)


def test_after_a_kill_the_screen_is_the_render_of_what_was_kept(easel, watch, tmp_path):
    draw(easel)
    assert easel.is_saved()
    watch(2)
    for part in tmp_path.glob("a.pwp*"):
        shutil.copy(part, tmp_path / part.name.replace("a.pwp", "b.pwp"))
    with Easel.open(tmp_path / "b.pwp") as again:
        again.screen.look(easel.screen.viewport)
        assert kinds(again)[-1] == "pen"
        assert_is_its_replay(again)


@pytest.mark.parametrize("seed", range(2))
def test_the_screen_is_the_replay_after_any_run_of_wet_actions(easel, watch, seed):
    chance = random.Random(seed)

    def point():
        return chance.uniform(-5, 65), chance.uniform(-5, 45)

    actions = [
        *[lambda: draw(easel, point(), point())] * 5,
        *[lambda: watch(0.8)] * 5,
        *[easel.undo] * 2,
        easel.redo,
        lambda: easel.dry(25),
        lambda: draw(easel, point(), point(), erasing=True),
        lambda: easel.fill([point(), point(), point()]),
        lambda: easel.kit.take_brush(chance.choice(["wet-watercolour", "wet-ink", "round"])),
        lambda: easel.kit.dip(chance.choice(easel.kit.wells)),
        lambda: easel.kit.set_water(chance.random()),
        lambda: easel.emit(Tilt(degrees=chance.choice([0, 30]))),
        lambda: easel.drying.pause(chance.random() < 0.3),
        lambda: easel.checkpoint("here"),
        lambda: easel.history.checkpoints and easel.restore("here"),
        lambda: easel.timeline.go_to(chance.randint(1, len(easel.history.events))),
    ]
    for _ in range(45):
        chance.choice(actions)()
        if chance.random() < 0.25:
            assert_is_its_replay(easel)
