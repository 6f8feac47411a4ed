"""Shows on the canvas, while a form's dialog is open, what the form would paint."""

from __future__ import annotations

import tkinter as tk
from contextlib import suppress

from PIL import Image, ImageTk

from pwpaint.easel import Viewport
from pwpaint.easel.fields import Form
from pwpaint.easel.jobs import Job
from pwpaint.easel.production import Producer
from pwpaint.easel.sketches import Sketch
from pwpaint.errors import PwpaintError
from pwpaint.progress import Progress
from pwpaint.window.dialog import sentence
from pwpaint.window.form_dialog import FormDialog
from pwpaint.window.view import CanvasView

_POLL_MS = 40
_TAG = "form-preview"


class FormPreview:
    """One sketch is made at a time, on a thread, so that typing never waits for it."""

    def __init__(self, view: CanvasView, form: Form, dialog: FormDialog) -> None:
        self._view, self._form, self._dialog = view, form, dialog
        self._wanted: object = None
        self._job: Job | None = None
        self._drawn: tuple[Image.Image, tuple[int, int]] | None = None
        self._photo: ImageTk.PhotoImage | None = None
        self._timer = view.after_idle(self._poll)
        dialog.bind("<Destroy>", self._end, add=True)

    def _poll(self) -> None:
        self._timer = self._view.after(_POLL_MS, self._poll)
        if self._job and self._job.is_done:
            self._show(self._job.error)
            self._job = None
        wanted = dict(self._form.texts), self._view.viewport
        if self._job or wanted == self._wanted:
            return
        self._wanted, self._drawn = wanted, None
        with suppress(PwpaintError):  # A field is blank or half typed.
            assert self._form.preview
            producer = self._form.preview(**self._form.values())
            self._job = Job(
                "Previewing", lambda progress: self._draw(producer, wanted[1], progress)
            )
        if not self._job:
            self._show(None)

    def _draw(self, producer: Producer, viewport: Viewport, progress: Progress) -> None:
        self._drawn = Sketch.of(producer(progress)).drawn(viewport)

    def _show(self, error: str | None) -> None:
        self._view.delete(_TAG)
        self._dialog.error.configure(text=sentence(error) if error else "")
        if self._drawn:
            self._photo = ImageTk.PhotoImage(self._drawn[0], master=self._view)
            self._view.create_image(self._drawn[1], image=self._photo, anchor="nw", tags=_TAG)

    def _end(self, event: tk.Event[tk.Misc]) -> None:
        if event.widget is self._dialog:
            self._photo = None
            if self._job:
                self._job.cancel()
            with suppress(tk.TclError):  # The view may have gone first.
                self._view.after_cancel(self._timer)
                self._view.delete(_TAG)
