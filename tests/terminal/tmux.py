"""`pwpaint tui` in a real terminal: a tmux server of its own, on a private socket."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Terminal:
    def __init__(self, folder, *arguments, size=(80, 24), true_colour=True):
        # A socket's path is limited to about a hundred bytes, which `folder` may exceed.
        self._sockets = tempfile.TemporaryDirectory()
        settings = {
            "TERM": "xterm",
            "COLORTERM": "truecolor" if true_colour else "",
            "PYTHONPATH": ROOT,
            "XDG_DATA_HOME": Path(folder) / "data",
        }
        program = [
            "env",
            "-u",
            "NO_COLOR",
            *(f"{name}={value}" for name, value in settings.items()),
        ]
        program += [sys.executable, "-m", "pwpaint", "tui", *map(str, arguments)]
        script = f'{shlex.join(program)}; echo "exit code $?"; read line'
        columns, rows = size
        self._tmux("new-session", "-d", "-x", columns, "-y", rows, "-c", folder, "sh", "-c", script)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._tmux("kill-server")
        self._sockets.cleanup()

    def _tmux(self, *arguments):
        socket = Path(self._sockets.name) / "tmux"
        command = ["tmux", "-u", "-f", os.devnull, "-S", socket, *map(str, arguments)]
        return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout

    def press(self, *keys):
        self._tmux("send-keys", *keys)

    def type(self, text):
        self._tmux("send-keys", "-l", "--", text)

    def drag(self, cells):
        """The left button, as xterm's SGR mode reports it."""
        kinds = [(0, cells[0], "M"), *((32, cell, "M") for cell in cells[1:]), (0, cells[-1], "m")]
        self.type("".join(f"\x1b[<{kind};{x + 1};{y + 1}{end}" for kind, (x, y), end in kinds))

    def screen(self, colours=False):
        return self._tmux("capture-pane", "-p", "-N", *["-e"] * colours)

    def wait_for(self, text, timeout_s=180, colours=False):
        deadline = time.monotonic() + timeout_s
        while text not in (screen := self.screen(colours)):
            assert time.monotonic() < deadline, f"{text!r} never showed:\n{screen}"
            assert "exit code" not in screen, screen
            time.sleep(0.05)
