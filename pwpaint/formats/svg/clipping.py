"""Cuts lines and outlines to rectangles, upright or not, as plots and artboards do."""

from typing import NamedTuple

import numpy as np

from pwpaint.colour.spaces import Floats

_SLACK_MM = 1e-6


class Edge(NamedTuple):
    inward: Floats
    offset_mm: float

    def depth_mm(self, points_mm: Floats) -> Floats:
        return points_mm @ self.inward - self.offset_mm + _SLACK_MM


def edges_of(outline_mm: Floats) -> tuple[Edge, ...] | None:
    """None unless the outline has four corners and is convex."""
    is_closed = np.allclose(outline_mm[0], outline_mm[-1], rtol=0, atol=_SLACK_MM)
    corners = outline_mm[:-1] if is_closed else outline_mm
    if len(corners) != 4:
        return None
    sides = np.roll(corners, -1, axis=0) - corners
    normals = sides[:, ::-1] * [-1, 1] / np.hypot(*sides.T)[:, None]
    turns = np.sign((normals * np.roll(sides, -1, axis=0)).sum(axis=1))
    if abs(turns.sum()) != 4:
        return None
    return tuple(Edge(n, n @ corner) for n, corner in zip(turns[0] * normals, corners, strict=True))


def clipped_line(points_mm: Floats, edges: tuple[Edge, ...]) -> list[Floats]:
    pieces = [points_mm]
    for edge in edges:
        pieces = [inside for piece in pieces for inside in _inside(piece, edge)]
    return pieces


def clipped_outline(points_mm: Floats, edges: tuple[Edge, ...]) -> Floats:
    """Sutherland and Hodgman 1974: what is left of the outline is joined along each edge."""
    for edge in edges:
        if (edge.depth_mm(points_mm) < 0).any():
            pieces = _inside(np.concatenate([points_mm, points_mm[:1]]), edge)
            points_mm = np.concatenate([points_mm[:0], *pieces])
    return points_mm


def _inside(points_mm: Floats, edge: Edge) -> list[Floats]:
    depth = edge.depth_mm(points_mm)
    inside = depth >= 0
    if inside.all():
        return [points_mm]
    before = np.diff(inside).nonzero()[0]
    share = depth[before] / (depth[before] - depth[before + 1])
    crossings = points_mm[before] + share[:, None] * (points_mm[before + 1] - points_mm[before])
    doubled = np.insert(points_mm, (before + 1).repeat(2), crossings.repeat(2, axis=0), axis=0)
    pieces = np.split(doubled, before + 2 + 2 * np.arange(len(before)))
    return pieces[0 if inside[0] else 1 :: 2]
