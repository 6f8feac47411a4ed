"""`Easel`: one open painting, and all that a painter can do to it."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Self

import numpy as np

from pwpaint.document import EventLike, History, LiveDocument
from pwpaint.easel.catching_up import CatchingUp
from pwpaint.easel.drying import Drying
from pwpaint.easel.guest_layers import GuestLayers
from pwpaint.easel.jobs import Job
from pwpaint.easel.kit import Kit
from pwpaint.easel.layers import Layers
from pwpaint.easel.memory_document import MemoryDocument
from pwpaint.easel.pen import Feel, StrokeRecorder, Touch
from pwpaint.easel.production import Producer, Production
from pwpaint.easel.screen import Screen
from pwpaint.easel.storage import Storage, open_document
from pwpaint.easel.timeline import Timeline
from pwpaint.easel.viewport import Viewport
from pwpaint.engine import Box, Load, Rect
from pwpaint.errors import DocumentError, InputError
from pwpaint.events import (
    Checkpoint,
    Dry,
    Event,
    Fill,
    Outlines,
    Pen,
    Redo,
    Restore,
    Samples,
    Tilt,
    Undo,
)
from pwpaint.files import PathLike
from pwpaint.picture import (
    WORTH_S,
    ImpatientPlayhead,
    Painting,
    Snapshot,
    load_snapshot,
    save_snapshot,
    view_of,
)
from pwpaint.progress import Progress

_WET_S = 0.5
_AHEAD_S = 0.25
"""A producer's strokes then wait for the picture, or its tiles would show different moments."""
_COAT_S = 0.001
"""About how long a coat takes to draw on a screen."""
_LONGEST_WAIT_S = 3.0
_FEW_STEPS = 30
"""Reading the brush waits for the simulator if it is no further behind than this."""


