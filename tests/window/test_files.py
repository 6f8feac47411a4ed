import os
import subprocess
import sys
import time

import numpy as np
import pytest
from PIL import Image

import pwpaint
from pwpaint import document
from pwpaint.easel import UserData, forms
from pwpaint.events import Pen
from tests.easel.strokes import draw, fill_the_disk

pytest.importorskip("tkinter")
from pwpaint.window.dialog import Dialog, sentence
from tests.window.painter import Painter, wave


def samples_in(path):
    strokes = [e for e in document.read(path).in_effect() if isinstance(e, Pen)]
    return [len(stroke.samples) for stroke in strokes]


def lost_by_a_kill_s(rig, folder):
    """Kill a real window in the middle of a stroke. Returns the age of the first lost sample."""
    path, pen = folder / "a.pwp", rig.pen
    folder.mkdir()
    pwpaint.create(path, 120, 90).close()
    environment = os.environ | {"DISPLAY": rig.display, "XDG_DATA_HOME": str(folder)}
    with subprocess.Popen([sys.executable, "-m", "pwpaint", "paint", path], env=environment) as app:
        try:
            while not samples_in(path):
                assert app.poll() is None
                pen.stroke([(800, 500, 0.5), (805, 500, 0.5)])
                time.sleep(0.3)
            time.sleep(1.5)
            sent = []
            for step in range(100):
                pen.move(500 + 3 * step, 400, 0.6)
                sent.append(time.monotonic())
                if not step:
                    pen.button(True)
                time.sleep(0.01)
        finally:
            app.kill()
            killed = time.monotonic()
            pen.button(False)
    kept = samples_in(path)[-1]
    return killed - [*sent, killed][kept]


def test_killing_the_window_mid_stroke_loses_at_most_250_ms(rig, tmp_path):
    # A machine busy with other tests can starve the window, so it gets three chances.
    assert any(lost_by_a_kill_s(rig, tmp_path / str(turn)) <= 0.25 for turn in range(3))


def test_an_untitled_painting_is_offered_after_a_crash_and_can_be_given_a_name(
    tk_root, rig, tmp_path, choose_file
):
    user_data = UserData(tmp_path / "data")
    with user_data.new() as crashed:
        draw(crashed)
    painter = Painter(tk_root, rig, user_data, None)
    assert painter.strokes == [] and painter.easel.kit.gauge.amount == 1
    painter.wait(lambda: "was open when" in painter.workspace.banner.text)
    tk_root.update()
    painter.click(painter.workspace.banner.winfo_children()[1])
    painter.rest()
    assert len(painter.strokes) == 1
    choose_file(tmp_path / "named.pwp")
    painter.press("<Control-s>")
    painter.rest()
    assert tk_root.title() == "named.pwp – pwpaint"
    assert user_data.recent() == [tmp_path / "named.pwp"]
    painter.app.files.put_away()
    assert samples_in(tmp_path / "named.pwp") == [14]


def test_a_full_disk_is_reported_and_the_work_goes_on_elsewhere(painter, choose_file, tmp_path):
    with fill_the_disk(painter.easel):
        painter.wait(lambda: "the disk is full" in painter.workspace.banner.text)
        painter.draw(wave(300))
        painter.press("<Control-q>")
        assert painter.dialog.title() == "Some work is not saved"
        choose_file(tmp_path / "elsewhere.pwp")
        painter.accept()
    assert painter.easel.path == tmp_path / "elsewhere.pwp"
    assert samples_in(tmp_path / "elsewhere.pwp") == [30]


def test_a_file_that_is_no_painting_is_named_and_the_old_one_stays(painter, choose_file, tmp_path):
    painter.draw(wave())
    (tmp_path / "b.pwp").write_text("not a painting" * 99)
    choose_file(tmp_path / "b.pwp")
    painter.press("<Control-o>")
    painter.rest()
    assert "b.pwp: not a pwpaint document" in painter.app.status.notice
    painter.draw(wave(300))
    assert len(painter.strokes) == 2


