"""Turns the centre lines of Latin letters into brush script: heavy going down, fine going up."""

from collections.abc import Sequence

import numpy as np

from pwpaint.fonts import paths, spline
from pwpaint.fonts.font import Glyph, Stroke
from pwpaint.fonts.paths import STEP_EM, Line

WEIGHT = 0.05
_DEGREES = np.array([-180, -130, -60, -10, 25, 60, 105, 135, 160, 180])
_PRESSURES = np.array([0.30, 0.22, 0.22, 0.30, 0.50, 0.76, 0.84, 0.66, 0.40, 0.30])
"""By heading: 0 is to the right and 90 down."""
_DOT_EM = 0.085
_TILT = 24.0
_JOIN_EM = 0.03


def scripted(lines: Sequence[Line], advance: float, force: float = 1.0) -> Glyph:
    strokes = (
        spline.fitted(_stroke(line, advance, force), WEIGHT, spline.DESIGNED) for line in lines
    )
    return Glyph(advance, WEIGHT, tuple(strokes))


def _stroke(line: Line, advance: float, force: float) -> Stroke:
    extent = complex(np.ptp(line.real), np.ptp(line.imag))
    if max(extent.real, extent.imag) < _DOT_EM and abs(line[-1] - line[0]) < 0.3 * _DOT_EM:
        middle = complex(line.real.min(), line.imag.min()) + extent / 2
        share = np.linspace(0, 1, 5)
        return _rows(middle + (0.012 + 0.016j) * (share - 0.7), force * (0.6 + 0.35 * share), 5.5)
    line = paths.evenly(_downwards(line))
    along = paths.distances(line)
    left = along[-1] - along
    headings = paths.headings(line)
    pressure = paths.blurred(np.interp(np.angle(headings, deg=True), _DEGREES, _PRESSURES), 7)
    if np.ptp(line.imag) < 0.3 * np.ptp(line.real):
        # A bar, alone, would be a hairline.
        pressure = np.maximum(pressure, 0.56 - 0.2 * along / along[-1])
    if not _joins(line[0], advance):
        falling = headings[0].imag > 0.6
        pressure *= 1 + (0.08 if falling else -0.25) * np.exp(-along / 0.05)
    if _joins(line[-1], advance):
        pressure *= 1 - 0.25 * np.exp(-left / 0.05)
    else:
        pressure *= 1 - 0.62 * np.exp(-left / min(0.07, 0.3 * along[-1] + STEP_EM))
    return _rows(line, force * pressure, 6.0)


def _downwards(line: Line) -> Line:
    """A plotter draws a straight line from either end. A hand pulls it down, or to the right."""
    chord = line[-1] - line[0]
    straight = abs(chord) > 0.97 * paths.distances(line)[-1]
    backwards = chord.imag < -2.5 * abs(chord.real) or chord.real < -4 * abs(chord.imag)
    return line[::-1] if straight and backwards else line


def _joins(point: complex, advance: float) -> bool:
    return min(abs(point.real), abs(point.real - advance)) < _JOIN_EM and -0.35 < point.imag < 0


def _rows(line: Line, pressure: paths.Floats, pace: float) -> Stroke:
    return np.column_stack(np.broadcast_arrays(line.real, line.imag, pressure, _TILT, _TILT, pace))
