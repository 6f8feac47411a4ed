"""From a pen's touches to the runs of a stroke: the pressure curve and smoothing."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from pwpaint.engine import Box
from pwpaint.events import Pen, Samples, limits

_RECENT_TOUCHES, _FORESEEN_MS = 6, 70.0
_STEADIEST_MS = 80.0
"""How far the line lags behind the pen at full smoothing."""


class Touch(NamedTuple):
    """Where the pen is on the sheet. `t_ms` is on any clock; tilt is in degrees."""

    t_ms: float
    x_mm: float
    y_mm: float
    pressure: float
    tilt_x: float = 0.0
    tilt_y: float = 0.0


class Feel(NamedTuple):
    """How the pen responds. As it comes, it passes every touch on as it is."""

    firmness: float = 0.0
    """From -1, where a light touch is enough, to 1, where the pen must be pressed hard."""
    smoothing: float = 0.0
    """From 0 to 1."""

    def pressure(self, pressed: float) -> float:
        return float(min(max(pressed, 0.0), 1.0) ** (3.0**self.firmness))


class StrokeRecorder:
    """One stroke. Every touch becomes one sample."""

    def __init__(self, first: Touch, feel: Feel, pause_ms: float, paused: bool = False) -> None:
        self._paused = paused
        self._feel, self._start_ms, self._pause_ms = feel, first.t_ms, pause_ms
        self._last = first._replace(t_ms=0.0)
        self._rows: list[Touch] = []
        self.pen = first
        """The latest touch, as it was given."""
        self._recent = deque([first], _RECENT_TOUCHES)
        self.add(first)

    @property
    def has_news(self) -> bool:
        return bool(self._rows)

    def add(self, touch: Touch) -> None:
        if not all(map(math.isfinite, touch)):
            return
        last, self.pen = self._last, touch
        self._recent.append(touch)
        t_ms = min(max(touch.t_ms - self._start_ms, last.t_ms), limits.STROKE_MS)
        lag_ms = self._feel.smoothing * _STEADIEST_MS
        behind = math.exp(-max(t_ms - last.t_ms, 1.0) / lag_ms) if lag_ms else 0.0
        self._last = Touch(
            t_ms,
            _within(touch.x_mm + (last.x_mm - touch.x_mm) * behind, limits.POSITION_MM),
            _within(touch.y_mm + (last.y_mm - touch.y_mm) * behind, limits.POSITION_MM),
            self._feel.pressure(touch.pressure),
            _within(touch.tilt_x, 90),
            _within(touch.tilt_y, 90),
        )
        self._rows.append(self._last)

    def heading_box(self) -> Box:
        """Where the pen is, and will soon be if it goes on as it does."""
        before, (t_ms, x, y) = self._recent[0], self.pen[:3]
        times = min(_FORESEEN_MS / max(t_ms - before.t_ms, 1.0), 4.0)
        to_x, to_y = x + (x - before.x_mm) * times, y + (y - before.y_mm) * times
        return min(x, to_x), min(y, to_y), max(x, to_x), max(y, to_y)

    def run(self, lift: bool) -> Pen:
        """The samples since the last run. At the lift a smoothed line catches up with the pen."""
        if lift and self._feel.smoothing:
            lag_ms, self._feel = (
                self._feel.smoothing * _STEADIEST_MS,
                self._feel._replace(smoothing=0),
            )
            self.add(self.pen._replace(t_ms=self.pen.t_ms + lag_ms))
        samples = Samples(np.array(self._rows, float).reshape(-1, 6))
        run = Pen(samples=samples, lift=lift, pause_ms=self._pause_ms, paused=self._paused)
        self._rows, self._pause_ms = [], 0.0
        return run


def _within(value: float, limit: float) -> float:
    return min(max(value, -limit), limit)
