"""The demo: plum blossom in ink and gouache, before a watercolour lake at sunrise."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from pwpaint.materials.palette import PALETTE

Events = Iterator[Any]
Knot = tuple[float, float, float]
"""x and y in mm, and pressure."""

_SHORE = 96.0
_SUN = 140.0, 47.0
_DRY = {"type": "dry"}
_TWIGS: list[tuple[float, list[Knot]]] = [
    (8.5, [(-6, 58, 1), (10, 50, 0.9), (21, 47, 1), (30, 36, 0.8), (43, 31, 0.8), (52, 30, 0.7)]),
    (4.6, [(49, 30, 1), (61, 31, 0.9), (70, 23, 0.8), (84, 21, 0.7), (95, 14, 0.5), (112, 11, 0)]),
    (3.6, [(29, 37, 1), (32, 25, 0.8), (40, 16, 0.7), (42, 6, 0.45), (49, -2, 0.2)]),
    (3.4, [(20, 48, 1), (32, 54, 0.8), (43, 53, 0.7), (53, 60, 0.5), (68, 61, 0.1)]),
    (2.4, [(61, 31, 1), (70, 37, 0.7), (80, 36, 0.6), (95, 42, 0.1)]),
    (1.8, [(70, 23, 1), (71, 14, 0.7), (78, 5, 0.1)]),
    (1.8, [(9, 50, 1), (10, 36, 0.7), (16, 24, 0.5), (15, 13, 0.1)]),
    (1.5, [(40, 16, 1), (49, 15, 0.6), (58, 9, 0.1)]),
    (1.5, [(34, 54, 1), (37, 63, 0.6), (45, 70, 0.1)]),
]  # fmt: skip


def plum_blossom() -> Events:
    dice = random.Random(7)
    yield {"type": "canvas", "width_mm": 200, "height_mm": 135, "paper": "rough", "seed": 4}
    for part in (_sky, _mountains, _lake, _boat, _branch, _blossoms):
        yield from part(dice)
        yield _DRY
        yield {"type": "checkpoint", "name": part.__name__.strip("_")}


def _take(
    preset: str, size_mm: float, paint: str | None = None, concentration: float = 1
) -> Events:
    yield {"type": "brush", "preset": preset, "size_mm": size_mm}
    if paint:
        yield PALETTE[paint]
        yield {"type": "dip", "pigment": paint, "concentration": concentration}


def _stroke(knots: Sequence[Knot], speed: float = 120, tilt: tuple[int, int] = (0, 0)) -> Any:
    points = np.array(knots, float)
    along = np.r_[0, np.hypot(*np.diff(points[:, :2], axis=0).T).cumsum()]
    steps = np.linspace(0, along[-1], 8 + int(along[-1]))
    tilts = np.tile(tilt, (len(steps), 1))
    path = PchipInterpolator(along, points)(steps).round(3)
    return {"type": "pen", "samples": np.column_stack([steps / speed * 1000, path, tilts])}


def _sweep(left: float, right: float, y: float, dice: random.Random, speed: float = 120) -> Any:
    """A level stroke that comes to a point at both ends."""
    places = np.linspace(left, right, 5)
    pressures = 0.05, dice.uniform(0.6, 1), dice.uniform(0.7, 1), dice.uniform(0.5, 1), 0.05
    wander = min(1.0, (right - left) / 120)
    knots = [
        (x, y + wander * dice.uniform(-1, 1), p) for x, p in zip(places, pressures, strict=True)
    ]
    return _stroke(knots, speed)


def _band(y: float) -> Any:
    return _stroke([(-20, y, 1), (100, y + 1.5, 1), (220, y, 1)])


def _sky(dice: random.Random) -> Events:
    bands = [("cerulean blue", 0.26), ("cerulean blue", 0.15), ("quinacridone magenta", 0.05)]
    bands += [("cadmium orange", 0.1), ("cadmium orange", 0.17), ("cadmium yellow", 0.22)]
    bands += [("cadmium yellow", 0.14), ("cadmium orange", 0.12), ("cerulean blue", 0.12)]
    for index, (paint, concentration) in enumerate([*bands, ("cerulean blue", 0.3)]):
        yield from _take("watercolour", 30, paint, concentration)
        yield _band(15 * index)
    for left, right, y in ((105, 215, 22), (140, 210, 32), (60, 135, 52), (150, 205, 57)):
        yield from _take("watercolour", 6, "quinacridone magenta", 0.17)
        yield _sweep(left, right, y, dice)
    yield _DRY
    yield from _take("watercolour", 21, "cadmium red", 0.5)
    yield _stroke([(*_SUN, 1), (_SUN[0] + 0.2, _SUN[1], 1)])


def _mountains(dice: random.Random) -> Events:
    ranges = [
        ("dioxazine violet", 0.17, [(-5, 80), (40, 74), (78, 58), (96, 64), (116, 52),
                                     (150, 68), (178, 56), (205, 66)]),
        ("ultramarine", 0.24, [(70, 96), (112, 80), (130, 82), (158, 69), (172, 75),
                               (190, 64), (205, 70)]),
        ("payne's grey", 0.36, [(-5, 72), (14, 76), (30, 84), (48, 82), (72, 91), (98, 96)]),
    ]  # fmt: skip
    for paint, concentration, peaks in ranges:
        x = np.arange(peaks[0][0], peaks[-1][0] + 1, 1.0)
        y = np.interp(x, *np.transpose(peaks))
        for step in (11, 4, 2):
            crags = [dice.gauss(0, 0.11 * step) for _ in x[::step]]
            y = np.minimum(y + np.interp(x, x[::step], crags), _SHORE)
        yield from _take("watercolour", 10, paint, concentration)
        yield {
            "type": "fill",
            "outlines": [[*zip(x, y, strict=True), (x[-1], _SHORE), (x[0], _SHORE)]],
        }
        for height, size_mm in ((_SHORE - 1.5, 7), (_SHORE + 2, 12)):
            for left in range(-12, 204, 6):  # mist, lifted out with a brush that is often rinsed
                y_mist = height + 2 * math.sin(left / 23 + peaks[0][1])
                yield from _take("watercolour", size_mm)
                yield _stroke([(left, y_mist, 0.9), (left + 9, y_mist + dice.uniform(-1, 1), 0.9)])
        yield _DRY


def _lake(dice: random.Random) -> Events:
    for row in range(9):
        yield from _take("watercolour", 1.3 + 0.12 * row, "cadmium red", 0.36 - 0.025 * row)
        middle, half = _SUN[0] + dice.uniform(-4, 4), dice.uniform(7, 15) - 0.5 * row
        yield _sweep(middle - half, middle + half, _SHORE + 4 + 2.9 * row, dice)
    for _ in range(22):
        left, y = (
            dice.choice([-15, -5, 15, 40, 160, 172]) + dice.uniform(0, 20),
            dice.uniform(1, 38),
        )
        yield from _take("watercolour", 1.2 + y / 14, "phthalo blue", dice.uniform(0.08, 0.2))
        yield _sweep(left, left + dice.uniform(25, 55), _SHORE + y, dice, speed=500)


def _boat(dice: random.Random) -> Events:
    yield from _take("sumi", 2.6, "ivory black", 0.85)
    yield _stroke([(88, 108.6, 0.1), (93, 111, 0.9), (103, 111.2, 1), (110, 108.2, 0.1)])
    yield _stroke([(101, 105.4, 0.4), (101.6, 107.5, 0.8), (101.4, 110, 1)])
    yield _stroke([(98.6, 105, 0.1), (101, 104, 0.55), (103.4, 105.2, 0.1)])
    yield _stroke([(101, 107.5, 0.2), (92, 102, 0.15), (84, 100.5, 0.08)])
    for x, y, span in ((166, 20, 3.2), (175, 15, 2.5), (180, 23, 2.0)):
        yield _stroke([(x - span, y - 0.9, 0.05), (x - span / 2, y - 1, 0.3), (x, y, 0.25)])
        yield _stroke([(x, y, 0.25), (x + span / 2, y - 1.5, 0.3), (x + span, y - 1.9, 0.05)])
    yield from _take("watercolour", 1.6, "payne's grey", 0.35)
    yield _sweep(90, 109, 113.6, dice)
    yield _sweep(94, 106, 116, dice)


def _branch(_: random.Random) -> Events:
    for size_mm, knots in _TWIGS:
        yield from _take("sumi", size_mm, "ivory black", 0.95)
        yield _stroke(knots, speed=120 + 42 * size_mm, tilt=(15, 25))


def _blossoms(dice: random.Random) -> Events:
    spots = [(x, y) for _, knots in _TWIGS[1:] for x, y, _ in knots[1:] if dice.random() < 0.85]
    flowers = [
        (x + dice.uniform(-3, 3), y + dice.uniform(-3, 3), dice.uniform(2, 3.1)) for x, y in spots
    ]
    yield PALETTE["crimson"]
    for x, y, radius in flowers:
        yield from _take("round", 1.15 * radius, "titanium white")
        yield {"type": "dip", "pigment": "crimson", "amount": dice.choice([0.25, 0.6, 1])}
        yield {"type": "dip", "pigment": "crimson", "amount": dice.choice([0.05, 0.5, 1])}
        turn = dice.uniform(0, math.tau)
        for petal in range(5):
            angle = turn + petal * math.tau / 5
            dx, dy = radius * math.cos(angle), radius * math.sin(angle) * 0.9
            yield _stroke(
                [(x + 0.2 * dx, y + 0.2 * dy, 0.35), (x + 0.85 * dx, y + 0.85 * dy, 0.95)], 40
            )
    yield _DRY
    yield from _take("round", 1.9, "crimson")
    for _, knots in _TWIGS[1:]:
        for (x0, y0, _), (x1, y1, _) in itertools.pairwise(knots[1:]):
            x, y = (x0 + x1) / 2 + dice.uniform(-1.5, 1.5), (y0 + y1) / 2 + dice.choice([-1.6, 1.6])
            yield _stroke([(x, y, 0.6), (x + 0.3, y - 0.4, dice.uniform(0.6, 1))], 20)
    for paint, size_mm, count, reach in (
        ("crimson", 1.3, 1, 0.0),
        ("cadmium yellow", 0.5, 6, 0.42),
    ):
        yield from _take("round", size_mm, paint)
        for x, y, radius in flowers:
            for dot in range(count):
                angle, far = dot + dice.random(), reach * radius * dice.uniform(0.7, 1.2)
                yield {
                    "type": "pen",
                    "samples": [[0, x + far * math.cos(angle), y + far * math.sin(angle), 1]],
                }
        yield _DRY
