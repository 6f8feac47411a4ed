import threading
import time

import numpy as np
import pytest
from PIL import Image

import pwpaint
from pwpaint import document
from pwpaint.colour import spaces
from pwpaint.easel import Easel, Feel, Touch, Viewport, producers
from pwpaint.easel.mixing import MixingArea
from pwpaint.errors import DocumentError, InputError
from pwpaint.events import Brush, Dip, Pen, Pigment, Samples, Traits
from tests.easel.strokes import assert_is_its_replay, draw, fill_the_disk, kinds, shown, touches


def last_stroke(easel):
    return [event for event in easel.history.in_effect() if isinstance(event, Pen)][-1]


def hue_of(colour):
    _, a, b = spaces.srgb_to_lab(spaces.hex_to_srgb(colour))
    return np.degrees(np.arctan2(b, a)) % 360


def test_every_touch_becomes_a_sample_timed_from_the_start(easel):
    draw(easel)
    given = np.array(touches()) - [1000, 0, 0, 0, 0, 0]
    assert last_stroke(easel).samples.array == pytest.approx(given, abs=0.005)


def test_wild_touches_are_kept_within_what_a_log_can_hold(easel):
    easel.pen_down(Touch(50, 1e9, 5, 7, 200, 0))
    easel.pen_move(Touch(60, float("nan"), 5, 1))
    easel.pen_move(Touch(10, 9999, 5, -1))
    easel.pen_up()
    assert last_stroke(easel).samples.tolist() == [[0, 1e4, 5, 1, 90, 0], [0, 9999, 5, 0, 0, 0]]


def test_smoothing_steadies_a_shaky_line_and_still_reaches_its_end(easel):
    easel.feel = Feel(firmness=1, smoothing=0.8)
    easel.pen_down(Touch(0, 5, 20, 0.5))
    for step in range(1, 51):
        easel.pen_move(Touch(5 * step, 5 + step, 20 + step % 2, 0.5))
    easel.pen_up()
    _, x, y, pressure, *_ = last_stroke(easel).samples.array.T
    assert abs(np.diff(y[:-1])).max() < 0.1
    assert (x[-1], y[-1]) == (55, 20)
    assert pressure == pytest.approx(0.125, abs=0.001)


def test_undo_takes_back_the_stroke_but_not_a_later_dip_and_survives_reopening(easel):
    draw(easel)
    painted = shown(easel)
    easel.kit.dip("crimson")
    assert easel.undo() and not easel.undo()
    assert "pen" not in kinds(easel)
    assert easel.kit.gauge.colour == "#c0143c"
    easel.close()
    with Easel.open(easel.path) as again:
        again.screen.look(easel.screen.viewport)
        assert again.kit.paint.id == "crimson"
        assert again.redo()
        assert np.array_equal(shown(again), painted)


def test_the_paint_outlasts_a_change_of_brush_and_the_eraser_end(easel):
    easel.kit.dip("cadmium yellow")
    easel.kit.dip("ultramarine", mix=0.5)
    easel.kit.dilute(0.5)
    green = easel.kit.gauge.colour
    assert 100 < hue_of(green) < 190
    easel.kit.take_brush("oil", 5)
    draw(easel, erasing=True)
    draw(easel)
    assert easel.kit.brush.preset == "oil"
    assert hue_of(easel.kit.gauge.colour) == pytest.approx(hue_of(green), abs=2)
    assert easel.kit.gauge.concentration == pytest.approx(0.5, abs=0.01)
    easel.kit.wash()
    assert easel.kit.gauge[:2] == (None, 0)


@pytest.mark.parametrize("keeps_loaded", [True, False])
def test_the_brush_runs_dry_unless_it_is_kept_loaded(easel, keeps_loaded):
    easel.kit.keeps_loaded = keeps_loaded
    for _ in range(16):
        draw(easel)
    assert (easel.kit.gauge.amount > 0.55) == keeps_loaded


def stir(area, centre, radius=8):
    for step, point in enumerate(centre + radius * np.exp(0.4j * np.arange(50))):
        (area.pen_move if step else area.pen_down)(Touch(10 * step, point.real, point.imag, 1))
    area.pen_up()


