"""What the command palette starts: photos, text, exports, copies and other paintings."""

import threading

import numpy as np
import pytest
from PIL import Image

from pwpaint import document, render
from pwpaint.easel import UserData
from pwpaint.events import Dip
from pwpaint.terminal.app import PaintApp
from tests.terminal.driving import in_a_loop, line_at, sitting


@pytest.fixture(autouse=True)
def in_its_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def finished(painter):
    await painter.until(lambda: not painter.app.jobs)
    await painter.settle()


def test_every_hint_names_an_action_and_no_key_has_two(tmp_path):
    with UserData(tmp_path).new() as easel:
        app = PaintApp(easel, UserData(tmp_path))
    for keys, _, action in sum(app.key_map.hints.values(), []):  # noqa: RUF017
        assert keys.strip() and (action == "command_palette" or action[4:-2] in app.actions)
    keys = [key for action in app.actions.values() for key in action.terminal_keys.split()]
    assert len(keys) == len(set(keys))


@in_a_loop
async def test_a_photo_is_painted_and_one_undo_takes_it_back(tmp_path):
    pixels = np.full((40, 56, 3), (200, 30, 30), np.uint8)
    pixels[:, 28:] = 30, 30, 200
    Image.fromarray(pixels).save(tmp_path / "[b].png")
    async with sitting(tmp_path) as painter:
        await painter.command("photo")
        await painter.press(*"[b].png", "tab", "tab", "tab", *"150", "enter")
        await finished(painter)
        left, right = painter.colour_at(30, 30), painter.colour_at(120, 30)
        assert left[0] > 2 * left[2]
        assert right[2] > 2 * right[0]
        await painter.press("u")
        assert painter.strokes() == []


@in_a_loop
async def test_a_file_that_is_no_photo_is_named_and_changes_nothing(tmp_path):
    (tmp_path / "bad.jpg").write_text("words")
    async with sitting(tmp_path) as painter:
        await painter.command("photo")
        await painter.press(*"bad", "enter")
        assert "bad: no such file" in painter.text()
        await painter.press(*".jpg", "enter")
        await painter.until(lambda: "bad.jpg: " in painter.text())
        assert len(painter.easel.history.events) == 4


@in_a_loop
async def test_text_is_written_at_the_cursor_with_the_paint_in_hand(tmp_path):
    async with sitting(tmp_path) as painter:
        await painter.command("write")
        await painter.press(*"Hi", "enter")
        await finished(painter)
        points = np.concatenate(painter.strokes())[:, 1:3]
        assert (points.min(axis=0) > (70, 48)).all()
        assert (points.max(axis=0) < (110, 80)).all()
        history = painter.easel.history
        dip = [event for event in history.events if isinstance(event, Dip)][-1]
        assert history.pigments[dip.pigment].k == history.pigments["ultramarine"].k


@in_a_loop
async def test_an_export_equals_a_render_and_replaces_a_file_only_when_asked_twice(tmp_path):
    picture = tmp_path / "out.png"
    picture.write_text("earlier")
    async with sitting(tmp_path) as painter:
        painter.easel.emit(line_at(40))
        await painter.command("export")
        await painter.press(*picture.name, "tab", *"nan", "enter")
        assert "it must be a number from 0.001 up" in painter.text()
        await painter.press("ctrl+u", *"50", "enter")
        assert picture.read_text() == "earlier"
        await painter.press("enter")
        await finished(painter)
    assert (np.asarray(Image.open(picture)) == render(tmp_path / "a.pwp", dpi=50)).all()


@in_a_loop
async def test_long_work_shows_progress_holds_off_quitting_and_can_be_stopped(tmp_path):
    def slow(progress):
        yield line_at(40)
        while not threading.Event().wait(0.01):
            progress(0.4)

    async with sitting(tmp_path) as painter:
        painter.app.wait_for(painter.easel.produce("Painting [i]x", slow))
        await painter.until(lambda: "40%" in painter.text().splitlines()[0])
        assert "Painting [i]x" in painter.text()
        await painter.pilot.press("q")
        await painter.until(lambda: "under way" in painter.text())
        await painter.press("escape")
        await finished(painter)
        assert len(painter.strokes()) == 1


@in_a_loop
async def test_work_that_the_disk_refuses_is_offered_a_copy_before_quitting(tmp_path):
    async with sitting(tmp_path) as painter:
        await painter.drag([(9, 9)])
        await painter.until(lambda: document.read(tmp_path / "a.pwp").can_undo)
        painter.easel._storage.trouble = "the disk is full"
        await painter.press("q")
        assert "Not saved: the disk is full" in painter.text()
        await painter.press(*"b.pwp", "enter")
        await finished(painter)
        assert painter.app.is_saved_elsewhere
        assert document.read(tmp_path / "b.pwp").events == painter.easel.history.events


@in_a_loop
async def test_a_new_sheet_takes_the_place_of_the_painting_but_never_of_a_file(tmp_path):
    async with sitting(tmp_path) as painter:
        (tmp_path / "b.pwp").write_text("mine")
        await painter.press("ctrl+n", *"b.pwp", "enter")
        assert painter.app.return_code is None
        await painter.press("2", "tab", *"60", "enter")
        await painter.until(lambda: painter.app.return_value)
    with painter.app.return_value as following:
        assert (following.path.name, following.canvas.width_mm) == ("b.pwp2", 60)
    assert (tmp_path / "b.pwp").read_text() == "mine"


@in_a_loop
async def test_an_untitled_painting_is_opened_again_from_the_recent_ones(tmp_path):
    with UserData(tmp_path / "data").new() as untitled:
        untitled.emit(line_at(40))
    async with sitting(tmp_path) as painter:
        await painter.press("ctrl+o")
        assert untitled.path.stem in painter.text()
        await painter.press("enter")
        await painter.until(lambda: painter.app.return_value)
    with painter.app.return_value as following:
        assert following.path == untitled.path
