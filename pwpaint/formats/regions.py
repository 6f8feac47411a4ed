"""Areas of the sheet as Shapely polygons, in mm: what outlines enclose, and what lines cover."""

import math
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np
import shapely

from pwpaint.colour.spaces import Floats
from pwpaint.formats.drawing import along, travel_mm

Region: TypeAlias = shapely.Geometry
Rule: TypeAlias = Literal["evenodd", "nonzero"]

_SPECK_MM2 = 1e-5
_TOLERANCE_MM = 0.01
_CALL = 20
"""The least work that is counted for one operation."""
_QUERY_EDGES = 64


class TooIntricateError(Exception):
    """The work that was allowed is spent."""


class Regions:
    """Edges can cross as often as the square of their number, so work is counted before it is done.

    Its unit is a point, or a pair of edges that may cross. `most_work` is for all calls together.
    """

    def __init__(self, most_work: float = math.inf) -> None:
        self._left = most_work

    def spend(self, work: float) -> None:
        self._left -= work
        if self._left < 0:
            raise TooIntricateError

    def enclosed(self, outlines: Sequence[Floats], rule: Rule = "nonzero") -> Region:
        rings = [np.concatenate([one, one[:1]]) for one in outlines if len(one) > 2]
        self.spend(_CALL + sum(map(len, rings)))
        if not rings:
            return shapely.Polygon()
        if len(rings) == 1 and (simple := shapely.Polygon(rings[0])).is_valid:
            return simple
        lines = shapely.MultiLineString(rings)
        self._spend_crossings(lines, lines)
        if (apart := shapely.MultiPolygon([(ring, None) for ring in rings])).is_valid:
            return apart
        faces = shapely.get_parts(shapely.polygonize([shapely.union_all(lines)]))
        self.spend(len(faces) * sum(map(len, rings)) / 500)
        turns = _windings(shapely.point_on_surface(faces), lines)
        return shapely.union_all(faces[(turns % 2 if rule == "evenodd" else turns) != 0])

    def stroked(
        self, line: Floats, width_mm: float, cap: str = "round", join: str = "round"
    ) -> Region:
        """`cap` and `join` have the values of SVG's properties."""
        path = shapely.LineString(line) if len(line) > 1 else shapely.Point(line[0])
        self._spend_crossings(path, path)
        return path.buffer(
            width_mm / 2,
            quad_segs=2 + int(min(math.sqrt(width_mm / _TOLERANCE_MM) / 2.5, 64)),
            cap_style={"butt": "flat", "square": "square"}.get(cap, "round"),
            join_style={"miter": "mitre", "bevel": "bevel"}.get(join, "round"),
            mitre_limit=4,
        )

    def united(self, regions: Sequence[Region]) -> Region:
        if len(regions) == 1:
            return regions[0]
        every = shapely.GeometryCollection(list(regions))
        self._spend_crossings(every, every)
        return shapely.union_all(regions)

    def common(self, one: Region, other: Region) -> Region:
        self._spend_crossings(one, other)
        return _areas(shapely.intersection(one, other))

    def without(self, one: Region, other: Region) -> Region:
        self._spend_crossings(one, other)
        return _areas(shapely.difference(one, other))

    def parts_inside(self, line: Floats, region: Region) -> list[Floats]:
        """Each keeps its direction. Shapely would also divide the line where it crosses itself."""
        if len(line) < 2 or region.is_empty:
            return [line] if shapely.intersects_xy(region, *line[0]) else []
        border, travel = region.boundary, travel_mm(line)
        self._spend_crossings(shapely.LineString(line), region)
        shapely.prepare([border, region])
        steps = shapely.linestrings(np.stack([line[:-1], line[1:]], axis=1))
        (hit,) = shapely.intersects(border, steps).nonzero()
        self.spend(len(hit) * shapely.get_num_coordinates(border) / 50)
        points, of = shapely.get_coordinates(
            shapely.intersection(steps[hit], border), return_index=True
        )
        met = travel[hit[of]] + np.hypot(*(points - line[hit[of]]).T)
        cuts = np.unique(np.r_[0, met, travel[-1]].round(9))
        middles = shapely.points(along(line, travel, (cuts[:-1] + cuts[1:]) / 2))
        inside = shapely.dwithin(region, middles, 1e-6)
        ends = cuts[np.diff(inside, prepend=False, append=False).nonzero()[0]]
        return [_part(line, travel, start, end) for start, end in ends.reshape(-1, 2).tolist()]

    def _spend_crossings(self, one: Region, other: Region) -> None:
        sizes = shapely.get_num_coordinates([one, other]).tolist()
        self.spend(_CALL + sum(sizes))
        if self._left == math.inf or sizes[0] * sizes[1] < 4 * _CALL * sum(sizes):
            return
        edges, tree = (
            shapely.linestrings(_edges(one)),
            shapely.STRtree(shapely.linestrings(_edges(other))),
        )
        for start in range(0, len(edges), _QUERY_EDGES):
            self.spend(tree.query(edges[start : start + _QUERY_EDGES]).shape[1])