@pytest.mark.parametrize("centre", [40 + 40j, 50 + 40j], ids=["landing in it", "running into it"])
def test_red_stirred_into_a_pool_of_yellow_does_not_drown_it(easel, centre):
    area = MixingArea(easel, easel.path.with_name("slab.pwp"))
    easel.kit.dip("cadmium yellow")
    stir(area, 40 + 40j)
    assert easel.kit.paint.id == "cadmium yellow"
    easel.kit.dip("cadmium red")
    stir(area, centre)
    assert 44 < hue_of(easel.kit.gauge.colour) < 70


def test_stirring_blue_into_yellow_in_the_mixing_area_loads_the_brush_with_green(easel):
    area = MixingArea(easel, easel.path.with_name("slab.pwp"))
    for paint in ("cadmium yellow", "phthalo blue"):
        easel.kit.dip(paint)
        stir(area, 40 + 40j)
    assert 110 < hue_of(easel.kit.gauge.colour) < 200
    assert "pen" not in kinds(easel)
    area.wipe()
    assert "pen" not in kinds(area.slab)


def test_a_stroke_left_open_by_a_crash_is_not_continued(easel):
    easel.emit(Pen(samples=Samples([[0, 1, 1, 1], [900, 9, 9, 1]]), lift=False))
    easel.close()
    with Easel.open(easel.path) as again:
        again.kit.keeps_loaded = False
        draw(again)
        assert kinds(again).count("pen") == 2


def test_a_painting_open_elsewhere_is_read_only_and_follows_along(easel, monkeypatch):
    monkeypatch.setattr("pwpaint.easel.storage._FOLLOW_S", 0)
    with Easel.open(easel.path) as follower:
        follower.screen.look(easel.screen.viewport)
        for action in (lambda: draw(easel, lift=False), easel.pen_up, easel.undo):
            action()
            picture = shown(easel)
            assert easel.is_saved()
            assert np.array_equal(shown(follower), picture)
        with pytest.raises(DocumentError, match="read-only"):
            follower.dry()


def test_playback_passes_through_the_strokes_and_ends_in_the_present(easel, monkeypatch):
    for y in (10, 20, 30):
        draw(easel, (5, y), (50, y))
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    easel.timeline.play()
    stops = []
    while easel.timeline.is_playing:
        easel.tick()
        stops.append(easel.timeline.stop)
        now[0] += 0.05
    assert list(dict.fromkeys(stops)) == [0, 1, 2, 3]
    assert easel.timeline.moment is None


def test_a_producer_can_be_stopped_and_is_undone_in_one_step(easel):
    draw(easel)
    before, paused = shown(easel), threading.Event()

    def dots(progress):
        yield from [Pigment(id="ultramarine", srgb="#f00"), Dip(pigment="ultramarine")]
        yield from (Pen(samples=Samples([[0, x, 8, 1], [9, x, 12, 1]])) for x in (10, 30, 50))
        paused.wait()
        yield Pen(samples=Samples([[0, 5, 30, 1]]))

    job = easel.produce("Dots", dots)
    while kinds(easel).count("pen") < 4:
        easel.tick()
    with pytest.raises(InputError, match="Dots is under way"):
        easel.dry()
    job.cancel()
    paused.set()
    assert_is_its_replay(easel)
    assert kinds(easel).count("pen") == 4
    easel.undo()
    assert np.array_equal(shown(easel), before)
    draw(easel)
    assert easel.kit.gauge.colour == "#2030a0"


def test_a_producer_that_fails_says_why(easel):
    job = easel.produce("Writing", producers.text("a\U0005ffff", (5, 5), 10, easel))
    easel.settle()
    assert "U+5FFFF" in job.error
    assert not easel.history.can_undo


def test_an_export_is_the_render_and_a_cancelled_one_leaves_no_file(easel, tmp_path):
    draw(easel)
    easel.export(tmp_path / "a.png", width=300).wait()
    assert easel.is_saved()
    assert np.array_equal(Image.open(tmp_path / "a.png"), pwpaint.render(easel.path, width=300))
    job = easel.export(tmp_path / "b.png", width=9000)
    job.cancel()
    job.wait()
    assert [path.name for path in tmp_path.glob("*.png")] == ["a.png"]
    with pytest.raises(InputError, match="own file"):
        easel.export(easel.path)


