"""The outline of a stroke: one closed path round the footprints that it sweeps.

The footprint is convex, so the edge beside a stretch is where it reaches furthest sideways. The
path runs out along one side and back along the other. Filled by the nonzero rule, it also covers
the places where the stroke crosses itself.
"""

import numpy as np
from numpy.typing import NDArray

from pwpaint.colour.spaces import Floats
from pwpaint.engine.marks import Records
from pwpaint.engine.simulate.spine import TIP_SHARE

_TOLERANCE_MM = 0.01
_Points = NDArray[np.complex128]


def outline_mm(marks: Records, narrowing: float = 1.0) -> Floats:
    """Points of shape (n, 2). `narrowing` scales the radii."""
    centre = marks["x"].astype(float) + 1j * marks["y"]
    tip = marks["tip_x"].astype(float) + 1j * marks["tip_y"]
    radius = marks["radius"].astype(float) * narrowing
    kept = _uncovered(centre.tolist(), radius.tolist())
    if len(kept) == 1:
        visits, normals = np.array(kept), np.zeros(1)
        turns, room = np.full(1, 2 * np.pi), np.zeros(1)
    else:
        visits = np.array(kept + kept[-2:0:-1])
        normals, turns, room = _corners(centre[visits], radius[visits], len(kept) - 1)
    edge = _edge(centre[visits], radius[visits], tip[visits], normals, turns, room)
    return np.column_stack([edge.real, edge.imag])


def _uncovered(centre: list[complex], radius: list[float]) -> list[int]:
    """The marks whose belly does not lie inside a neighbour's."""
    kept: list[int] = []
    for index, (here, size) in enumerate(zip(centre, radius, strict=True)):
        while kept and abs(here - centre[kept[-1]]) <= size - radius[kept[-1]] + 1e-3:
            kept.pop()
        if not kept or abs(here - centre[kept[-1]]) > radius[kept[-1]] - size + 1e-3:
            kept.append(index)
    return kept


def _corners(centre: _Points, radius: Floats, far_end: int) -> tuple[Floats, Floats, Floats]:
    """At each visit: the normal on arriving, its turn, and the shorter of the two stretches."""
    step = np.roll(centre, -1) - centre
    length = np.abs(step)
    skew = np.arcsin(np.clip((np.roll(radius, -1) - radius) / length, -1, 1))
    bend = np.angle(step / np.roll(step, 1))
    bend[[0, far_end]] = np.pi
    normal = np.angle(step) - np.pi / 2 - skew
    return (
        np.roll(normal, 1),
        bend - skew + np.roll(skew, 1),
        np.minimum(length, np.roll(length, 1)),
    )


def _edge(
    centre: _Points, radius: Floats, tip: _Points, normals: Floats, turns: Floats, room: Floats
) -> _Points:
    """An outer corner is an arc. A tight inner one goes by the centre, which leaves no hole."""
    steps = np.abs(turns) * np.maximum(np.sqrt(radius / (8 * _TOLERANCE_MM)), 1.5)
    pivots = (turns < 0) & (np.tan(np.minimum(-turns, 3) / 2) * radius > room / 2)
    counts = np.where(steps > 1, np.ceil(steps) + 1, 1)
    counts = np.where(pivots | ((turns < 0) & (steps > 1)), 3, counts).astype(int)
    visit = np.arange(len(counts)).repeat(counts)
    index = np.arange(counts.sum()) - (counts.cumsum() - counts)[visit]
    share = np.where(counts[visit] > 1, index / np.maximum(counts[visit] - 1, 1), 0.5)
    outward = np.exp(1j * (normals[visit] + turns[visit] * share))
    belly = radius[visit] * outward
    point = tip[visit] + TIP_SHARE * belly
    reach = np.where(((point - belly) / outward).real > 0, point, belly)
    return centre[visit] + np.where((turns[visit] < 0) & (index == 1), 0, reach)
