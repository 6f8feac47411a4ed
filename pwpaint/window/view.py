"""`CanvasView`: a widget that shows an easel, keeps it ticking, and takes the pen."""

from __future__ import annotations

import tkinter as tk
from collections.abc import Callable

from PIL import ImageColor

from pwpaint.easel import Easel, Viewport
from pwpaint.errors import PwpaintError
from pwpaint.tablet import TK_MASKS, Held, PenSample, Tablet
from pwpaint.window import theme
from pwpaint.window.canvas_tool import CanvasTool
from pwpaint.window.cursor import Cursor
from pwpaint.window.tiles import Tiles
from pwpaint.window.tools import Paint, Pan
from pwpaint.window.wheel import Scroll, bind_wheel, middle_button

_BUSY_MS, _WET_MS, _CALM_MS = 1, 5, 50
_PAINTING_S, _WAITING_S, _LOADING_S = 0.002, 0.012, 0.04
"""The time that a tick may give to background work."""
_WHEEL_ZOOM = 1.15


class CanvasView(tk.Canvas):
    """Paints on `easel` with `tool`. It fits the sheet until that is zoomed or panned.

    `on_notice` gets what the painter should be told: a refused action, or a failed pen driver.
    `on_tick` is called after each tick, and `on_sample` with each sample of the pen. Items added to
    the canvas lie above the picture; place them with `viewport.to_pixels`, again whenever
    `<<ViewChanged>>` comes.
    """

    def __init__(
        self,
        parent: tk.Misc,
        easel: Easel,
        on_notice: Callable[[str], None],
        *,
        margin: int = 0,
        backdrop: str = theme.BACKDROP,
        is_fixed: bool = False,
    ) -> None:
        super().__init__(parent, background=backdrop, highlightthickness=0, width=1, height=1)
        self.easel = easel
        self.on_tick: Callable[[], object] = lambda: None
        self.on_sample: Callable[[PenSample], object] = lambda sample: None
        red, green, blue, *_ = ImageColor.getrgb(backdrop)
        easel.screen.backdrop = red, green, blue
        self._on_notice, self._margin = on_notice, margin
        self._tiles = Tiles(self, easel.screen)
        self._tool: CanvasTool = Paint()
        self._in_use: CanvasTool | None = None
        self._fits = True
        self._timer: str | None = None
        self._is_woken = False
        self._pointer: PenSample | None = None
        self.footprint = Cursor(self)
        self.configure(cursor=self._tool.cursor)
        self.tablet = Tablet(self, self._take_sample, on_notice)
        self.bind("<Configure>", self._resized)
        self.bind("<Leave>", lambda _: self._point(None))
        self.bind("<Destroy>", lambda _: self._cancel_timer())
        if not is_fixed:
            self._bind_navigation()

    @property
    def viewport(self) -> Viewport:
        return self.easel.screen.viewport

    @property
    def tool(self) -> CanvasTool:
        return self._tool

    @tool.setter
    def tool(self, tool: CanvasTool) -> None:
        self._tool = tool
        self.configure(cursor=tool.cursor)
        self.wake()

    def look(self, viewport: Viewport) -> None:
        """Zoom or pan; not in the middle of a stroke, which would jump."""
        if not self.easel.is_painting:
            self._fits = False
            self._show(viewport)

    def zoom(self, factor: float, about: tuple[float, float] | None = None) -> None:
        self.look(self.viewport.zoomed(factor, about))

    def fit(self) -> None:
        self._fits, size = True, (self.winfo_width(), self.winfo_height())
        self._show(self.viewport.resized(*size).fitted(self._margin))

    def wake(self) -> None:
        """Tick as soon as the waiting events are dealt with."""
        if not self._is_woken:
            self._cancel_timer()
            self._is_woken, self._timer = True, self.after_idle(self._tick)

    def _show(self, viewport: Viewport) -> None:
        self.easel.screen.look(viewport)
        self.event_generate("<<ViewChanged>>")
        self.wake()

    def _resized(self, event: tk.Event[tk.Canvas]) -> None:
        if self._fits:
            self.fit()
        else:
            self._show(self.viewport.resized(event.width, event.height))

    def _cancel_timer(self) -> None:
        if self._timer:
            self.after_cancel(self._timer)

    def _tick(self) -> None:
        easel = self.easel
        budget_s = _PAINTING_S if easel.is_painting else _WAITING_S
        try:
            self._tiles.refresh(easel.tick(_LOADING_S if easel.is_loading else budget_s))
        except PwpaintError as error:
            self._on_notice(str(error))
        finally:
            self._is_woken = False
            idle_ms = _WET_MS if easel.drying.is_moving else _CALM_MS
            self._timer = self.after(_BUSY_MS if easel.is_busy else idle_ms, self._tick)
        self._draw_footprint()
        self.on_tick()

    def _take_sample(self, sample: PenSample) -> None:
        self._point(sample)
        self.on_sample(sample)
        tool = self._in_use
        try:
            if sample.phase == "down":
                self.focus_set()
                self._tool.down(self, sample)
                self._in_use = self._tool
            elif sample.phase == "hover":
                self.easel.hover(*self.viewport.to_mm(sample.x_px, sample.y_px))
                self._tool.hover(self, sample)
            elif tool and sample.phase == "move":
                tool.move(self, sample)
            elif tool:
                self._in_use = None
                tool.up(self, sample)
        except PwpaintError as error:
            self._on_notice(str(error))

    def _point(self, sample: PenSample | None) -> None:
        self._pointer = sample
        self.wake()

    def _draw_footprint(self) -> None:
        """The brush at full pressure while it hovers, and at the pen's pressure while it paints."""
        if (sample := self._pointer) and self._tool.shows_footprint:
            shape = self.easel.kit.shape(erasing=sample.tool == "eraser")
            pressure = sample.pressure if self._in_use else 1.0
            self.footprint.show(sample, *shape, pressure, self.viewport)
        else:
            self.footprint.hide()

    def _bind_navigation(self) -> None:
        pan, middle = Pan(), middle_button(self)
        self.bind(f"<ButtonPress-{middle}>", lambda event: pan.take_hold(self, event.x, event.y))
        self.bind(f"<B{middle}-Motion>", lambda event: pan.drag(self, event.x, event.y))
        bind_wheel(self, self._scroll)

    def _scroll(self, event: tk.Event[tk.Misc], by: Scroll) -> None:
        """A wheel zooms, and pans with a modifier. A trackpad does the reverse."""
        held = Held.of(int(event.state), TK_MASKS[self.tk.call("tk", "windowingsystem")])
        step = by.notches * theme.px(48)
        if not by.notches and Held.CTRL not in held:
            self.look(self.viewport.panned(*by.pixels))
        elif by.notches and held:
            self.look(self.viewport.panned(*((step, 0) if Held.SHIFT in held else (0, step))))
        else:
            notches = by.notches or by.pixels[1] / theme.px(48)
            self.zoom(_WHEEL_ZOOM**notches, (event.x, event.y))
