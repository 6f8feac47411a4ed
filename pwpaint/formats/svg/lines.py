"""A flattened subpath as the strokes of a brush."""

import numpy as np

from pwpaint.colour.spaces import Floats
from pwpaint.formats.drawing import travel_mm

_GUIDE_MM = 0.3


def without_repeats(points_mm: Floats) -> Floats:
    return points_mm[np.concatenate([[True], np.diff(travel_mm(points_mm)) > 1e-6])]


def kept_straight(points_mm: Floats) -> Floats:
    """Add a point near both ends of each long line. The brush would else curve through corners."""
    travel = travel_mm(points_mm)
    long = np.diff(travel) > 4 * _GUIDE_MM
    guides = [travel, travel[:-1][long] + _GUIDE_MM, travel[1:][long] - _GUIDE_MM]
    return _at(points_mm, travel, np.sort(np.concatenate(guides)))


def dashes(
    points_mm: Floats, pattern_mm: Floats, offset_mm: float, most: int
) -> list[Floats] | None:
    """None if there would be more than `most`. The pattern has a dash and a gap in turn."""
    travel, period_mm = travel_mm(points_mm), pattern_mm.sum()
    periods = travel[-1] / period_mm + 2
    if periods * len(pattern_mm) / 2 > most:
        return None
    edges = np.concatenate([[0], np.tile(pattern_mm, int(periods)).cumsum()[:-1]])
    pieces = []
    for start, end in (edges - offset_mm % period_mm).reshape(-1, 2).tolist():
        if start < travel[-1] and (end > 0 or start == 0):
            between = travel[travel.searchsorted(start, "right") : travel.searchsorted(end)]
            pieces.append(without_repeats(_at(points_mm, travel, np.r_[start, between, end])))
    return pieces


def _at(points_mm: Floats, travel: Floats, wanted_mm: Floats) -> Floats:
    return np.column_stack([np.interp(wanted_mm, travel, column) for column in points_mm.T])
