"""Pressure for a mouse or trackpad: a slow hand bears down, and a quick one skims."""

import math

_LANDING, _HEAVIEST, _LIGHTEST = 0.3, 0.85, 0.15
_HALFWAY_MM_PER_S = 220.0
_SETTLE_MM = 7.0
_SETTLE_MS = 220.0
_SPEED_MS = 30.0


class SpeedPressure:
    """The pressure along one stroke. It lands lightly, so that the stroke starts with a point."""

    def __init__(self) -> None:
        self.pressure = _LANDING
        self._recent_mm = self._recent_ms = 0.0

    def advance(self, distance_mm: float, elapsed_ms: float) -> float:
        """Take one step, in millimetres of the screen."""
        # Distance and time are smoothed apart, because timestamps repeat and a step may take 0 ms.
        kept = math.exp(-elapsed_ms / _SPEED_MS)
        self._recent_mm = self._recent_mm * kept + distance_mm
        self._recent_ms = self._recent_ms * kept + elapsed_ms
        haste = 1000 * self._recent_mm / max(self._recent_ms, 1.0) / _HALFWAY_MM_PER_S
        target = _LIGHTEST + (_HEAVIEST - _LIGHTEST) / (1 + haste * haste)
        # A rest counts for little: the first step after it must not jump to a blob.
        progress = distance_mm / _SETTLE_MM + min(elapsed_ms, _SPEED_MS) / _SETTLE_MS
        self.pressure += (target - self.pressure) * (1 - math.exp(-progress))
        return self.pressure
