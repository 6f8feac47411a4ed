"""Coloured shapes of even density (Hu et al., ch. 3 and 6.1): dabs of paint, and tiles."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pwpaint.colour import spaces
from pwpaint.colour.spaces import Floats
from pwpaint.events import Event
from pwpaint.photo.brief import Brief
from pwpaint.photo.graphic.bilateral import sampling, shapes
from pwpaint.photo.graphic.bilateral.surface import Surface
from pwpaint.photo.graphic.pots import Pots
from pwpaint.photo.graphic.raster import Raster, at

_SPACING_PX = 6.0
_FOCUSED = 0.55
"""The size of shapes where the mask asks for detail."""
_MOST_SHAPES = 400_000


class _Layout(NamedTuple):
    raster: Raster
    surface: Surface
    points: Floats
    spacings: Floats
    lab: Floats
    """The mean colour of each point's cell."""


def pointillist(brief: Brief) -> Iterator[Event]:
    rng = np.random.default_rng(brief.seed)
    budget = _budget(brief, 26_000)
    ground = _lay_out(brief, budget // 5, 0.2, rng)
    brief.progress(0.2)
    top = _lay_out(brief, budget - budget // 5, 0.3, rng)
    brief.progress(0.7)
    layers = [(ground, 0.92, _broken(ground.lab, 0.7, rng)), (top, 0.6, _broken(top.lab, 1, rng))]
    pots = Pots(np.concatenate([lab for _, _, lab in layers]), 200, brief.palette, rng)
    for layout, size, lab in layers:
        radii = size * layout.spacings * rng.uniform(0.88, 1.12, len(lab))
        dabs = shapes.discs(layout.surface, layout.points, radii, 14)
        order = rng.permutation(len(lab))
        # In one round a paint would lie over another wherever the two meet.
        for turn in np.array_split(order, 2):
            yield from pots.lay(lab[turn], layout.raster.to_mm(dabs[turn]))
    brief.progress(1.0)


def mosaic(brief: Brief) -> Iterator[Event]:
    rng = np.random.default_rng(brief.seed)
    layout = _lay_out(brief, _budget(brief, 8_000), 0.25, rng)
    brief.progress(0.6)
    cells = shapes.cells(layout.surface, layout.points, 1.5 * layout.spacings, 24)
    lab = layout.lab + rng.normal(size=layout.lab.shape) * [2.2, 1.5, 2]
    pots = Pots(lab, 200, brief.palette, rng)
    yield from pots.lay(lab, layout.raster.to_mm(cells))
    brief.progress(1.0)


def _budget(brief: Brief, usual: int) -> int:
    return min(brief.strokes or round(usual * 2 ** (4 * brief.detail - 2)), _MOST_SHAPES)


def _lay_out(brief: Brief, count: int, relief: float, rng: np.random.Generator) -> _Layout:
    """Spread `count` points evenly over what is opaque. `relief` is √α, in pixels a ΔE."""
    draft = Raster.of(brief, 40_000)
    crowding = max(float(np.mean((draft.opaque >= 0.5) / _sizes(draft) ** 2)), 0.02)
    pixels = max(count, 1) * _SPACING_PX**2 / sampling.PACKING / crowding
    # With few shapes, more pixels to each cost little and keep their outlines true.
    zoom = max(1.0, math.sqrt(400_000 / pixels))
    raster = Raster.of(brief, pixels * zoom**2)
    lab = raster.lab()
    surface = Surface.of(lab * (relief * zoom), 0.4 * _SPACING_PX * zoom)
    spacing = (_sizes(raster) * _SPACING_PX * zoom).astype(np.float32)
    spacing[raster.opaque < 0.5] = np.inf
    points = sampling.relax(surface, spacing, sampling.throw(surface, spacing, rng)[:count])
    points = points[np.isfinite(at(spacing, points))]
    spacings = at(spacing, points).astype(float)
    owners, _ = shapes.nearest(surface, points, 0.4 * spacings)
    members = np.where(np.isfinite(spacing), owners + 1, 0).ravel()
    sums = [np.bincount(members, lab[..., c].ravel(), len(points) + 1)[1:] for c in range(3)]
    counts = np.bincount(members, minlength=len(points) + 1)[1:, None]
    means = (np.column_stack(sums) + at(lab, points)) / (counts + 1)
    return _Layout(raster, surface, points, spacings, means)


def _sizes(raster: Raster) -> Floats:
    sizes = 1 - (1 - _FOCUSED) * raster.focus
    return sizes / sizes.min()


def _broken(lab: Floats, amount: float, rng: np.random.Generator) -> Floats:
    """Scatter colours about their own, chiefly in hue, for the eye to mix again."""
    turns = rng.uniform(0, 2 * np.pi, len(lab))
    room = np.clip(np.minimum(lab[:, 0] + 15, 108 - lab[:, 0]) / 35, 0, 1)
    aside = amount * 13 * room * np.sqrt(rng.random(len(lab)))
    shifts = [rng.normal(0, 3 * amount, len(lab)), aside * np.cos(turns), aside * np.sin(turns)]
    return spaces.srgb_to_lab(spaces.lab_to_srgb(lab * [1, 1.1, 1.1] + np.column_stack(shifts)))