def outlines_of(region: Region) -> list[Floats]:
    """Edges and holes wind opposite ways, so either rule fills them alike."""
    polygons = [one for one in shapely.get_parts(_areas(region)) if one.area > _SPECK_MM2]
    rings = shapely.get_rings(shapely.orient_polygons(polygons)) if polygons else []
    return [shapely.get_coordinates(ring)[:-1] for ring in rings]


def dashes(line: Floats, pattern_mm: Floats, offset_mm: float, most: int) -> list[Floats] | None:
    """None if there would be more than `most`. The pattern has a dash and a gap in turn."""
    travel, period_mm = travel_mm(line), pattern_mm.sum()
    periods = travel[-1] / period_mm + 2
    if periods * len(pattern_mm) / 2 > most:
        return None
    edges = np.concatenate([[0], np.tile(pattern_mm, int(periods)).cumsum()[:-1]])
    return [
        _part(line, travel, start, end)
        for start, end in (edges - offset_mm % period_mm).reshape(-1, 2).tolist()
        if start < travel[-1] and (end > 0 or start == 0)
    ]


def _part(line: Floats, travel: Floats, start_mm: float, end_mm: float) -> Floats:
    between = travel[travel.searchsorted(start_mm, "right") : travel.searchsorted(end_mm)]
    return without_repeats(along(line, travel, np.r_[start_mm, between, end_mm]))


def without_repeats(line: Floats) -> Floats:
    return line[np.concatenate([[True], np.diff(travel_mm(line)) > 1e-6])]


def _areas(geometry: Region) -> Region:
    """Without the lines and points that are left where two regions only touch."""
    if isinstance(geometry, shapely.Polygon | shapely.MultiPolygon):
        return geometry
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([one for one in parts if isinstance(one, shapely.Polygon)])


def _edges(geometry: Region) -> Floats:
    """Of shape (edges, 2 ends, 2)."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    lines = np.concatenate([shapely.get_rings(parts), parts[shapely.get_dimensions(parts) == 1]])
    points, of = shapely.get_coordinates(lines, return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[of[:-1] == of[1:]]


def _windings(points: Sequence[Region], rings: Region) -> Floats:
    """How often the rings wind round each point, by the edges that cross a ray to its right.

    Only a ring whose box holds the point can, which spares a long row of dashes most of the work.
    """
    parts, turns = shapely.get_parts(rings), np.zeros(len(points))
    boxes, sizes = shapely.STRtree(parts), shapely.get_num_coordinates(parts) - 1
    edges, ends = _edges(rings).reshape(-1, 4).T.copy(), sizes.cumsum()
    for index, (x, y) in enumerate(shapely.get_coordinates(points).tolist()):
        near = boxes.query(points[index])
        rows = (ends[near] - sizes[near].cumsum()).repeat(sizes[near])
        is_all = 4 * len(rows) > ends[-1]  # Picking them would cost more than it saves.
        x0, y0, x1, y1 = edges if is_all else edges[:, rows + np.arange(len(rows))]
        (met,) = ((y0 <= y) != (y1 <= y)).nonzero()
        rise = y1[met] - y0[met]
        turns[index] = np.sign(rise) @ (x0[met] + (y - y0[met]) / rise * (x1 - x0)[met] > x)
    return turns
