"""The left panel: the tools, the brushes with a stroke of each, and the size."""

from __future__ import annotations

import math
import tkinter as tk
from collections.abc import Callable
from functools import partial
from tkinter import ttk

from PIL import Image, ImageTk

from pwpaint.easel import Job
from pwpaint.easel.kit import Kit
from pwpaint.easel.previews import stroke_preview
from pwpaint.events import Pigment
from pwpaint.materials.brushes import BRUSHES
from pwpaint.window import theme
from pwpaint.window.controls import Dial, IconButton, Tip, heading
from pwpaint.window.theme import px

SIZES_MM = 0.3, 80.0
TOOLS = {
    "brush": ("Brush", "B"),
    "lasso": ("Lasso fill", "L"),
    "eyedropper": ("Eyedropper", "I"),
    "text": ("Text", "T"),
    "pan": ("Pan", "H"),
}
"""Each tool's title and key."""
_PREVIEW = 104, 40
_INK = Pigment(id="ink", srgb="#3a3f4a")


def _size_of(share: float) -> float:
    return float(f"{SIZES_MM[0] * (SIZES_MM[1] / SIZES_MM[0]) ** share:.2g}")


def _share_of(size_mm: float) -> float:
    return math.log(size_mm / SIZES_MM[0]) / math.log(SIZES_MM[1] / SIZES_MM[0])


class BrushPanel(ttk.Frame):
    def __init__(self, parent: tk.Misc, kit: Kit, choose_tool: Callable[[str], None]) -> None:
        super().__init__(parent, padding=px(12))
        self._kit, self._choose_tool = kit, choose_tool
        row = ttk.Frame(self)
        row.pack(fill="x")
        self.tools: dict[str, IconButton] = {}
        for name, (title, key) in TOOLS.items():
            self.tools[name] = IconButton(row, name, f"{title} ({key})", partial(choose_tool, name))
            self.tools[name].pack(side="left", expand=True, fill="x", ipady=px(2))
        heading(self, "Brushes").pack(anchor="w", pady=(px(18), px(6)))
        size = px(_PREVIEW[0]), px(_PREVIEW[1])
        self._previews = {name: ImageTk.PhotoImage("RGBA", size, master=self) for name in BRUSHES}
        self._corners = theme.rounded(size, px(5), "white").getchannel("A")
        self.presets: dict[str, ttk.Button] = {}
        for number, (name, preset) in enumerate(BRUSHES.items(), 1):
            button = self.presets[name] = ttk.Button(
                self, text=f"  {name.capitalize()}", image=self._previews[name], compound="left",
                style="Row.Toolbutton", takefocus=False, command=partial(self.take, name),
            )  # fmt: skip
            button.pack(fill="x")
            Tip(button, f"{preset.description} ({number})")
        self.size_dial = Dial(
            self, "Size", _share_of(kit.size_mm), lambda share: f"{_size_of(share):g} mm",
            on_settle=lambda share: kit.take_brush(size_mm=_size_of(share)),
        )  # fmt: skip
        self.size_dial.pack(fill="x", pady=(px(16), 0), padx=px(4))
        self._previewed: Pigment | None = None
        self._job: Job | None = None
        self._fresh: dict[str, Image.Image] = {}

    def take(self, preset: str) -> None:
        self._kit.take_brush(preset)
        if any(self.tools[name].instate(["selected"]) for name in ("eyedropper", "pan")):
            self._choose_tool("brush")

    def refresh(self) -> None:
        kit = self._kit
        for name, button in self.presets.items():
            if button.instate(["selected"]) != (name == kit.brush.preset):
                button.state(["selected" if name == kit.brush.preset else "!selected"])
        self.size_dial.set(_share_of(kit.size_mm))
        if self._job and self._job.is_done:
            self._job = None
            for name, image in self._fresh.items():
                image.putalpha(self._corners)
                self._previews[name].paste(image)
                self.presets[name].configure(image=self._previews[name])
        paint = kit.paint or _INK
        if not self._job and paint != self._previewed:
            self._previewed = paint
            work = partial(_draw_previews, paint, self._corners.size, self._fresh)
            self._job = Job("Drawing the brushes", lambda _: work())


def _draw_previews(paint: Pigment, size: tuple[int, int], into: dict[str, Image.Image]) -> None:
    for name in BRUSHES:
        into[name] = Image.fromarray(stroke_preview(name, paint, *size))
