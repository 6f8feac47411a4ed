"""What a driver reads from a device, and what a widget is told."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Phase = Literal["hover", "down", "move", "up"]
Tool = Literal["pen", "eraser", "mouse"]


@dataclass(frozen=True, slots=True)
class PenSample:
    """A stroke is one `down`, any number of `move`, and one `up`, all of the same tool."""

    phase: Phase
    tool: Tool
    x_px: float
    """From the widget's top left corner. A stroke goes on outside the widget."""
    y_px: float
    pressure: float
    """0..1, and 0 in `hover` and `up`. From speed for a device that cannot feel it."""
    tilt_x: float
    """Degrees as in W3C Pointer Events: positive when the pen's top leans right."""
    tilt_y: float
    """Positive when the pen's top leans towards the painter."""
    t_ms: float
    """When the device was read, from an arbitrary start. It never runs backwards."""


@dataclass(frozen=True, slots=True)
class Reading:
    """The state of a device at one instant, as its driver has it."""

    tool: Tool
    touching: bool
    x_px: float
    y_px: float
    stamp_ms: float
    """On the device's clock, which may repeat and wrap."""
    pressure: float | None = None
    tilt: tuple[float, float] = (0.0, 0.0)
