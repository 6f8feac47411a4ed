"""The colour solid: every colour that a surface can have in our bands (Saito 1999, 6.4.2).

Its skin is made of the spectra that are 1 on one run of bands and 0 elsewhere, where a run may
wrap round from red to violet. Each choice of a run's two end bands, which may take any value,
spans one flat facet of that skin.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pwpaint.colour.difference import delta_e
from pwpaint.colour.spaces import BANDS_TO_XYZ, WHITE_XYZ, Floats, lab_to_xyz, xyz_to_lab

MARGIN = 1e-4
"""How far a paint's reflectance stays from 0 and 1, where Kubelka-Munk theory is singular."""

_BANDS = BANDS_TO_XYZ.shape[1]
_GREY_XYZ = WHITE_XYZ / 2
_SEAM = 1e-7
_FACETS_SEARCHED = 8


class _Facets(NamedTuple):
    runs: Floats
    """(facets, bands): 1 between the two end bands."""
    ends: Floats
    """(facets, 2, bands): 1 at each end band."""
    corners: Floats
    """(facets, 3): the XYZ of `runs`."""
    edges: Floats
    """(facets, 2, 3): the XYZ of `ends`."""
    frames: Floats
    """(3, 3, facets): from XYZ to the values of the two end bands and the height over the facet."""
    origins: Floats
    """(3, facets): `corners` in those frames."""


@cache
def _facets() -> _Facets:
    first, last = np.nonzero(~np.eye(_BANDS, dtype=bool))
    along = (np.arange(_BANDS) - first[:, None]) % _BANDS
    runs = ((along > 0) & (along < (last - first)[:, None] % _BANDS)).astype(float)
    ends = np.eye(_BANDS)[np.stack([first, last], axis=1)]
    corners, edges = runs @ BANDS_TO_XYZ.T, ends @ BANDS_TO_XYZ.T
    normals = np.cross(edges[:, 0], edges[:, 1])
    frames = np.linalg.inv(np.concatenate([edges, normals[:, None]], axis=1))
    origins = np.einsum("fx,fxk->kf", corners, frames)
    return _Facets(runs, ends, corners, edges, frames.transpose(2, 1, 0).copy(), origins)


def cast(xyz: Floats, directions: Floats) -> tuple[Floats, Floats]:
    """Follow rays from a colour inside the solid to its skin.

    `directions` has shape (rays, 3). Returns the multiple of each direction that reaches the skin,
    and the spectrum there.
    """
    facets = _facets()
    start, step = xyz @ facets.frames - facets.origins, directions @ facets.frames
    with np.errstate(divide="ignore", invalid="ignore"):
        reach = -start[2] / step[2]
        values = start[:2, None] + reach * step[:2]
    reach[~((reach > 0) & (np.abs(values - 0.5) <= 0.5 + _SEAM).all(axis=0))] = np.inf
    rays, hit = np.arange(len(directions)), reach.argmin(axis=1)
    ends = values[:, rays, hit].T[:, None].clip(0, 1) @ facets.ends[hit]
    return reach[rays, hit], facets.runs[hit] + ends[:, 0]


def split_white(xyz: Floats) -> tuple[float, Floats]:
    """A colour inside the solid as a share of white, and a spectrum on the skin for the rest."""
    (reach,), (pure,) = cast(xyz, (xyz - WHITE_XYZ)[None])
    return float(reach / (1 + reach)), pure


def nearest_inside(lab: Floats) -> Floats:
    """The XYZ of the possible colour with the least CIEDE2000 from `lab`, kept off the skin."""
    outward = lab_to_xyz(lab) - _GREY_XYZ
    reach = cast(_GREY_XYZ, outward[None])[0][0]
    if reach * (1 - 2 * MARGIN) >= 1:
        return _GREY_XYZ + outward
    xyz = _GREY_XYZ + reach * outward
    if (error := delta_e(lab, xyz_to_lab(xyz))) > 0.1:
        found, found_error = _search_skin(lab)
        xyz = found if found_error < error else xyz
    return MARGIN * WHITE_XYZ + (1 - 2 * MARGIN) * xyz


def _search_skin(lab: Floats) -> tuple[Floats, float]:
    """Try each facet coarsely, then close in on the best few with ever finer grids."""
    facets = _facets()
    grid = np.mgrid[-1:1:5j, -1:1:5j].reshape(2, -1).T

    def errors(chosen: NDArray[np.intp] | slice, places: Floats) -> tuple[Floats, Floats]:
        # Squaring spreads the places evenly in CIELAB on the facets that meet at black.
        xyz = facets.corners[chosen, None] + places**2 @ facets.edges[chosen]
        return xyz, delta_e(lab, xyz_to_lab(xyz))

    _, coarse = errors(slice(None), np.array([[0.2, 0.2], [0.4, 0.9], [0.9, 0.4], [0.9, 0.9]]))
    chosen = coarse.min(axis=1).argsort()[:_FACETS_SEARCHED]
    best = np.full((_FACETS_SEARCHED, 2), 0.5)
    for radius in 0.5 * 0.4 ** np.arange(6):
        places = (best[:, None] + radius * grid).clip(0, 1)
        xyz, error = errors(chosen, places)
        best = places[np.arange(_FACETS_SEARCHED), error.argmin(axis=1)]
    return xyz.reshape(-1, 3)[error.argmin()], float(error.min())
