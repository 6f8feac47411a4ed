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
from pwpaint.fonts.font import USUAL_PRESSURE, Glyph, Stroke
from pwpaint.fonts.paths import STEP_EM, Floats, Line, unit

WEIGHT = 0.08
_RADIUS = WEIGHT / USUAL_PRESSURE / 2
"""Of the brush at full pressure."""
_SLOW, _STEADY, _SWIFT = 6.0, 6.0, 8.0
_DEGREES = np.array([-180, -135, -90, -45, -10, 15, 50, 90, 130, 180])
_PRESSURES = np.array([0.34, 0.30, 0.36, 0.34, 0.41, 0.50, 0.60, 0.60, 0.54, 0.34])
"""In the middle of a leg, by its heading: 0 is to the right and 90 down."""
_MEETS_EM = 0.035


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
    if force is None:
        length = STEP_EM * sum(map(len, lines))
        force = min(1.12, (3.3 / max(length, 1.0)) ** 0.52)
    strokes = []
    for plan, line, meets in zip(plans, lines, _meetings(lines), strict=True):
        dense = _stroke(plan._replace(line=line, force=force * plan.force), *meets)
        strokes.append(spline.fitted(dense, WEIGHT, spline.DESIGNED))
    return Glyph(advance, WEIGHT, tuple(strokes))


def ending_by_shape(line: Line) -> Ending:
    """For strokes that come with no type, as those of kana do."""
    line = paths.evenly(line)
    length = STEP_EM * (len(line) - 1)
    heading = np.angle(line[-1] - line[max(-len(line), -7)], deg=True)
    if abs(line[-1] - line[0]) < 0.15 * length and length > 0.15:
        return Ending.RING
    if _hook_corner(line, 75, 0.2) is not None:
        return Ending.HOOK
    if -100 < heading < -24:
        straight = abs(line[-1] - line[0]) > 0.9 * length
        return Ending.FLICK if straight else Ending.SWEEP
    if length < 0.3 and 20 < heading < 100:
        return Ending.DOT
    return Ending.SWEEP if heading > 104 or heading < -100 else Ending.STOP


def _meetings(lines: list[Line]) -> list[tuple[bool, bool]]:
    """For each line, whether its start and its end lie on another."""
    points = np.concatenate(lines)
    owners = np.arange(len(lines)).repeat([len(line) for line in lines])
    ends = np.array([(line[0], line[-1]) for line in lines])
    near = np.abs(ends[:, :, None] - points) < _MEETS_EM
    return (near & (owners != np.arange(len(lines))[:, None, None])).any(axis=2).tolist()


def _stroke(plan: Plan, starts_on_ink: bool, ends_on_ink: bool) -> Stroke:
    line, ending, soft, force = plan
    if ending is Ending.DOT and len(line) * STEP_EM < 0.42:
        return _rows([_dot(line, force)], force, 0, _STEADY)
    hook = _hook_corner(line, 42, 0.3) if ending is Ending.HOOK else None
    tip = line[-1]
    if hook is not None:
        line = line[: hook + 1]
    if not soft and ending is not Ending.FLICK:
        line = _without_serif(line)
        if ending is Ending.STOP:
            line = _without_serif(line[::-1])[::-1]
    legs = _legs(line, soft)
    entry = 0.08 if starts_on_ink else 0.2
    runs = [
        _leg(leg, entry if number == 0 else 0.0 if soft else 0.12, force)
        for number, leg in enumerate(legs)
    ]
    if hook is not None:
        runs[-1:] = _hooked(runs[-1], tip, force, soft)
    elif ending is Ending.SWEEP:
        runs[-1] = _swept(runs[-1], force, soft)
    elif ending is Ending.PRESS:
        runs[-1] = _pressed(runs[-1], force, len(runs) == 1)
    elif ending is Ending.FLICK:
        runs[-1] = _flicked(runs[-1], force)
    elif ending is not Ending.RING and not ends_on_ink:
        runs[-1:] = _stopped(runs[-1], force, soft)
    for number in range(0 if soft else len(legs) - 1):
        runs[number : number + 2] = _turned(runs[number], runs[number + 1], force)
    lifts = hook is not None or ending in (Ending.SWEEP, Ending.PRESS, Ending.FLICK)
    return _rows(runs, force, 24 if starts_on_ink else 32, _SWIFT if lifts else _STEADY)


