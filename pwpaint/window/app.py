"""`App`: the main window, which shows one painting after another and takes the keys."""

from __future__ import annotations

import gc
import tkinter as tk
from functools import partial
from types import TracebackType
from typing import Any

from PIL import ImageTk

from pwpaint.easel import Easel, UserData, forms
from pwpaint.easel.actions import ACTIONS
from pwpaint.easel.session import Action
from pwpaint.errors import PwpaintError
from pwpaint.tablet import catch_up
from pwpaint.window import actions, keyboard, theme
from pwpaint.window.dialog import sentence
from pwpaint.window.files import Files
from pwpaint.window.icons import icon
from pwpaint.window.menus import Menus
from pwpaint.window.splash import Splash
from pwpaint.window.status import Status
from pwpaint.window.theme import px
from pwpaint.window.workspace import Workspace

_REFRESH_MS = 50
_ACTIONS: list[Action[Any]] = [*ACTIONS, *actions.ACTIONS]


class App:
    def __init__(self, root: tk.Tk, user_data: UserData, splash: Splash | None = None) -> None:
        self.root, self.user_data = root, user_data
        self.splash = splash or Splash(root)
        self.workspace: Workspace | None = None
        self.status = Status()
        self.files = Files(root, user_data, self.status, lambda easel: self.show_easel(easel))
        self.menus = Menus(root, _ACTIONS, lambda: self.workspace)
        self._report_bug = root.report_callback_exception
        root.report_callback_exception = self._report
        self._set_icon()
        root.protocol("WM_DELETE_WINDOW", self.files.quit)
        if root.tk.call("tk", "windowingsystem") == "aqua":
            root.createcommand("tk::mac::Quit", self.files.quit)
        keyboard.mend_editing_keys(root)
        root.bind("<KeyPress>", self._keyed)
        root.bind("<Enter>", catch_up)  # Before any click on a panel.
        for sequence in ("<KeyRelease-space>", "<FocusOut>"):
            root.bind(sequence, partial(self._hold_pan, False))
        self._timer = root.after_idle(self._refresh)
        self.splash.bind("<Destroy>", lambda _: root.after_cancel(self._timer))

    def show_easel(self, easel: Easel | None) -> None:
        if old := self.workspace:
            self.workspace = None
            old.easel.pen_up()
            old.destroy()
            gc.unfreeze()
        if not easel:
            self.splash.pack(fill="both", expand=True)
            return
        self.status.compiling = ""
        self.splash.pack_forget()
        workspace = Workspace(self.root, easel, self.user_data, _ACTIONS, self.files, self.status)
        self.workspace = workspace
        workspace.refresh()
        workspace.pack(fill="both", expand=True)
        workspace.view.focus_set()
        name = (
            easel.path.name if easel.path and not self.user_data.keeps(easel.path) else "Untitled"
        )
        self.root.title(f"{name}{' (read-only)' * easel.readonly} – pwpaint")

    def _set_icon(self) -> None:
        badge = theme.rounded((px(64), px(64)), px(14), theme.ACCENT)
        badge.alpha_composite(icon("brush", 48, theme.ON_ACCENT), (px(8), px(8)))
        self._badge = ImageTk.PhotoImage(badge, master=self.root)
        self.root.iconphoto(True, str(self._badge))

    def _keyed(self, event: tk.Event[tk.Misc]) -> str | None:
        catch_up(event)
        if not self.workspace and event.keysym == "Escape" and (job := self.status.running_job):
            job.cancel()
        if not self.workspace or isinstance(event.widget, tk.Entry | tk.Text):
            return None
        if event.keysym == "space":
            self._hold_pan(True, event)
        ids = keyboard.keys_of(self.workspace)
        if id := next((ids[name] for name in keyboard.pressed(event) if name in ids), None):
            self.workspace.perform(id)
        return "break" if id else None

    def _hold_pan(self, is_held: bool, event: tk.Event[tk.Misc]) -> None:
        if event.type != tk.EventType.FocusOut:  # It has no time.
            catch_up(event)
        if self.workspace and self.workspace.winfo_exists():
            self.workspace.hold_pan(is_held)

    def _report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, PwpaintError):
            self.status.tell(str(error))
        elif isinstance(error, KeyboardInterrupt):
            self.files.quit()
        else:
            self.status.tell(f"Something went wrong, but the painting is safe: {error!r}")
            self._report_bug(kind, error, trace)

    def _refresh(self) -> None:
        self._timer = self.root.after(_REFRESH_MS, self._refresh)
        self.status.poll()
        if self.workspace:
            self.workspace.refresh()
            self._fly_banner(self.workspace)
        elif job := self.status.running_job:
            if self.status.compiling:
                self.splash.show(sentence(self.status.compiling), job.share)
            elif job.share:
                self.splash.show(f"{job.title}: {job.words}. Esc stops it.", job.share)
            else:
                self.splash.show(f"{job.title}…")

    def _fly_banner(self, workspace: Workspace) -> None:
        """The most pressing thing that there is to say."""
        easel, files, show = workspace.easel, self.files, workspace.banner.show
        if easel.trouble and not easel.readonly:
            text = f"{easel.trouble}. Your work is safe in memory: make room, or save it elsewhere."
            show(text, {"Save elsewhere…": files.save_as}, is_alarm=True)
        elif self.status.notice:
            show(self.status.notice, {"OK": partial(self.status.tell, "")})
        elif easel.trouble:
            show(easel.trouble, {}, is_alarm=True)
        elif files.abandoned:
            answers = {
                "Open it": lambda: forms.open_path(workspace, files.abandoned.pop(0)),
                "Later": files.abandoned.clear,
            }
            show(f"{files.abandoned[0].stem} was open when pwpaint last stopped.", answers)
        elif easel.readonly and easel.path:
            text = "Read-only: this painting is open elsewhere, or its file may not be written."
            again = partial(forms.open_path, workspace, easel.path)
            show(text, {"Paint on a copy…": files.save_as, "Try again": again})
        elif easel.timeline.moment is not None and not easel.timeline.is_playing:
            show("You are looking at an earlier moment.", {"Back to the present": workspace.stop})
        else:
            show("", {})
