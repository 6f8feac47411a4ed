"""The brushes in their groups, with a stroke of each in the paint that is in hand."""

from __future__ import annotations

import math
import time
import tkinter as tk
from functools import partial
from tkinter import font, ttk

from PIL import Image, ImageTk

from pwpaint.easel import Job
from pwpaint.easel.brush_actions import take_brush
from pwpaint.easel.previews import INK, stroke_preview
from pwpaint.easel.session import Session
from pwpaint.events import Pigment
from pwpaint.materials.brush_files import Preset
from pwpaint.materials.brushes import grouped_brushes
from pwpaint.progress import Progress
from pwpaint.window import theme
from pwpaint.window.brush_panel import WIDTH
from pwpaint.window.containers import TabPage, scrolled_round
from pwpaint.window.controls import Tip, heading, mark
from pwpaint.window.keyboard import with_key
from pwpaint.window.theme import px

_COLUMNS, _PREVIEW_HEIGHT, _PADDING = 3, 21, 3
_LOOK_AGAIN_S = 1.0
"""How often the folder of the painter's own brushes is read."""

Wanted = dict[str, tuple[Preset, tuple[int, int]]]


class BrushList(TabPage):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent)
        self._session, self._kit = session, session.easel.kit
        self.columnconfigure(tuple(range(_COLUMNS)), minsize=px(WIDTH) // _COLUMNS)
        self.presets: dict[str, ttk.Button] = {}
        self._previews: dict[str, ImageTk.PhotoImage] = {}
        self._wanted: Wanted = {}
        self._held = ""
        self._jobs: dict[bool, Job] = {}
        """By whether they are late: on a first run, water and masks wait for their kernels."""
        self._fresh: dict[str, Image.Image] = {}
        self._lay_out(grouped_brushes())
        self._looked_s = time.monotonic()

    def _lay_out(self, groups: dict[str, dict[str, Preset]]) -> None:
        for child in self.winfo_children():
            child.destroy()
        self._groups, self.presets, self._wanted, self._previews = groups, {}, {}, {}
        self._previewed: dict[bool, tuple[Pigment, float]] = {}
        self._held, row = "", -1
        for group, brushes in groups.items():
            row, column = row + 1, _COLUMNS
            heading(self, group).grid(
                row=row, columnspan=_COLUMNS, sticky="w", padx=px(_PADDING), pady=(px(3), 0)
            )
            for name, brush in brushes.items():
                span = self._add(name, brush)
                if column + span > _COLUMNS:
                    row, column = row + 1, 0
                self.presets[name].grid(row=row, column=column, columnspan=span, sticky="ew")
                column += span

    def _add(self, name: str, brush: Preset) -> int:
        """Returns how many columns the brush's name needs."""
        session, id = self._session, f"brush-{name}"
        title = session.actions[id].title if id in session.actions else name
        cell, measure = px(WIDTH) // _COLUMNS, font.nametofont(theme.SMALL, self).measure
        span = min(math.ceil((measure(title) + px(2)) / cell), _COLUMNS)
        while measure(title) + px(2) > _COLUMNS * cell:
            title = f"{title[:-2]}…"
        size = span * cell - 2 * px(_PADDING), px(_PREVIEW_HEIGHT)
        self._previews[name] = ImageTk.PhotoImage(
            theme.rounded(size, px(4), theme.TEXT), master=self
        )
        self._wanted[name] = brush, size
        button = self.presets[name] = ttk.Button(
            self, text=title, image=self._previews[name], compound="top", takefocus=False,
            style="Brush.Toolbutton", command=partial(take_brush, name, session),
        )  # fmt: skip
        button.bind("<Double-ButtonRelease-1>", lambda _: self.after_idle(self._edit))
        about = brush.description or name
        Tip(button, partial(with_key, session, id, about) if id in session.actions else about)
        return span

    def _edit(self) -> None:
        self._session.perform("edit-brush")

    def refresh(self) -> None:
        kit = self._kit
        if kit.brush.preset != self._held or time.monotonic() > self._looked_s + _LOOK_AGAIN_S:
            self._looked_s = time.monotonic()
            if (groups := grouped_brushes()) != self._groups:
                self._lay_out(groups)
                return  # Until Tk has placed the buttons, none can be scrolled to.
        if kit.brush.preset != self._held and self.winfo_viewable():
            self._held = kit.brush.preset
            for name, button in self.presets.items():
                mark(button, "selected", name == self._held)
                if name == self._held and (scrolled := scrolled_round(self)):
                    scrolled.reveal(button)
        self._jobs = {is_late: job for is_late, job in self._jobs.items() if not job.is_done}
        while self._fresh:
            name, image = self._fresh.popitem()
            if name in self.presets and image.size == self._wanted[name][1]:
                image.putalpha(theme.rounded(image.size, px(4), "white").getchannel("A"))
                self._previews[name].paste(image)
                self.presets[name].configure(image=self._previews[name])
        paint = kit.paint or INK, kit.concentration
        for is_late in (False, True):
            if is_late not in self._jobs and paint != self._previewed.get(is_late):
                self._previewed[is_late] = paint
                work = partial(_draw_previews, self._wanted, is_late, paint, self._fresh)
                self._jobs[is_late] = Job("Drawing the brushes", work)


def _draw_previews(
    wanted: Wanted,
    is_late: bool,
    paint: tuple[Pigment, float],
    into: dict[str, Image.Image],
    _: Progress,
) -> None:
    for name, (brush, size) in wanted.items():
        if bool(brush.traits.flow_mm or brush.traits.action == "mask") == is_late:
            into[name] = Image.fromarray(stroke_preview(brush, *paint, *size))