def test_a_full_disk_is_reported_and_the_work_can_be_saved_elsewhere(easel, tmp_path):
    with fill_the_disk(easel):
        draw(easel)
        assert not easel.is_saved()
        assert "the disk is full" in easel.trouble
        draw(easel, (5, 5))
        easel.save_copy(tmp_path / "b.pwp").wait()
        assert document.read(tmp_path / "b.pwp").events == easel.history.events
    assert easel.is_saved()
    assert easel.trouble is None


def test_zooming_keeps_the_point_under_the_pointer_and_the_sheet_in_sight(easel):
    port = Viewport.fitting(easel.canvas, 800, 600)
    assert port.zoomed(3, (123, 456)).to_mm(123, 456) == pytest.approx(
        port.to_mm(123, 456), abs=0.03
    )
    for far in (port.panned(1e6, -1e6), port.zoomed(1e9, (-50, 0)), port.zoomed(1e-9)):
        assert not far.view.rect.is_empty


def test_a_producers_progress_is_that_of_the_strokes_that_have_arrived(easel):
    def quick(progress):
        for step in range(10):
            progress(step / 10)
            yield Pen(samples=Samples([[0, 5, step, 1], [90, 50, step, 1]]))

    job = easel.produce("Painting", quick)
    job.wait()
    assert job.share == 0
    easel.settle()
    assert job.share == 0.9


@pytest.mark.parametrize(("traits", "size_mm"), [(None, 0.4), (Traits(pickup=0), 6.0)])
def test_a_painting_reopens_with_the_painters_brush_and_not_a_photos(easel, traits, size_mm):
    easel.emit(Brush(preset="oil", size_mm=0.4, traits=traits))
    easel.emit(Dip(pigment="ultramarine"))
    easel.close()
    with Easel.open(easel.path) as again:
        draw(again)
        brush = [event for event in again.history.events if isinstance(event, Brush)][-1]
        assert (brush.preset, brush.size_mm) == ("oil", size_mm)
        assert again.kit.paint.id == "ultramarine" and again.load().amount > 0.5


def test_text_wraps_before_the_edge_of_the_sheet(easel):
    easel.produce("Writing", producers.text("a line too long for the sheet", (5, 2), 8, easel))
    easel.settle()
    strokes = [event.samples.array for event in easel.history.events if isinstance(event, Pen)]
    _, right, bottom, *_ = np.vstack(strokes).max(axis=0)
    assert 35 < right < 60 and 12 < bottom < 40


def test_a_copy_joins_each_strokes_runs_and_keeps_pixels_undo_and_revisions(easel, tmp_path):
    chance = np.random.default_rng(0)
    for stroke in range(40):
        for index in range(200):
            x, y = 30 + 25 * np.sin(index / 60 + stroke), 20 + 15 * np.cos(index / 45 + 2 * stroke)
            x, y, pressure = chance.normal((x, y, 0.5 + x / 200), (0.02, 0.02, 0.002))
            (easel.pen_move if index else easel.pen_down)(Touch(5 * index, x, y, pressure, x, y))
            if index % 20 == 19 and stroke < 5:
                easel.tick(0)
                easel.is_saved()
    easel.pen_up()
    numbers = [step.number for step in easel.history.steps_in_effect() if step.is_stroke]
    easel.emit({"type": "revise", "strokes": numbers[3:], "removed": True})
    draw(easel)
    assert easel.undo() and easel.is_saved()
    easel.save_copy(copy := tmp_path / "b.pwp").wait()
    history = document.read(copy)
    assert sum(isinstance(event, Pen) for event in history.events) == 41
    assert len(history.events) < len(easel.history.events) - 40
    assert history.can_redo and history.undo_depth == easel.history.undo_depth
    assert np.array_equal(pwpaint.render(copy, 50), pwpaint.render(easel.path, 50))
    assert copy.stat().st_size / 8000 < 7
