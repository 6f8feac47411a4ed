"""A painter uses up one colour before washing the brush, where that changes no picture."""

from collections.abc import Sequence

import numpy as np

from pwpaint.photo.analysis import Plane
from pwpaint.photo.strokes.grow import RADIUS


def by_colour(strokes: Sequence[tuple[Plane, int]]) -> list[tuple[int, list[Plane]]]:
    """Group spines by their paint. Strokes that may overlap keep their order."""
    boxes = np.empty((len(strokes), 4))
    places = np.empty(len(strokes), np.intp)
    groups: list[tuple[int, list[Plane]]] = []
    latest: dict[int, int] = {}
    for index, (spine, paint) in enumerate(strokes):
        xs, ys, radii = spine[:, : RADIUS + 1].T.tolist()
        reach = max(radii)
        left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)
        boxes[index] = left - reach, top - reach, -right - reach, -bottom - reach
        place = latest.get(paint)
        if place is not None:
            beneath = (boxes[:index] < -boxes[index, [2, 3, 0, 1]]).all(axis=1)
            place = None if (places[:index][beneath] > place).any() else place
        if place is None:
            place = latest[paint] = len(groups)
            groups.append((paint, []))
        places[index] = place
        groups[place][1].append(spine)
    return groups
