"""Turns the centre lines of kanji, kana and Hangul into brush strokes in the regular script.

A line is cut at its corners into legs. Each leg is pressed at its ends and eased between them,
heavier going down than across, and the last one has the stroke's ending.
"""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pwpaint.fonts import paths, spline
from pwpaint.fonts.font import PACE, PRESSURE, TILT_X, TILT_Y, USUAL_PRESSURE, Glyph, Stroke, X, Y
from pwpaint.fonts.paths import STEP_EM, Floats, Line, unit

WEIGHT = 0.08
_RADIUS = WEIGHT / USUAL_PRESSURE / 2
"""Of the brush at full pressure."""
_STEADY, _SWIFT = 6.5, 9.5
"""Paces: 90 mm/s, and 720, at which the ink breaks into streaks."""
_DEGREES = np.array([-180, -135, -90, -45, -10, 15, 50, 90, 130, 180])
_PRESSURES = np.array([0.34, 0.30, 0.36, 0.34, 0.41, 0.50, 0.60, 0.60, 0.54, 0.34])
"""In the middle of a leg, by its heading: 0 is to the right and 90 down."""
_MEETS_EM, _CROWD_EM = 0.035, 0.16


class Ending(Enum):
    STOP = auto()
    """Tome: the brush is pressed and lifted where it stands."""
    SWEEP = auto()
    """Harai: it leaves the paper while moving, to a long point."""
    PRESS = auto()
    """The sweep to the right, which swells to a foot before its point."""
    FLICK = auto()
    """It is set down hard and springs away."""
    HOOK = auto()
    """Hane: it gathers at a last corner and kicks off."""
    DOT = auto()
    RING = auto()
    """It closes on its own start."""


class Plan(NamedTuple):
    line: Line
    ending: Ending
    soft: bool = False
    """It flows round its corners, as in hiragana."""
    force: float = 1.0


class _Run(NamedTuple):
    path: Line
    pressure: Floats


def brushed(plans: Sequence[Plan], advance: float = 1.0, force: float | None = None) -> Glyph:
    """Without a `force`, the more line a character has, the lighter it is written."""
    lines = [paths.evenly(plan.line) for plan in plans]
    ease, meetings = _surroundings(lines)
    if force is None:
        length = STEP_EM * sum(map(len, lines))
        force = min(1.05, (3.3 / max(length, 1.0)) ** 0.42)
    strokes = []
    for plan, line, share, meets in zip(plans, lines, ease, meetings, strict=True):
        dense = _stroke(plan._replace(line=line, force=force * share * plan.force), *meets)
        strokes.append(spline.fitted(dense, WEIGHT, spline.DESIGNED))
    return Glyph(advance, WEIGHT, tuple(strokes))


def ending_by_shape(line: Line, soft: bool) -> Ending:
    """For strokes that come with no type, as those of kana do."""
    line = paths.evenly(line)
    length = STEP_EM * (len(line) - 1)
    heading = paths.degrees(line[-1] - line[max(-len(line), -7)])
    if abs(line[-1] - line[0]) < 0.15 * length and length > 0.15:
        return Ending.RING
    if _hook_corner(line, 72, 0.2) is not None:
        return Ending.HOOK
    straight = abs(line[-1] - line[0]) > 0.93 * length
    if straight and -100 < paths.degrees(line[-1] - line[0]) < -30:
        return Ending.FLICK
    if not straight and -100 < heading < -24:
        return Ending.SWEEP
    if soft and abs(line[-1] - line[0]) > 0.975 * length > 0.3:
        return Ending.STOP
    if length < 0.3 and 20 < heading < 100:
        return Ending.DOT
    return Ending.SWEEP if heading > 104 or heading < -100 else Ending.STOP


