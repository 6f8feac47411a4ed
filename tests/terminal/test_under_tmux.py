"""The command itself, in a real terminal."""

import re
import shutil

import pytest

from pwpaint import document
from pwpaint.events import Pen
from tests.terminal.driving import cells_between
from tests.terminal.tmux import Terminal
from tests.xorg.fixtures import unavailable


@pytest.fixture(autouse=True)
def tmux():
    if not shutil.which("tmux"):
        unavailable("tmux is missing. On Debian: apt install tmux")


def test_one_terminal_paints_while_another_follows_in_256_colours(tmp_path):
    with Terminal(tmp_path, "[b]a.pwp") as painter:
        painter.wait_for("q quit")
        painter.wait_for("[b]a.pwp")
        with Terminal(tmp_path, "[b]a.pwp", size=(140, 40), true_colour=False) as watcher:
            watcher.wait_for("Read-only")
            painter.type("]]]]")
            painter.drag(cells_between((5, 5), (45, 12)))
            painter.press("Space", "Down", "Down", "Down", "Space", "c", "sky", "Enter")
            watcher.wait_for("Checkpoint “sky”")
            assert ";2;" not in watcher.screen(colours=True)
            assert re.search(r"\[48;5;\d+m", watcher.screen(colours=True))
        assert re.search(r"\[38;2;\d+;\d+;\d+m(\x1b\[[\d;]+m)?▀", painter.screen(colours=True))
        painter.press("q")
        painter.wait_for("exit code 0")
    played = document.read(tmp_path / "[b]a.pwp").in_effect()
    assert sum(isinstance(event, Pen) for event in played) == 2


def test_without_a_terminal_the_command_says_so_and_makes_no_file(cli, tmp_path):
    outcome = cli("tui", "a.pwp")
    assert outcome.code
    assert "needs a terminal" in outcome.err
    assert not list(tmp_path.iterdir())
