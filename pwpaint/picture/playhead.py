"""Keeps a simulator in step with a history, a little at a time, through undo and earlier moments.

Steps are known by their fingerprints, so one method serves for undo, redo, revisions and a snapshot
of an older log: keep the steps that agree, and play from the first that does not, but only until
the state is again one that an earlier take has been in.
"""

import time
from typing import Any

from pwpaint.document import History, Step, shared_start
from pwpaint.engine import Simulator, same_state, work_of
from pwpaint.events import Brush, Dry, Event, Fill, Peel, Pen, Stencil, Underlay
from pwpaint.picture.coat_store import CoatStore
from pwpaint.picture.painting import OpenStroke, OpenWater, Painting
from pwpaint.picture.take import Take
from pwpaint.progress import check, reporting

_RECENT_STEPS = 24
"""Strokes this near the end get a savepoint."""
_SAVE_EVERY_S = 0.5
_MANY_STEPS = 300


class Playhead:
    """`painting` and `stroke` are those of the latest moment that it has reached."""

    def __init__(self, history: History, take: Take | None = None, *, undoes: bool = True) -> None:
        """`take` is of any earlier state of the log. With `undoes`, it is ready to go back."""
        self._history, self._recent = history, _RECENT_STEPS * undoes
        self.simulator = Simulator(history.canvas)
        self.take = take or Take()
        self.painting = Painting(history.canvas)
        self.stroke: OpenStroke | None = None
        self.stencil: Stencil | None = None
        self._peels, self._holds_fluid = 0, False
        self.played_s = 0.0
        """The time spent simulating."""
        self._start = self.simulator.savepoint()
        self._given_up: Take | None = None
        self._wanted: list[Step] = []
        self._work = [0.0]
        """Roughly how much there is before each of them."""
        self._agreed = 0
        """So many of the wanted steps are known to be the take's."""
        self._goal = self._position = 0
        self._open: Step | None = None
        self._open_extent = 0, 0
        self._is_present = self._is_due = True
        self._saved_at_s = 0.0
        self._ahead_s = 0.0
        """How far the water has run beyond the last step."""
        self._water = OpenWater()
        self._most_fresh: int | None = None
        self._underlay: Underlay | None = None
        self._layers = history.layers
        self._settings: list[tuple[int, Event]] = []
        """Among the steps `_scanned`, those that bear on the picture but not through coats."""
        self._scanned = 0
        self._shown: tuple[int, int] | None = None

    @property
    def is_behind(self) -> bool:
        return self._is_due

    @property
    def steps_behind(self) -> int:
        return abs(self._goal - self._position) if self._is_due else 0

    @property
    def is_loading(self) -> bool:
        """Whether many coats are yet to come."""
        return self._goal - len(self.take) > _MANY_STEPS

    @property
    def share_done(self) -> float:
        return min(self._share_at(self._position), 0.999) if self._is_due else 1.0

    @property
    def is_flowing(self) -> bool:
        return self.simulator.is_flowing

    def _share_at(self, position: int) -> float:
        return self._work[min(position, self._goal)] / (self._work[self._goal] or 1)

    def aim(self, moment: int | None = None, *, lifted: bool = False) -> None:
        """Head for the picture after so many events, or with None for the present.

        With `lifted`, a stroke that is under way then is taken to end there.
        """
        count = self._history.count_at(moment)
        wanted = self._history.steps_in_effect(count)
        if wanted is not self._wanted:
            shared, self._shown = shared_start(wanted, self._wanted), None
            self._agreed, self._scanned = min(self._agreed, shared), min(self._scanned, shared)
            del self._work[shared + 1 :]
        for step in wanted[len(self._work) - 1 :]:
            self._work.append(self._work[-1] + work_of(step.events[0]))
        self._wanted, self._is_present = wanted, moment is None
        self._layers = self._history.layers_at(count)
        self._goal, self._is_due = (
            len(wanted) - (self._history.is_open_at(count) and not lifted),
            True,
        )
        goes_on = self._position < len(wanted) and wanted[self._position] is self._open
        if (self._open and not goes_on) or (self._ahead_s and not self._is_caught_up):
            self._rewind(self._position)
        self._agreed = self._agreeing(self.take, min(self._agreed, self._goal))
        if self._agreed < len(self.take) and (self._agreed < self._goal or self._is_present):
            self._gather()
            # Savepoints do not hold the canvas, which is the first step.
            if self._agreed and len(self.take) >= len(self._given_up or ()):
                self._given_up = self.take
            self.take = self.take.cut(self._agreed)
        if self._position > self._agreed and self._needs_simulator:
            self._rewind(self._agreed)

    def advance(self, deadline: float) -> None:
        """Play on until `deadline`, a time of `time.perf_counter`; at least one step."""
        if not self._is_due:
            return
        if self._needs_simulator:
            if (saved := self.take.last_saved(self._agreed)) > self._position:
                self._rewind(saved)
            if not self._play_until(deadline):
                return
        self._is_due = self._needs_simulator and self._position < self._goal
        if not self._is_due:
            self._given_up = None
        if not self._is_due or (self._agreed == self._goal and not self.take.wet[self._goal]):
            self._show()

    def _play_until(self, deadline: float) -> bool:
        """Returns whether the simulator is free again."""
        while (position := self._position) < self._goal:
            with reporting(None, self._share_at(position), self._share_at(position + 1)):
                check()
                self._play(self._wanted[position])
            if time.perf_counter() > deadline:
                break
        return True

    def hasten(self, most: int | None) -> None:
        """While water moves, all but the `most` lively coats may lag. With None they catch up."""
        if self._most_fresh and not most and self.painting.provisional:
            self._is_due, self._shown = True, None
        self._most_fresh = most

    def expect_stroke(self) -> None:
        """There is time to spare, which the next stroke's first sample will not have."""
        if self._is_present and not self._is_due:
            self.simulator.expect_stroke()

    def run_ahead(self, seconds: float) -> None:
        """Show the present as it will be after a wait, which is expected to be the next step."""
        began, self._ahead_s = time.perf_counter(), seconds
        self.simulator.run_ahead(seconds)
        self.painting, self._shown = self._with_water(), (self._goal + 1, True)
        self.played_s += time.perf_counter() - began

    @property
    def _is_caught_up(self) -> bool:
        """Whether the next step is the wait that the water has run ahead for."""
        event = self._wanted[self._position].events[0] if self._position < self._goal else None
        return isinstance(event, Dry) and event.seconds == self._ahead_s and self._is_present

    def savepoint(self) -> None:
        """Let the take go on from where the simulator is, without playing anything again."""
        self._gather()
        if not (self._open or self._ahead_s) and self._position <= len(self.take):
            self.take.save(self._position, self.simulator.savepoint())

    @property
    def _needs_simulator(self) -> bool:
        """An earlier moment that is dry, and between strokes, is just the first of the coats."""
        is_known = self._agreed == self._goal == len(self._wanted)
        return self._is_present or not is_known or self.take.wet[self._goal]

    def _agreeing(self, take: Take, position: int) -> int:
        """How far a take has the wanted steps, given that it has them up to `position`."""
        end, wanted, fingerprints = min(len(take), self._goal), self._wanted, take.fingerprints
        while position < end and wanted[position].fingerprint() == fingerprints[position]:
            position += 1
        return position

    def _rewind(self, position: int) -> None:
        self._gather()
        if self._ahead_s:
            self._shown = None
        self._position, self._open, self._ahead_s = self.take.last_saved(position), None, 0.0
        self.simulator.restore(self.take.savepoints.get(self._position, self._start))

    def _play(self, step: Step) -> None:
        simulator, take, began = self.simulator, self.take, time.perf_counter()
        if step.pigment:
            simulator.play(step.pigment)
        for event in step.played(since=self._open_extent if self._open else (0, 0)):
            simulator.play(event)
        event = step.events[0]
        if self._ahead_s and take.wet[self._position]:
            take.forget_savepoint(self._position)  # Undo never comes back to before a wait.
        self._open, self._ahead_s = None, 0.0
        self._position += 1
        if self._position <= len(take):
            simulator.take()
        else:
            take.fingerprints.append(step.fingerprint())
            take.counts.append(len(take.coats) + simulator.coats_waiting)
            take.wet.append(simulator.has_provisional)
            self._agreed = self._position
            if simulator.is_full:
                self._gather()
        self.played_s += time.perf_counter() - began
        is_recent = self._goal - self._position < self._recent and isinstance(
            event, Pen | Fill | Dry
        )
        old = self._given_up.savepoints if self._given_up else {}
        if self._position not in take.savepoints and (
            is_recent
            or self._position in old
            or (isinstance(event, Dry) and event.seconds is None)
            or self.played_s > self._saved_at_s + _SAVE_EVERY_S
        ):
            self._save()

    def _save(self) -> None:
        saved, old, position = self.simulator.savepoint(), self._given_up, self._position
        self.take.save(position, saved)
        self._saved_at_s = self.played_s
        if (
            old
            and position == len(self.take)
            and same_state(saved, old.savepoints.get(position, {}))
        ):
            end = self._agreeing(old, position)
            if end > position:
                self._gather()
                self.take.go_on_as(old, end)
                self._agreed = end
                self._rewind(end)

    def _gather(self) -> None:
        if self.take.counts[-1] > len(self.take.coats):
            batch = self.simulator.take()
            self.take.coats += CoatStore.of(batch, self.take.spool.keep(batch))

    def _finished(self) -> Painting:
        coats = self.take.coats[: self.take.counts[self._goal]]
        layers = self._layers.with_film(self._peels, is_current=self._holds_fluid)
        return Painting(self._history.canvas, self._underlay, coats, layers=layers)

    def _with_water(self) -> Painting:
        return self._water.over(self._finished(), self.simulator, self._most_fresh)

    def _scan(self) -> None:
        start, self._scanned = min(self._scanned, self._goal), self._goal
        self._settings = [setting for setting in self._settings if setting[0] < start] + [
            (position, step.events[0])
            for position, step in enumerate(self._wanted[start : self._goal], start)
            if isinstance(step.events[0], Underlay | Stencil | Peel | Brush)
        ]
        latest: dict[type, Any] = {type(event): event for _, event in self._settings}
        underlay, brush, self.stencil = (latest.get(kind) for kind in (Underlay, Brush, Stencil))
        self._underlay = underlay if underlay and underlay.scan else None
        self._holds_fluid = bool(brush and brush.traits.action == "mask")
        self._peels = sum(type(event) is Peel for _, event in self._settings)

    def _show(self) -> None:
        self._gather()
        is_wet = self.take.wet[self._goal]
        if self._shown != (shown := (self._goal, is_wet)):
            self._scan()
            self._shown, self.painting = shown, self._with_water() if is_wet else self._finished()
        self.stroke = None
        if not self._is_due and self._goal < len(self._wanted):
            step = self._wanted[-1]
            self.simulator.play(step.event(False, self._open_extent if self._open else (0, 0)))
            self._open, self._open_extent, batch = step, step.extent, self.simulator.peek()
            self.stroke = OpenStroke(batch._replace(coats=batch.coats[-1:]), step)
