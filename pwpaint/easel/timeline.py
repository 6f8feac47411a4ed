"""Looking at earlier moments of a painting, and playing on from them."""

import time
from bisect import bisect_right

from pwpaint.document.history import History
from pwpaint.events import Dry, Fill, Pen, Redo, Restore, Undo

_ACTIONS = Pen, Fill, Dry
_STROKES_A_SECOND = 6.0
_LONGEST_S = 30.0
"""A painting with more strokes than fit in this time is played faster."""


class Timeline:
    """A moment is a number of events, as in `render(at=...)`. None is the present."""

    def __init__(self, history: History) -> None:
        self._history = history
        self.moment: int | None = None
        self._stops = [1]
        self._stops_of = 1
        self._started: tuple[float, int] | None = None

    @property
    def is_playing(self) -> bool:
        return self._started is not None

    @property
    def stops(self) -> list[int]:
        """The bare sheet, then the moment after each stroke, fill and dry that is in effect."""
        events, known = self._history.events, self._stops_of
        self._stops_of = len(events)
        if any(isinstance(event, Undo | Redo | Restore) for event in events[known:]):
            self._stops = [1] + [
                step.first + len(step.events)
                for step in self._history.steps_in_effect()
                if isinstance(step.events[0], _ACTIONS)
            ]
            return self._stops
        for index, event in enumerate(events[known:], known):
            before = events[index - 1]
            if isinstance(event, Pen) and isinstance(before, Pen) and not before.lift:
                self._stops[-1] = index + 1
            elif isinstance(event, _ACTIONS):
                self._stops.append(index + 1)
        return self._stops

    @property
    def stop(self) -> int:
        """The index of the latest stop that the moment has reached."""
        return bisect_right(self.stops, self._history.count_at(self.moment)) - 1

    def go_to(self, moment: int | str | None) -> None:
        """Show a moment, a checkpoint, or the present. Playing stops."""
        self.moment = None if moment is None else self._history.count_at(moment)
        self._started = None

    def play(self) -> None:
        """Play on from the moment shown, or from the start if that is the present."""
        if self.stop == len(self.stops) - 1:
            self.moment = 1
        self._started = time.monotonic(), self.stop

    def pause(self) -> None:
        self._started = None

    def advance(self) -> None:
        if self._started:
            since, first = self._started
            rate = max(_STROKES_A_SECOND, len(self.stops) / _LONGEST_S)
            stop = first + int((time.monotonic() - since) * rate)
            if stop >= len(self.stops) - 1:
                self.go_to(None)
            elif stop > first:
                self.moment = self.stops[stop]
