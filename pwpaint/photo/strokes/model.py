"""A quick stand-in for the engine: what a stroke would gain, and what it would leave.

Under a stroke a pixel becomes its ground times the stroke's colour. The ground is 1 for paint that
hides, and what has dried for paint that stains (Saito 1999, eq. 4.2).
"""

import math
from typing import NamedTuple

from pwpaint.engine.maths.compile import inline, routine
from pwpaint.photo.analysis import Plane
from pwpaint.photo.strokes.grow import RADIUS, X, Y

TARGET, PICTURE, GROUND = 0, 3, 6
"""In a scene, the first of three planes each."""
WEIGHT, BARE, PLANES = 9, 10, 11
"""How much a pixel's error counts, and 1 where a coat is still owed."""

_CORE = 0.72
"""The share of a stroke's radius that is sure to be covered, however its edge frays."""

Colour = tuple[float, float, float]


class Medium(NamedTuple):
    darkest: float
    """The least that one stroke may multiply its ground by."""
    dries_at_once: bool
    """Whether each stroke is the ground of the next."""
    sprayed: float
    """0 for a hard edge. For a spray, its optical depth over its radius in pixels."""
    bare_cost: float
    """The squared error that a pixel counts as while a coat is owed."""


class Fit(NamedTuple):
    gain: float
    """How much the weighted squared error falls."""
    colour: Colour


class _Sums(NamedTuple):
    """For one channel, the terms of the gain as a quadratic in the colour."""

    constant: float
    linear: float
    square: float


@inline
def _opacity(medium: Medium, radius: float, across: float) -> float:
    if medium.sprayed == 0:
        return 1.0
    inside = max(1 - across * across, 0.0)
    depth = medium.sprayed * radius * inside * inside * inside
    return 1 - 1 / (1 + depth * (1 + 0.7 * depth))


@inline
def _add(
    sums: _Sums, scene: Plane, row: int, column: int, channel: int, weight: float, opacity: float
) -> _Sums:
    now = scene[row, column, PICTURE + channel]
    error = scene[row, column, TARGET + channel] - now
    wanted, ground = error + opacity * now, opacity * scene[row, column, GROUND + channel]
    return _Sums(
        sums.constant + weight * (error * error - wanted * wanted),
        sums.linear + weight * ground * wanted,
        sums.square + weight * ground * ground,
    )


@inline
def _best(sums: _Sums, darkest: float) -> tuple[float, float]:
    value = min(max(sums.linear / (sums.square + 1e-12), darkest), 1.0)
    return sums.constant + value * (2 * sums.linear - value * sums.square), value


@routine
def judge(scene: Plane, medium: Medium, spine: Plane, first: int, last: int) -> Fit:
    """A stroke's best colour and its gain, from a number of samples that its size hardly alters."""
    red = green = blue = _Sums(0.0, 0.0, 0.0)
    covered = 0.0
    lanes = min(max(int(2 * spine[(first + last) // 2, RADIUS] + 1), 2), 6)
    # The stretches before the first node and after the last are the round ends.
    for node in range(first - 1, last + 1):
        a, b = max(node, first), min(node + 1, last)
        behind = max(min(a, last - 1), first)
        ahead = min(behind + 1, last)
        ux, uy = spine[ahead, X] - spine[behind, X] + 1e-6, spine[ahead, Y] - spine[behind, Y]
        length = math.sqrt(ux * ux + uy * uy)
        ux, uy, radius = ux / length, uy / length, (spine[a, RADIUS] + spine[b, RADIUS]) / 2
        x0, y0 = spine[a, X], spine[a, Y]
        if a == b:
            length = (0.5 if medium.sprayed else 0.85) * radius
            radius *= 0.85
            if node < first:
                x0, y0 = x0 - ux * length, y0 - uy * length
        stations = int(length / max(0.7 * radius, 1.2)) + 1
        area = 2 * radius * length / (lanes * stations)
        for lane in range(lanes):
            across = (2 * lane + 1) / lanes - 1
            opacity = _opacity(medium, radius, across)
            for station in range(stations):
                along = (station + 0.25 + 0.5 * (lane % 2)) * length / stations
                x = x0 + ux * along - uy * across * radius
                y = y0 + uy * along + ux * across * radius
                if not (0 <= x < scene.shape[1] and 0 <= y < scene.shape[0]):
                    continue
                row, column = int(y), int(x)
                weight = area * scene[row, column, WEIGHT]
                red = _add(red, scene, row, column, 0, weight, opacity)
                green = _add(green, scene, row, column, 1, weight, opacity)
                blue = _add(blue, scene, row, column, 2, weight, opacity)
                if abs(across) < _CORE:
                    covered += area * scene[row, column, BARE]
    (r_gain, r), (g_gain, g) = _best(red, medium.darkest), _best(green, medium.darkest)
    b_gain, b_value = _best(blue, medium.darkest)
    return Fit(r_gain + g_gain + b_gain + medium.bare_cost * covered, (r, g, b_value))


@inline
def _depth(spine: Plane, first: int, last: int, x: float, y: float) -> tuple[float, float]:
    """How far inside the stroke a point lies, and the stroke's radius there."""
    deepest, its_radius = -1e9, 1.0
    for a in range(first, max(last, first + 1)):
        b = min(a + 1, last)
        dx, dy = spine[b, X] - spine[a, X], spine[b, Y] - spine[a, Y]
        px, py = x - spine[a, X], y - spine[a, Y]
        t = min(max((px * dx + py * dy) / (dx * dx + dy * dy + 1e-9), 0.0), 1.0)
        radius = spine[a, RADIUS] + t * (spine[b, RADIUS] - spine[a, RADIUS])
        depth = radius - math.sqrt((px - t * dx) ** 2 + (py - t * dy) ** 2)
        if depth > deepest:
            deepest, its_radius = depth, radius
    return deepest, its_radius


@routine
def lay(scene: Plane, medium: Medium, spine: Plane, first: int, last: int, colour: Colour) -> None:
    left, top, right, bottom = 1e9, 1e9, -1e9, -1e9
    for node in range(first, last + 1):
        x, y, reach = spine[node, X], spine[node, Y], spine[node, RADIUS] + 1
        left, right = min(left, x - reach), max(right, x + reach)
        top, bottom = min(top, y - reach), max(bottom, y + reach)
    for row in range(max(int(top), 0), min(int(bottom) + 1, scene.shape[0])):
        column, end = max(int(left), 0), min(int(right) + 1, scene.shape[1])
        while column < end:
            depth, radius = _depth(spine, first, last, column + 0.5, row + 0.5)
            if depth > -0.5:
                across = 1 - depth / radius
                opacity = min(depth + 0.5, 1.0) * _opacity(medium, radius, across)
                _tint(scene, medium, row, column, colour, opacity)
                if across < (0.45 if medium.sprayed else _CORE) or radius - depth < 0.75:
                    scene[row, column, BARE] = 0
            column += max(1, int(-0.8 * depth))


@inline
def _tint(
    scene: Plane, medium: Medium, row: int, column: int, colour: Colour, opacity: float
) -> None:
    for channel in range(3):
        now = scene[row, column, PICTURE + channel]
        now += opacity * (scene[row, column, GROUND + channel] * colour[channel] - now)
        scene[row, column, PICTURE + channel] = now
        if medium.dries_at_once:
            scene[row, column, GROUND + channel] = now
