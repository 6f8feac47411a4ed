"""The window's side of a session: the canvas between its panels, over the timeline."""

from __future__ import annotations

import tkinter as tk
from collections.abc import Callable, Iterable
from tkinter import ttk
from typing import Any, cast

from pwpaint.easel import Easel, Job, UserData
from pwpaint.easel.fields import Form
from pwpaint.easel.session import Action, Session
from pwpaint.events import Pigment
from pwpaint.window import form_dialog, panels
from pwpaint.window.bars import Banner, JobBar, TimelineBar
from pwpaint.window.brush_panel import BrushPanel
from pwpaint.window.files import Files
from pwpaint.window.form_preview import FormPreview
from pwpaint.window.paint_panel import PaintPanel
from pwpaint.window.pigment_editor import PigmentEditor
from pwpaint.window.select_tool import Select
from pwpaint.window.selection_bar import SelectionBar, TimelineSpan
from pwpaint.window.status import Status
from pwpaint.window.theme import px
from pwpaint.window.tools import TOOLS, Eyedropper
from pwpaint.window.view import CanvasView


class Workspace(ttk.Frame, Session):
    def __init__(
        self,
        root: tk.Tk,
        easel: Easel,
        user_data: UserData,
        actions: Iterable[Action[Any]],
        files: Files,
        status: Status,
    ) -> None:
        super().__init__(root)
        Session.__init__(self, easel, user_data, actions)
        self.files, self._status = files, status
        easel.catching_up.never_wait()
        easel.screen.expects_pen = not easel.readonly
        self.view = CanvasView(self, easel, self.tell, margin=px(24))
        tablet = self.view.tablet
        tablet.invert_tilt_x, tablet.invert_tilt_y = user_data.settings().flips_tilt
        self.brushes = BrushPanel(self, self, panels.LEFT)
        self.paints = PaintPanel(self, self, panels.RIGHT)
        self.timeline = TimelineBar(self, self.view, self)
        self.selection_bar = SelectionBar(self.view, self)
        TimelineSpan(self.timeline.slider, self)
        self.banner, self.job_bar = Banner(self.view), JobBar(self.view)
        self.brushes.grid(row=0, column=0, sticky="ns")
        self.view.grid(row=0, column=1, sticky="nsew")
        self.paints.grid(row=0, column=2, sticky="ns")
        self.timeline.grid(row=1, column=0, columnspan=3, sticky="ew")
        # Tk does not lay out a grid that asks for one pixel, as the view alone would.
        self.rowconfigure(0, weight=1, minsize=px(32))
        self.columnconfigure(1, weight=1, minsize=px(32))
        self.tools = {name: entry.make(self) for name, entry in TOOLS.items()}
        self.choose_tool("brush")
        self._select = cast(Select, self.tools["select"])
        self.view.bind("<<ViewChanged>>", lambda _: self._select.show(self.view), add=True)
        pick = Eyedropper(self).pick
        self.view.bind("<<ContextMenu>>", lambda event: pick(self.view, event.x, event.y))

    def refresh(self) -> None:
        behind = self.easel.catching_up
        self.job_bar.show(self._status.running_job or (behind if behind.title else None))
        if not self.easel.is_painting:  # Redrawing a panel would hold the pen up.
            self.paints.refresh()
            self.brushes.refresh()
            self.timeline.refresh()
            self.selection_bar.refresh(self.banner)
            self._select.show(self.view)

    def perform(self, id: str) -> None:
        self.view.wake()
        super().perform(id)

    def choose_tool(self, name: str) -> None:
        super().choose_tool(name)
        self.view.tool = self.tools[name]

    def hold_pan(self, is_held: bool) -> None:
        self.view.tool = self.tools["pan" if is_held else self.tool]

    def ask(self, form: Form) -> None:
        if (dialog := form_dialog.ask(self.master, form, self.go_on)) and form.preview:
            FormPreview(self.view, form, dialog)

    def tell(self, notice: str) -> None:
        self._status.tell(notice)

    def wait_for(self, job: Job, then: Callable[[], object] | None = None) -> None:
        self._status.watch(job, then)

    def switch_to(self, title: str, opener: Callable[[], Easel]) -> None:
        self.files.switch_to(title, opener)

    def leave(self) -> None:
        self.files.quit()

    def stop(self) -> None:
        self._select.let_go(self.view)
        self.easel.timeline.go_to(None)
        self.job_bar.cancel()

    def zoom(self, factor: float | None) -> None:
        self.view.zoom(factor) if factor else self.view.fit()

    def toggle_panels(self) -> None:
        are_shown = bool(self.brushes.grid_info())
        for panel in (self.brushes, self.paints, self.timeline):
            panel.grid_remove() if are_shown else panel.grid()

    def edit_paint(self, start: Pigment | None = None) -> None:
        self.check_paintable()
        PigmentEditor(self, start or self.easel.kit.paint, self.easel.kit.add_paint)