def _rows(runs: list[_Run], force: float, tilt: float, last_pace: float) -> Stroke:
    """The handle leans to the lower right, which lays the tip to the upper left."""
    path = np.concatenate([run.path for run in runs])
    pressure = np.concatenate([run.pressure for run in runs])
    along = paths.distances(path)
    even = np.linspace(0, along[-1], max(5, round(along[-1] / STEP_EM)))
    rows = np.empty((len(even), 6))
    points = np.interp(even, along, path)
    rows[:, 0], rows[:, 1] = points.real, points.imag
    rows[:, 2] = force * np.interp(even, along, pressure)
    rows[:, 3:5] = tilt
    rows[:, 5] = _STEADY
    rows[-1, 5] = last_pace
    rows[:, 5] = np.interp(even, (0.7 * along[-1], along[-1]), (_STEADY, last_pace))
    return rows


def _hook_corner(line: Line, degrees: float, longest_em: float) -> int | None:
    """The last corner, if what follows it is short."""
    found = paths.corners(line, degrees)
    tail = len(line) - found[-1] if found else len(line)
    return found[-1] if tail * STEP_EM < longest_em and tail < 0.45 * len(line) else None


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


def _leg(line: Line, entry: float, force: float) -> _Run:
    along = paths.distances(line)
    by_heading = np.interp(np.angle(paths.headings(line, 5), deg=True), _DEGREES, _PRESSURES)
    settling = entry * np.exp(-along / (0.04 + 0.16 * along[-1]))
    return _Run(line, paths.blurred(by_heading, 6) + settling)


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
    left, way = _left(run), _way(run)
    swell = np.exp(-left / (0.03 + 0.15 * left[0]))
    if soft or way.real < 0.85:
        return [_Run(run.path, run.pressure + 0.13 * swell)]
    radius = _RADIUS * force * 0.62
    path = run.path - radius * (way * 0.9 * (1 - left / left[0]) + 0.3j * swell)
    rest = np.array([path[-1] + radius * (0.85 + 0.6j)])
    return [_Run(path, run.pressure + 0.1 * swell), _Run(rest, run.pressure[-1:] + 0.2)]


def _swept(run: _Run, force: float, soft: bool) -> _Run:
    run = _lengthened(run, 0.03)
    left = _left(run)
    share = np.minimum(left / min(0.85 * left[0], 0.55 if soft else 0.42), 1)
    full = np.maximum(run.pressure, 0.56 * (share < 1) * (1 - share**4))
    return _Run(run.path, full * (0.04 + 0.96 * share * (1.75 - 0.75 * share)))


def _flicked(run: _Run, force: float) -> _Run:
    run = _lengthened(run, 0.025)
    left = _left(run)
    return _Run(run.path, 0.03 + 0.7 * (left / left[0]) ** 0.85)


def _pressed(run: _Run, force: float, alone: bool) -> _Run:
    """The upper edge stays one smooth curve, so the swelling all goes to the foot below it."""
    run = _lengthened(run, 0.035)
    left = _left(run)
    foot = min(0.17, 0.33 * left[0])
    full = min(1.0, 0.62 + 0.6 * left[0], 1 / force)
    rise = ((left[0] - left) / (left[0] - foot)).clip(0, 1)
    start = 0.26 if alone else 0.4
    pressure = np.minimum(start + (full - start) * rise**1.25, 0.03 + (full - 0.03) * left / foot)
    below = 1j * paths.headings(run.path, 6)
    sinking = _RADIUS * force * (pressure - start * (1 - rise) - 0.6 * full * rise)
    return _Run(run.path + below * sinking, pressure)


def _hooked(run: _Run, tip: complex, force: float, soft: bool) -> list[_Run]:
    left, corner = _left(run), run.path[-1]
    full = 0.6 if soft else 0.74
    gathering = np.exp(-left / (0.03 + 0.14 * left[0]))
    reach = max(abs(tip - corner) + 0.02, (0.04 if soft else 0.06) + 0.075 * force)
    share = np.linspace(0, 1, 9)[1:]
    kick = _Run(corner + unit(tip - corner) * reach * share, 0.02 + full * (1 - share) ** 1.25)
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