class Easel:
    """Use it on one thread, and call `tick` often: soon while `is_busy`, else ten times a second.

    Actions reach the log at once, and the picture in `tick`. They raise PwpaintError if refused.
    The brush and paints are in `kit`, the pixels in `screen`, and earlier moments in `timeline`.
    """

    def __init__(self, opened: LiveDocument | MemoryDocument) -> None:
        self._storage = Storage(opened)
        self.history: History = opened.history
        self.canvas, self.readonly = self.history.canvas, opened.readonly
        self.path = self._storage.path
        self.feel = Feel()
        self.kit = Kit(self.history, self.emit, self.load)
        take, self._pixel_cache = load_snapshot(self.history.path)
        self.screen = Screen(self.canvas, Viewport.fitting(self.canvas, 64, 64), self._pixel_cache)
        self.timeline = Timeline(self.history)
        self.layers = Layers(self.history, self.timeline, self.emit)
        self.production: Production | None = None
        self.shows_wet = False
        self._playhead = ImpatientPlayhead(self.history, take)
        self.drying = Drying(self._playhead, self._append)
        self.catching_up = CatchingUp(self._playhead, self.screen, self.timeline)
        self._aimed: tuple[int, int | None] = -1, None
        self._recording: StrokeRecorder | None = None
        self._focus: Box | None = None
        self._whole_at = time.perf_counter()
        self._wet_at: float | None = None
        if self._storage.is_writing:
            self._end_open_stroke()

    @classmethod
    def open(cls, path: PathLike) -> Self:
        """Open a painting; read-only if it is being painted elsewhere or may not be written.

        A long one takes seconds, so this may be called on another thread than the rest.
        """
        return cls(open_document(path))

    @classmethod
    def in_memory(cls, events: Iterable[EventLike]) -> Self:
        """A painting in memory only. The first event is its canvas."""
        return cls(MemoryDocument(events))

    @property
    def trouble(self) -> str | None:
        """Why the disk is refusing the work, for as long as it does. The work stays in memory."""
        return self._storage.trouble

    @property
    def revision(self) -> int:
        """Goes up with every change of the log."""
        return self._storage.revision

    @property
    def painting(self) -> Painting:
        """The marks of the latest moment that the simulator has reached."""
        return self._playhead.painting

    @property
    def is_painting(self) -> bool:
        return self._recording is not None

    @property
    def is_busy(self) -> bool:
        """Whether the picture is still on its way, or changing by itself."""
        moving = self.timeline.is_playing or self.production is not None
        return moving or self.share_loaded < 1 or self.screen.is_busy

    @property
    def is_lagging(self) -> bool:
        """Whether some of the stroke under way does not show yet."""
        unsent = self._recording is not None and self._recording.has_news
        return unsent or self._playhead.is_behind or self.screen.is_lagging

    @property
    def is_loading(self) -> bool:
        """Whether so much is left to play that the picture waits for it."""
        return self._playhead.is_loading

    @property
    def share_loaded(self) -> float:
        """How far the simulator has caught up with the log. Strokes show once it is 1."""
        self._aim()
        return self._playhead.share_done if self._playhead.is_behind else 1.0

    def tick(self, budget_s: float = 0.006) -> list[Rect]:
        """Work for about so long. Returns the parts of `screen` that have changed."""
        start = time.perf_counter()
        deadline = start + budget_s
        if self._recording and self._recording.has_news:
            self._emit_run(self._recording.run(lift=False))
        self._storage.follow_writer()
        if not self.screen.is_busy or (self.production and self.production.is_done):
            self._whole_at = start
        if not self._playhead.is_behind and start < self._whole_at + _AHEAD_S:
            self._take_production(start + budget_s / 3)
        self.timeline.advance()
        self._let_water_move(rests=budget_s == math.inf)
        self._aim()
        self._playhead.advance(deadline)
        self._mark_wet()
        changed = self.screen.update(self._playhead, self._focus, deadline)
        if self.screen.expects_pen and not (self.is_busy or self._playhead.is_held_up):
            self._playhead.expect_stroke()
        self.catching_up.update(self.is_painting or self.production is not None)
        return changed

    def settle(self) -> None:
        """Work until the picture is complete."""
        self.tick(math.inf)
        while self.is_busy:
            time.sleep(0.001)
            self.tick(math.inf)

    def hover(self, x_mm: float, y_mm: float) -> None:
        """Say where the pen is, so that the picture there is made first."""
        reach = self.kit.size_mm + 48 * self.screen.viewport.pixel_mm
        self._focus = x_mm - reach, y_mm - reach, x_mm + reach, y_mm + reach

    def pen_down(self, touch: Touch, *, erasing: bool = False) -> None:
        self._make_way()
        self.layers.make_ready()
        self.kit.make_ready(erasing)
        pause_ms = round(1000 * self.drying.uncounted_s())
        self._recording = StrokeRecorder(touch, self.feel, pause_ms, self.drying.is_paused)
        self.hover(touch.x_mm, touch.y_mm)

    def pen_move(self, touch: Touch) -> None:
        """Does nothing unless the pen is down."""
        if self._recording:
            self._recording.add(touch)
            reach = self.kit.size_mm / 2 + 16 * self.screen.viewport.pixel_mm
            left, top, right, bottom = self._recording.heading_box()
            self._focus = left - reach, top - reach, right + reach, bottom + reach

    def pen_up(self) -> None:
        """End the stroke, if there is one. Any other action does so too."""
        if recording := self._recording:
            self._recording, self.drying.is_held = None, False
            self._emit_run(recording.run(lift=True))
            self.drying.skip()

    def emit(self, event: EventLike) -> Event:
        """Append any event, such as an underlay. The view returns to the present."""
        self._make_way()
        if isinstance(event, Pen | Fill):
            self.layers.make_ready()
        return self._append(event)

    def fill(self, outline_mm: Sequence[tuple[float, float]]) -> None:
        """Lay the brush's paint inside a lasso. One of fewer than three points does nothing."""
        if len(outline_mm) >= 3:
            self._make_way()
            self.layers.make_ready()
            self.kit.make_ready()
            self._append(Fill(outlines=Outlines([np.clip(outline_mm, -9999, 9999)])))

    def present(self) -> ImpatientPlayhead:
        """Before an action that depends on the picture: the playhead, with all played."""
        self._make_way()
        self._aim()
        self._playhead.advance(time.perf_counter() + _LONGEST_WAIT_S)
        if self._playhead.is_behind:
            raise InputError("the picture is still being made; try again when it is there")
        return self._playhead

    def dry(self, seconds: float | None = None) -> None:
        self.emit(Dry(seconds=seconds))

    def undo(self) -> bool:
        """Returns whether there was anything to undo. Work that is arriving is stopped first."""
        self.stop_production()
        self._make_way()
        return self.history.can_undo and bool(self._append(Undo()))

    def redo(self) -> bool:
        self._make_way()
        return self.history.can_redo and bool(self._append(Redo()))

    def checkpoint(self, name: str) -> None:
        self.emit(Checkpoint(name=name))

    def restore(self, name: str) -> None:
        """Return to a checkpoint, with the brush that was in hand then."""
        self.emit(Restore(name=name))
        self.kit.recall(step.events[0] for step in self.history.steps_in_effect())

    def produce(self, title: str, producer: Producer, new_layer: str | None = None) -> Job:
        """Paint a producer's events as they come, as one step for undo, on a `new_layer` if named.

        The producer runs on another thread. Until the job is done other actions are refused, and
        afterwards the painter has the same brush and paint as before.
        """
        self._make_way()
        if new_layer is None:
            self.layers.make_ready()
        self.kit.put_down()
        self.production = Production(title, producer, GuestLayers(self.history.layers, new_layer))
        return self.production

    def stop_production(self) -> None:
        """What has been painted so far stays."""
        if self.production:
            self.production.cancel()
            self._take_production(0.0)

    def export(self, path: PathLike, *, dpi: float | None = None, width: int | None = None) -> Job:
        """Save the picture of the moment shown, in the background."""
        self._storage.refuse_own_file(path)
        self.drying.catch_up()
        view, events = view_of(self.canvas, dpi, width), self.history.events[: self.timeline.moment]

        def work(progress: Progress) -> None:
            from pwpaint.replay.output import save_picture  # slow to import

            save_picture(History(events), path, view, progress=progress)

        return Job(f"Exporting {Path(path).name}", work)

    def save_copy(self, path: PathLike, *, force: bool = False) -> Job:
        """Write all that is in memory to another document, in the background."""
        self._storage.refuse_own_file(path)
        self.pen_up()
        self.drying.catch_up()
        return self._storage.save_copy(path, force=force)

    def is_saved(self) -> bool:
        """Wait for the disk. If it refuses some of the work, `trouble` says why."""
        self.drying.catch_up()
        return self._storage.flush()

    def close(self) -> None:
        """Raises DocumentError if some of the work is not on the disk."""
        self.stop_production()
        self.pen_up()
        self.drying.catch_up()
        self._aim()
        if self._playhead.steps_behind == 1:
            self._playhead.hurry()
        self._playhead.halt()
        self.screen.halt()
        self._leave_snapshot()
        self._storage.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _leave_snapshot(self) -> None:
        playhead = self._playhead
        is_worth = playhead.played_s + _COAT_S * len(playhead.take.coats) > WORTH_S
        if self.path and is_worth and not playhead.is_held_up:
            playhead.savepoint()
            save_snapshot(self.path, Snapshot(playhead.take, self._pixel_cache))

    def _make_way(self) -> None:
        if self.readonly:
            raise DocumentError(f"{self.path} is open read-only; save a copy to paint on it")
        if self.production:
            raise InputError(f"{self.production.title} is under way; wait for it or stop it")
        self.pen_up()
        self.drying.catch_up()
        self.timeline.go_to(None)

    def _append(self, event: EventLike) -> Event:
        stored = self._storage.emit(event)
        if isinstance(stored, Undo | Redo | Restore | Fill | Tilt):
            self.drying.is_held = self.history.can_redo
            if isinstance(stored, Fill) or self.drying.has_water:
                self.drying.skip()
        return stored

    def _let_water_move(self, *, rests: bool) -> None:
        """A frame waits until the one before it has been drawn."""
        rests |= self.timeline.moment is not None
        self._playhead.hasten(None if rests else self.drying.coats_a_frame)
        if rests:
            self.drying.catch_up()
        elif not (self.is_painting or self.production or self.history.can_redo or self.is_busy):
            self.drying.go_on()

    def _emit_run(self, run: Pen) -> None:
        try:
            self._storage.emit_run(run)
        except InputError:
            self._recording = None
            self._end_open_stroke()
            raise

    def _end_open_stroke(self) -> None:
        """A crash or a stopped producer can leave one, and the next stroke must not continue it."""
        if self.history.stroke_is_open:
            self._append(Pen(samples=Samples([])))

    def _aim(self) -> None:
        if self._aimed != (self.revision, self.timeline.moment):
            self._aimed = self.revision, self.timeline.moment
            self._playhead.aim(self.timeline.moment)

    def load(self) -> Load | None:
        """What the brush holds, unless the simulator is far from the present."""
        self._aim()
        if not self.is_painting and self._playhead.steps_behind < _FEW_STEPS:
            self._playhead.hurry()
        is_current = self.timeline.moment is None and not self._playhead.is_behind
        return self._playhead.simulator.load if is_current else None

    def _take_production(self, deadline: float) -> None:
        if production := self.production:
            production.hand_over(self._append, deadline)
            if production.is_done:
                self.production, self.drying.is_held = None, False
                self.drying.skip()
                self._end_open_stroke()
                if choice := production.guests.choice(self.history.layers):
                    self._append(choice)

    def _mark_wet(self) -> None:
        now, is_wanted = time.monotonic(), self.shows_wet and self.layers.takes_paint
        if not is_wanted or self.timeline.moment is not None or self._playhead.is_held_up:
            if self._wet_at is not None:
                self._wet_at = None
                self.screen.mark_wet(None)
        elif not self.is_painting and now > (self._wet_at or -math.inf) + _WET_S:
            self._wet_at = now
            self.screen.mark_wet(self._playhead.simulator.wetness(self.drying.uncounted_s()))