def _surroundings(lines: list[Line]) -> tuple[list[float], list[tuple[bool, bool]]]:
    """For each line, how much lighter its neighbours make it, and whether its ends lie on one."""
    points = np.concatenate([line[::2] for line in lines]).astype(np.complex64)
    owners = np.arange(len(lines)).repeat([len(line[::2]) for line in lines])
    probes = np.array([line[(len(line) - 1) * np.arange(5) // 4] for line in lines], np.complex64)
    gaps = np.abs(probes[:, :, None] - points)
    gaps += owners == np.arange(len(lines))[:, None, None]
    crowding = 2 * STEP_EM * np.maximum(1 - gaps / _CROWD_EM, 0).sum(axis=2).mean(axis=1)
    ease = np.interp(crowding / _CROWD_EM, (0.4, 1.2, 2.4), (1.0, 0.8, 0.7))
    return ease.tolist(), (gaps[:, ::4].min(axis=2) < _MEETS_EM).tolist()


def _stroke(plan: Plan, starts_on_ink: bool, ends_on_ink: bool) -> Stroke:
    line, ending, soft, force = plan
    if ending is Ending.DOT and len(line) * STEP_EM < 0.42:
        return _rows([_dot(line, force)], force, 0, _STEADY)
    hook = _hook_corner(line, 35, 0.32) if ending is Ending.HOOK else None
    tip = line[-1]
    if ending is Ending.HOOK and hook is None:
        # Either the kick is a whole leg, or the drawing has none.
        ending = Ending.FLICK if unit(tip - line[-5]).imag < -0.3 else Ending.STOP
    if hook is not None:
        line = line[: hook + 1]
    if not soft and ending is not Ending.FLICK:
        line = _without_serif(line)
        if ending is Ending.STOP:
            line = _without_serif(line[::-1])[::-1]
    legs = _legs(line, soft)
    entry = 0.05 if starts_on_ink or ending is Ending.RING else 0.1 if soft else 0.16
    runs = [
        _leg(leg, entry if number == 0 else 0.0 if soft else 0.12, soft)
        for number, leg in enumerate(legs)
    ]
    if hook is not None:
        runs[-1:] = _hooked(runs[-1], tip, force, soft)
    elif ending is Ending.SWEEP:
        runs[-1] = _swept(runs[-1])
    elif ending is Ending.PRESS:
        runs[-1] = _pressed(runs[-1], force, len(runs) == 1)
    elif ending is Ending.FLICK:
        runs[-1] = _flicked(runs[-1])
    elif ending is not Ending.RING and not ends_on_ink:
        runs[-1:] = _stopped(runs[-1], force, soft)
    for number in range(0 if soft else len(legs) - 1):
        runs[number : number + 2] = _turned(runs[number], runs[number + 1], force)
    lifts = hook is not None or ending in (Ending.SWEEP, Ending.PRESS, Ending.FLICK)
    return _rows(
        runs,
        force,
        24 if starts_on_ink or ending is Ending.RING else 32,
        _SWIFT if lifts else _STEADY,
    )


def _rows(runs: list[_Run], force: float, tilt: float, last_pace: float) -> Stroke:
    """The handle leans to the lower right, which lays the tip to the upper left.

    It is raised before a corner, where a leaning tip would swing out of the stroke.
    """
    path = np.concatenate([run.path for run in runs])
    pressure = np.concatenate([run.pressure for run in runs])
    along = paths.distances(path)
    even = np.linspace(0, along[-1], max(5, round(along[-1] / STEP_EM)))
    rows = np.empty((len(even), 6))
    points = np.interp(even, along, path)
    rows[:, X], rows[:, Y] = points.real, points.imag
    rows[:, PRESSURE] = force * np.interp(even, along, pressure)
    upright = even / max(along[len(runs[0].path) - 1], 1e-6) if len(runs) > 1 else 0
    rows[:, TILT_X] = rows[:, TILT_Y] = tilt * np.maximum(1 - upright, 0)
    speeding = min(0.6 * along[-1], 0.42 if len(runs) == 1 else 0.16)
    rows[:, PACE] = np.interp(along[-1] - even, (0.3 * speeding, speeding), (last_pace, _STEADY))
    return rows


def _hook_corner(line: Line, degrees: float, longest_em: float) -> int | None:
    """The last corner, if what follows it is short and straight."""
    found = paths.corners(line, degrees, reach=8)
    if not found:
        return None
    tail = line[found[-1] :]
    length = paths.distances(tail)[-1]
    short = length < longest_em and len(tail) < 0.48 * len(line)
    return found[-1] if short and abs(tail[-1] - tail[0]) > 0.88 * length else None


def _without_serif(line: Line) -> Line:
    """Drawings for a pen mimic the brush's entry with a curl. Here the tuft makes its own."""
    reach = min(6, len(line) // 4)
    way = unit(line[2 * reach] - line[reach])
    if (unit(line[min(3 * reach, len(line) - 1)] - line[2 * reach]) / way).real < 0.9:
        return line
    line = line.copy()
    line[:reach] = line[reach] - way * 0.8 * STEP_EM * np.arange(reach, 0, -1)
    return line


def _legs(line: Line, soft: bool) -> list[Line]:
    found = [at for at in paths.corners(line, 100 if soft else 48) if 5 < at < len(line) - 6]
    line = line.copy()
    for at in () if soft else found:
        before, after = line[at - 4], line[at + 4]
        apex = line[at] + 0.5 * (line[at] - (before + after) / 2)
        line[at - 4 : at + 5] = np.interp(np.arange(9), (0, 4, 8), (before, apex, after))
    return [line[start : end + 1] for start, end in pairwise([0, *found, len(line) - 1])]


def _leg(line: Line, entry: float, soft: bool) -> _Run:
    along, headings = paths.distances(line), paths.headings(line, 5)
    pressure = np.interp(np.angle(headings, deg=True), _DEGREES, _PRESSURES)
    if soft:
        # The brush rises to go round a tight loop, and sinks into a wide curve.
        turning = np.abs(np.gradient(headings)) / STEP_EM
        pressure *= np.interp(turning, (0, 4, 14), (0.98, 1.1, 0.72))
    settling = entry * np.exp(-along / (0.04 + 0.16 * along[-1]))
    return _Run(line, paths.blurred(pressure, 6) + settling)


def _left(run: _Run) -> Floats:
    """How far each point is from the run's end."""
    along = paths.distances(run.path)
    return along[-1] - along


def _way(run: _Run) -> complex:
    return unit(run.path[-1] - run.path[max(-len(run.path), -5)])


def _lengthened(run: _Run, by_em: float) -> _Run:
    """A point is too fine to see at its very end, so it is drawn a little longer."""
    extra = run.path[-1] + _way(run) * by_em * np.array([1, 2, 3]) / 3
    return _Run(np.append(run.path, extra), np.append(run.pressure, [run.pressure[-1]] * 3))


def _dot(line: Line, force: float) -> _Run:
    """From a point to a full belly, which ends where the line does."""
    along = paths.distances(line)
    share = along / max(along[-1], 1e-6)
    way = unit(line[-1] - line[0])
    full = min(0.84, 0.62 + 1.2 * along[-1])
    path = line - way * (0.022 * (1 - share) + 0.3 * _RADIUS * force * share)
    return _Run(path, 0.1 + (full - 0.1) * share * (1.7 - 0.7 * share))


def _stopped(run: _Run, force: float, soft: bool) -> list[_Run]:
    """The brush is pressed, then drawn off to the lower right, which cuts the end aslant."""
    left, way = _left(run), _way(run)
    swell = np.exp(-left / (0.025 + 0.12 * left[0]))
    across = way.real > 0.85
    gain = 0.13 if soft else min(0.26, 0.1 + 0.28 * left[0]) if across else 0.08
    pressure = run.pressure + gain * swell
    radius = _RADIUS * force * pressure[-1]
    path = run.path - radius * way * 0.6 * (1 - left / left[0])
    aslant = 0.85 + 0.45j if across else way * (0.8 - 0.3j)
    return [_Run(path, pressure), _Run(path[-1:] + radius * aslant, 0.5 * pressure[-1:])]


def _swept(run: _Run) -> _Run:
    run = _lengthened(run, 0.025)
    left = _left(run)
    share = np.minimum(left / min(0.9 * left[0], 0.27 if _way(run).imag > 0.97 else 0.4), 1)
    full = np.maximum(run.pressure, 0.56 * (1 - share**4))
    return _Run(run.path, full * (0.05 + 0.95 * share * (1.9 - 0.9 * share)))


def _flicked(run: _Run) -> _Run:
    run = _lengthened(run, 0.025)
    left = _left(run)
    return _Run(run.path, 0.03 + 0.7 * (left / left[0]) ** 0.85)


def _pressed(run: _Run, force: float, alone: bool) -> _Run:
    """The upper edge stays one smooth curve, so the swelling all goes to the foot below it."""
    run = _lengthened(run, 0.035)
    left = _left(run)
    foot = min(0.145, 0.28 * left[0])
    full = min(1.0, 0.58 + 0.64 * left[0])
    rise = ((left[0] - left) / (left[0] - foot)).clip(0, 1)
    start = 0.3 if alone else 0.4
    pressure = np.minimum(start + (full - start) * rise**1.25, 0.03 + (full - 0.03) * left / foot)
    below = 1j * paths.headings(run.path, 6)
    sinking = _RADIUS * force * (pressure - start * (1 - rise) - 0.6 * full * rise)
    lifting = 0.035 * force * (1 - left / foot).clip(0, 1) * (_way(run).imag > 0.3)
    return _Run(run.path + below * (sinking - lifting), pressure)


def _hooked(run: _Run, tip: complex, force: float, soft: bool) -> list[_Run]:
    left, corner = _left(run), run.path[-1]
    full = 0.6 if soft else 0.74
    gathering = np.exp(-left / (0.03 + 0.14 * left[0]))
    reach = max(abs(tip - corner) + 0.02, (0.04 if soft else 0.055) + 0.085 * force)
    share = np.linspace(0, 1, 9)[1:]
    # A kick straight back would be lost in the stroke.
    back = -unit(corner - run.path[max(-len(run.path), -10)])
    aside = paths.degrees((tip - corner) / back)
    way = back * np.exp(1j * np.radians(np.copysign(max(abs(aside), 42), aside)))
    kick = _Run(corner + way * reach * share, 0.03 + full * (1 - share) ** 1.1)
    return [_Run(run.path, run.pressure + (full - run.pressure) * gathering), kick]


def _turned(before: _Run, after: _Run, force: float) -> list[_Run]:
    """Across and then down, the brush rises to a peak and is set down aslant: a shoulder."""
    left = _left(before)
    nearing = np.exp(-left / 0.05)
    if (
        _way(before).real < 0.7
        or unit(after.path[min(6, len(after.path) - 1)] - after.path[0]).imag < 0.3
    ):
        gain = after.pressure[0] - before.pressure[-1]
        return [_Run(before.path, before.pressure + gain * nearing), after]
    radius = _RADIUS * force * after.pressure[0]
    path = before.path - radius * (0.55 * (1 - left / left[0]) + 0.35j * nearing)
    below = min(len(after.path) - 2, max(1, round(0.55 * radius / STEP_EM)))
    lowered = after.path[below:] + 0.3 * radius * np.exp(
        -paths.distances(after.path[below:]) / 0.06
    )
    return [_Run(path, before.pressure), _Run(lowered, after.pressure[below:])]
