"""Turns the centre lines of Latin letters into brush script: heavy going down, fine going up."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from pwpaint.fonts import paths, spline
from pwpaint.fonts.font import Glyph, Stroke
from pwpaint.fonts.paths import STEP_EM, Floats, Line, unit

WEIGHT = 0.056
_DEGREES = np.array([-180, -130, -60, -10, 25, 60, 105, 135, 160, 180])
_JOINED = np.array([0.34, 0.26, 0.26, 0.34, 0.52, 0.76, 0.84, 0.66, 0.44, 0.34])
_PRINTED = np.array([0.44, 0.44, 0.46, 0.44, 0.56, 0.70, 0.74, 0.62, 0.50, 0.44])
"""Pressures by heading: 0 is to the right and 90 down. A printed letter has no hairlines."""
_DOT_EM, _JOIN_EM = 0.085, 0.03
_TILT = 24.0
_STEADY, _SWIFT = 6.5, 9.0


def scripted(lines: Sequence[Line], advance: float, joined: bool, force: float = 1.0) -> Glyph:
    """`joined` says that the letters run into one another."""
    lines = [*lines[:1], *(_retraced(*pair) if joined else pair[1] for pair in pairwise(lines))]
    pieces = [piece for line in lines for piece in (_lifted(line) if joined else [line])]
    dense = (_stroke(piece, advance, joined, force) for piece in pieces)
    strokes = tuple(spline.fitted(stroke, WEIGHT, spline.DESIGNED) for stroke in dense)
    return Glyph(advance, WEIGHT, strokes)


def _retraced(before: Line, line: Line) -> Line:
    """Where a hand goes up a stem and down it again, a plotter leaves out the way back."""
    before, start = paths.evenly(before), paths.evenly(line)[:5]
    back = line[0] - before[-1]
    on_it = np.abs(before - line[0]).min() < 0.045 and back.imag > 0.05
    arriving, leaving = unit(before[-1] - before[-5]), unit(start[-1] - start[0])
    along_it = (leaving / unit(back)).real > 0.93 and (arriving / unit(back)).real < -0.93
    return np.append(before[-1], line) if on_it and along_it else line


def _lifted(line: Line) -> list[Line]:
    """Where a hairline runs up to a stem, the brush is lifted and set down afresh."""
    even = paths.evenly(line)
    tops = [
        at
        for at in paths.corners(even, 140, reach=3)
        if 10 < at < len(even) - 20 and unit(even[at + 16] - even[at]).imag > 0.8
    ]
    ends = pairwise([0, *tops, len(even) - 1])
    return [even[start : end + 1] for start, end in ends] if tops else [line]


def _stroke(line: Line, advance: float, joined: bool, force: float) -> Stroke:
    extent = complex(np.ptp(line.real), np.ptp(line.imag))
    if max(extent.real, extent.imag) < _DOT_EM and abs(line[-1] - line[0]) < 0.3 * _DOT_EM:
        middle = complex(line.real.min(), line.imag.min()) + extent / 2
        share = np.linspace(0, 1, 5)
        path = middle + (0.014 + 0.018j) * (share - 0.7)
        return _rows(path, force * (0.8 + 0.2 * share), np.full(5, _STEADY))
    line = paths.evenly(_downwards(line))
    along = paths.distances(line)
    left, headings = along[-1] - along, paths.headings(line)
    table = _JOINED if joined and extent.imag > 0.3 * extent.real else _PRINTED
    pressure = paths.blurred(np.interp(np.angle(headings, deg=True), _DEGREES, table), 7)
    if joined and _at_side(line[0], advance):
        line = line - headings[0] * 0.03 * np.exp(-along / 0.05)
        pressure *= 1 - 0.65 * np.exp(-along / 0.04)
    else:
        falling = headings[0].imag > 0.6
        pressure *= 1 + (-0.2 if joined and not falling else 0.1) * np.exp(-along / 0.05)
    if joined and _at_side(line[-1], advance):
        # It runs on a little, so that its point lies inside the next letter's first stroke.
        line = line + headings[-1] * 0.03 * np.exp(-left / 0.05)
        pressure *= 1 - 0.65 * np.exp(-left / 0.04)
        return _rows(line, force * pressure, np.full(len(line), _STEADY))
    lifting = np.exp(-left / min(0.07, 0.25 * along[-1] + STEP_EM))
    if headings[-1].imag > 0.8 and abs(line[-1].imag) < _JOIN_EM:
        # A stem stands on the baseline.
        return _rows(line, force * pressure * (1 - 0.2 * lifting), np.full(len(line), _STEADY))
    pace = np.interp(left, (0.05, 0.3), (_SWIFT, _STEADY))
    return _rows(line, force * pressure * (1 - (0.6 if joined else 0.4) * lifting), pace)


def _downwards(line: Line) -> Line:
    """A plotter draws a straight line from either end. A hand pulls it down, or to the right."""
    chord = line[-1] - line[0]
    straight = abs(chord) > 0.97 * paths.distances(line)[-1]
    backwards = chord.imag < -2.5 * abs(chord.real) or chord.real < -4 * abs(chord.imag)
    return line[::-1] if straight and backwards else line


def _at_side(point: complex, advance: float) -> bool:
    """Whether a stroke's end is where the next letter, or the last, would meet it."""
    return min(abs(point.real), abs(point.real - advance)) < _JOIN_EM and -0.35 < point.imag < 0


def runs_on(letters: Sequence[tuple[Sequence[Line], float]]) -> bool:
    """Whether most of these small letters, given as lines and advance, reach out to the next."""
    reaching = [
        any(line.real.max() > advance - _JOIN_EM for line in lines) for lines, advance in letters
    ]
    return sum(reaching) > len(reaching) / 2


def _rows(line: Line, pressure: Floats, pace: Floats) -> Stroke:
    return np.column_stack(np.broadcast_arrays(line.real, line.imag, pressure, _TILT, _TILT, pace))
