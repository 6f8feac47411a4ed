"""Units of length, time and angle, and what to assume, aloud, where a file names none."""

import math

import numpy as np

from pwpaint.colour.spaces import Floats
from pwpaint.formats.drawing import Notes

MM_AN_INCH = 25.4
CSS_DPI = 96.0
LENGTHS_MM = {
    "m": 1000.0,
    "cm": 10.0,
    "mm": 1.0,
    "um": 0.001,
    "himetric": 0.01,
    "in": MM_AN_INCH,
    "pt": MM_AN_INCH / 72,
    "pc": MM_AN_INCH / 6,
    "px": MM_AN_INCH / CSS_DPI,
}
TIMES_MS = {"s": 1000.0, "ms": 1.0, "us": 1e-3, "ns": 1e-6}
ANGLES_DEGREES = {"deg": 1.0, "rad": 180 / math.pi}

_FITTED_MM = 200.0


def assumed_mm_a_unit(extent: float, notes: Notes) -> float:
    """Positions without a unit are mm if that makes a likely sheet, and else fit a likely sheet."""
    if extent < 1e-9 or 2 < extent <= 500:
        notes.add("x and y have no unit and were read as mm; --dpi sets another scale")
        return 1.0
    notes.add(f"x and y have no unit and were scaled to {_FITTED_MM:g} mm; --dpi sets the scale")
    return _FITTED_MM / extent


def assumed_time_unit(times: Floats) -> str:
    """The unit that puts samples 0.5 to 500 ms apart, as every tablet does."""
    steps = np.diff(times)
    step = np.median(steps[steps > 0]) if (steps > 0).any() else 1.0
    return next((unit for unit, ms in TIMES_MS.items() if step * ms <= 499), "ns")


def assumed_full_pressure(highest: float) -> float:
    """The least usual full scale that holds a reading: 100, or a sensor's 8 bits or more."""
    if highest <= 100:
        return 100.0
    return max(highest, 2.0 ** max(8, math.ceil(math.log2(min(highest, 1e18)))) - 1)


def tilt_of(altitude_degrees: Floats, azimuth_degrees: Floats) -> Floats:
    """Tilt in x and y as in W3C Pointer Events. The azimuth runs clockwise from the x axis."""
    altitude, azimuth = np.radians(altitude_degrees), np.radians(azimuth_degrees)
    along = np.cos(altitude) * np.array([np.cos(azimuth), np.sin(azimuth)])
    return np.degrees(np.arctan2(along.round(12), np.abs(np.sin(altitude)))).T
