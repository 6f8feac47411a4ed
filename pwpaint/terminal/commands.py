"""One table of commands gives the keys, the footer, the help and the command palette."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.containers import VerticalScroll
from textual.content import Content
from textual.keys import format_key
from textual.screen import ModalScreen
from textual.widgets import Static

from pwpaint.materials.brushes import BRUSHES
from pwpaint.terminal import theme


class Command(NamedTuple):
    title: str
    action: str
    keys: str = ""
    """As Textual names them, with commas between. The first is the one shown."""


COMMANDS = [
    Command("Paint a photo…", "photo"),
    Command("Write text…", "write"),
    Command("Export a picture…", "export", "e"),
    Command("Make a new paint…", "make_paint", "n"),
    Command("Choose the paint before", "choose_well(-1)", "comma"),
    Command("Choose the next paint", "choose_well(1)", "full_stop"),
    Command("Dip in the chosen paint", "dip", "d"),
    Command("Mix the chosen paint in", "mix", "m"),
    Command("Dilute", "thin(0.1)", "t"),
    Command("Strengthen", "thin(-0.1)", "T"),
    Command("Wash the brush", "wash", "w"),
    Command("Dry the painting", "dry", "y"),
    Command("Next brush", "next_brush(1)", "b"),
    Command("Brush before", "next_brush(-1)", "B"),
    Command("Smaller brush", "resize_brush(-1)", "left_square_bracket"),
    Command("Larger brush", "resize_brush(1)", "right_square_bracket"),
    Command("Undo", "undo", "u,ctrl+z"),
    Command("Redo", "redo", "r,ctrl+y"),
    Command("Name a checkpoint…", "checkpoint", "c"),
    Command("Return to a checkpoint…", "restore", "C"),
    Command("Go to the history, or back", "history", "h"),
    Command("Play the history, or pause", "play", "p"),
    Command("Stop, and show the present", "stop", "escape"),
    Command("Zoom in", "sheet('zoom(1.5)')", "plus,equals_sign"),
    Command("Zoom out", f"sheet('zoom({1 / 1.5})')", "minus"),
    Command("Fit the sheet", "sheet('fit')", "f"),
    Command("Show what is wet", "show_wet", "W"),
    Command("Hide the side panel", "side", "s"),
    Command("New sheet…", "new", "ctrl+n"),
    Command("Open a painting…", "open", "ctrl+o"),
    Command("Save a copy…", "save_copy", "ctrl+s"),
    Command("List the keys", "keys", "question_mark,f1"),
    Command("Quit", "quit", "q,ctrl+q"),
    *(Command(f"Take the {name} brush", f"brush({name!r})") for name in BRUSHES),
]
BINDINGS = [
    *(Binding(command.keys, command.action) for command in COMMANDS if command.keys),
    *(Binding(str(tenths % 10), f"pressure({tenths / 10})") for tenths in range(1, 11)),
    Binding("ctrl+p,colon", "command_palette"),
]
_GESTURES = [
    ("drag", "Paint"),
    ("arrows", "Move the pen; shift strides"),
    ("home end", "Diagonals, with pgup pgdn"),
    ("space", "Pen down, or up"),
    ("1 … 9 0", "Pressure, from 10% to 100%"),
    ("wheel", "Zoom"),
    ("ctrl+arrow", "Pan; or drag the right button"),
    ("ctrl+p :", "All commands"),
]

Hint = tuple[str, str, str]
"""For the footer: the keys, a word, and the action of a click."""
_ALWAYS = [("^p", "commands", "command_palette"), ("?", "keys", "keys"), ("q", "quit", "quit")]
PAINTING_HINTS = [
    ("space", "pen", "sheet('toggle_pen')"),
    ("1-0", "pressure", "keys"),
    (", .", "paint", "choose_well(1)"),
    ("d", "dip", "dip"),
    ("m", "mix", "mix"),
    ("t", "dilute", "thin(0.1)"),
    ("w", "wash", "wash"),
    ("y", "dry", "dry"),
    ("b", "brush", "next_brush(1)"),
    ("[ ]", "size", "resize_brush(1)"),
    ("u", "undo", "undo"),
    ("+ -", "zoom", "sheet('zoom(1.5)')"),
    ("h", "history", "history"),
    *_ALWAYS,
]
HISTORY_HINTS = [
    ("↑ ↓", "event", "keys"),
    ("← →", "stroke", "keys"),
    ("home", "bare sheet", "keys"),
    ("space", "play from here", "play"),
    ("esc", "the present", "stop"),
    ("h", "the sheet", "history"),
    ("e", "export this moment", "export"),
    *_ALWAYS,
]
WATCHING_HINTS = [
    ("+ -", "zoom", "sheet('zoom(1.5)')"),
    ("^arrows", "pan", "keys"),
    ("f", "fit", "sheet('fit')"),
    ("h", "history", "history"),
    ("p", "play", "play"),
    ("e", "export", "export"),
    ("^s", "save a copy", "save_copy"),
    *_ALWAYS,
]
STOP_HINT = ("esc", "stop", "stop")


class Palette(Provider):
    def _entries(self) -> Iterator[tuple[str, Content, Callable[[], object]]]:
        for command in COMMANDS:
            key = Content.styled(f"  {_key_of(command)}", theme.MUTED)
            yield command.title, key, partial(self.app.run_action, command.action)

    async def discover(self) -> Hits:
        for title, key, run in self._entries():
            yield DiscoveryHit(Content(title) + key, run, title)

    async def search(self, query: str) -> Hits:
        matcher = self.matcher(query)
        for title, key, run in self._entries():
            if score := matcher.match(title):
                yield Hit(score, matcher.highlight(title) + key, run, title)


def _key_of(command: Command) -> str:
    key = command.keys.split(",")[0]
    return format_key(key) if key else ""


class KeyList(ModalScreen[None]):
    BINDINGS = [Binding("escape,q,question_mark,f1,enter", "dismiss")]  # noqa: RUF012

    def compose(self) -> ComposeResult:
        rows = _GESTURES + [(_key_of(one), one.title) for one in COMMANDS if one.keys]
        half = (len(rows) + 1) // 2
        lines = [Text() for _ in range(half)]
        for index, (key, title) in enumerate(rows):
            key_width, width = (10, 31) if index < half else (6, 0)
            lines[index % half] += Text.assemble(
                (key.rjust(key_width), theme.ACCENT), f" {title.ljust(width)}"
            )
        with VerticalScroll(classes="dialog keys") as box:
            box.border_title, box.border_subtitle = "Keys", "esc closes"
            yield Static(Text("\n", no_wrap=True).join(lines))
