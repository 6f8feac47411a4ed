"""Lets water go on moving while the pen is up, and tells the log how long it did."""

import time
from collections.abc import Callable

from pwpaint.events import Dry, Event
from pwpaint.picture import Playhead

_FRAME_S = 0.045
_LONGEST_FRAME_S = 0.4
"""On a slow or sleeping computer the water slows down, instead of leaping."""
_DRAWING_S = 0.07
"""A frame drawn in so long leaves time to show each of fresh water's ten steps a second."""
_FEWEST_COATS, _USUAL_COATS, _MOST_COATS = 12.0, 36.0, 400.0


def is_wait(event: Event) -> bool:
    """Whether it is only time that passed after an action, and no action itself."""
    return isinstance(event, Dry) and event.joined and event.seconds is not None


class Drying:
    """The picture runs ahead of the log. One `dry`, joined to the action before it, catches up.

    That is appended before any other event, and whenever the water comes to rest.
    """

    def __init__(self, playhead: Playhead, append: Callable[[Event], object]) -> None:
        self._playhead, self._append = playhead, append
        self.is_paused = False
        self.is_held = True
        """Until the next stroke. Opening a painting must not change it, nor a wait end a redo."""
        self._ahead_ms = 0
        self._counted_to = time.monotonic()
        """The time before this is in the log, or in `_ahead_ms`, or does not count."""
        self._coats, self._is_drawing = _USUAL_COATS, False

    @property
    def coats_a_frame(self) -> int | None:
        """How many coats of moving water this computer can redraw in time; None if it stands."""
        return None if self.is_paused or self.is_held else round(self._coats)

    @property
    def has_water(self) -> bool:
        return self._playhead.is_flowing

    @property
    def is_still(self) -> bool:
        """Whether there is water that would move if it were let."""
        return (self.is_paused or self.is_held) and self.has_water

    @property
    def is_moving(self) -> bool:
        return not (self.is_paused or self.is_held) and self.has_water

    def pause(self, is_on: bool) -> None:
        self.catch_up()
        self.is_paused, self.is_held = is_on, self.is_held and is_on
        self.skip()

    def go_on(self) -> None:
        """The last frame has been drawn. Show the next, if it is time for one."""
        if not self.is_moving:
            return
        elapsed_s = time.monotonic() - self._counted_to
        if self._is_drawing:
            change = min(max(_DRAWING_S / (elapsed_s + 1e-3), 0.7), 1.05)
            self._coats = min(max(self._coats * change, _FEWEST_COATS), _MOST_COATS)
            self._is_drawing = False
        if elapsed_s >= _FRAME_S:
            self._counted_to, self._is_drawing = time.monotonic(), True
            self._ahead_ms += round(1000 * min(elapsed_s, _LONGEST_FRAME_S))
            self._playhead.run_ahead(self._ahead_ms / 1000)
            if not self.has_water:
                self.catch_up()

    def catch_up(self) -> None:
        if ahead_ms := self._ahead_ms:
            self._ahead_ms = 0
            self._append(Dry(seconds=ahead_ms / 1000, joined=True))

    def skip(self) -> None:
        """The time until now does not count."""
        self._counted_to, self._is_drawing = time.monotonic(), False

    def uncounted_s(self) -> float:
        """The pause before a stroke that began now. Water must not move unseen."""
        is_stopped = self.is_paused or self.has_water
        return 0.0 if is_stopped else time.monotonic() - self._counted_to