def test_export_writes_the_render_over_an_underlay_and_can_be_stopped(
    painter, choose_file, tmp_path
):
    Image.radial_gradient("L").save(tmp_path / "drawing.png")
    choose_file(tmp_path / "drawing.png")
    painter.press("<Control-u>")
    painter.accept()
    for name, dpi in (("small.png", "50"), ("huge.png", "5000")):
        choose_file(tmp_path / name)
        painter.press("<Control-e>")
        painter.fill_in(dpi=dpi)
        painter.dialog.accept()
        painter.root.update()
        if name == "huge.png":
            painter.wait(painter.workspace.job_bar.stop.winfo_viewable)
            painter.click(painter.workspace.job_bar.stop)
        painter.rest()
    assert painter.easel.is_saved()
    exported = np.asarray(Image.open(tmp_path / "small.png"))
    assert np.array_equal(exported, pwpaint.render(painter.easel.path, 50))
    assert np.ptp(exported) > 60
    assert sorted(path.name for path in tmp_path.glob("*.png")) == ["drawing.png", "small.png"]


def test_a_read_only_painting_can_be_painted_on_once_its_writer_has_left(painter, tmp_path):
    def try_again():
        old, banner = painter.easel, painter.workspace.banner
        painter.wait(lambda: banner.text.startswith("Read-only"))
        painter.click(next(one for one in banner.winfo_children() if one["text"] == "Try again"))
        painter.wait(lambda: painter.workspace and painter.easel is not old)
        painter.rest()

    with pwpaint.create(tmp_path / "other.pwp", 60, 40):
        forms.open_path(painter.workspace, tmp_path / "other.pwp")
        painter.rest()
        try_again()
        assert painter.easel.readonly
    try_again()
    painter.draw(wave(20))
    assert len(painter.strokes) == 1


@pytest.mark.parametrize("message", ["my tree.pwp: cannot write", "my tree.pwp is open read-only"])
def test_a_message_keeps_the_case_of_a_files_name(message):
    assert sentence(message) == message


def paint(folder, display, *arguments):
    environment = os.environ | {"DISPLAY": display, "XDG_DATA_HOME": str(folder)}
    command = [sys.executable, "-m", "pwpaint", "paint", *arguments]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    return done.returncode, done.stderr


def test_the_command_refuses_a_bad_document_in_one_line(rig, tmp_path):
    path = tmp_path / "a.pwp"
    path.write_text("not a painting" * 99)
    code, error = paint(tmp_path, rig.display, path)
    assert code == 1 and error.count("\n") == 1
    assert error.startswith(f"pwpaint: error: {path}: not a pwpaint document")


@pytest.mark.skipif(sys.platform != "linux", reason="other platforms always have a display")
def test_without_a_display_the_command_says_what_to_install(tmp_path):
    code, error = paint(tmp_path, "")
    assert code == 1 and "xwayland" in error


def test_without_tk_the_command_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "tkinter", None)
    code, _, error = cli("paint")
    assert code == 1 and "python3-tk" in error


def test_closing_the_window_again_asks_once_and_enter_presses_the_button_in_focus(painter):
    with fill_the_disk(painter.easel):
        for _ in range(2):
            painter.app.files.quit()
            painter.root.update()
        (question,) = [one for one in painter.root.winfo_children() if isinstance(one, Dialog)]
        assert painter.dialog is question
        cancel = question.buttons.winfo_children()[1]
        cancel.focus_force()
        painter.root.update()
        question.apply = pytest.fail
        cancel.event_generate("<Return>")
        assert not question.winfo_exists()


def test_the_next_start_says_where_an_untitled_painting_went(tk_root, rig, tmp_path):
    user_data = UserData(tmp_path)
    draw(easel := user_data.new())
    user_data.close(easel)
    painter = Painter(tk_root, rig, user_data, None)
    assert "Open recent" in painter.app.status.notice
    painter.app.files.put_away()
