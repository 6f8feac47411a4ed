"""The `natural` model: a colour as the paint that would most likely have it.

The spectrum is a logistic curve of a parabola, as in Jakob and Hanika (2019), so it lies between 0
and 1 and has one hump or one dip (the conditions of Saito 1999, 6.2). Its three coefficients are
fixed by the colour. Scattering is the same in all bands and grows with the paint's paleness.
"""

import numpy as np

from pwpaint.colour import solid
from pwpaint.colour.spaces import BANDS_TO_XYZ, WAVELENGTHS_NM, WHITE_XYZ, Floats

WHITE_SCATTERING = 80.0
"""S of one coat of white. Even the most vivid paint then hides a black ground."""

_PALENESS_EXPONENT = 0.65
_DARKEST = 0.005
"""Below this paleness K stops growing, so that all blacks are equally strong in a mix."""
_SHARPEST_FLOOR = 0.6
_SHARPEST_STRENGTH = 2.0

# The parabola levels off where the eye sees little, as the spectra of real paints do.
_BASIS = np.tanh((WAVELENGTHS_NM[:, None] - 535) / 80) ** np.arange(3)
_MOST_STEPS = 24
_TOLERANCE = 1e-4
"""On the cube root of XYZ, which is some 0.03 in CIELAB."""


def paint(xyz: Floats, sharpness: float) -> tuple[Floats, Floats]:
    """The reflectance and S of a colour inside the solid.

    A sharper paint has more of its white as a flat floor, under a taller and narrower peak, and is
    the stronger in a mix (6.5.2).
    """
    white, pure = solid.split_white(xyz)
    floor = max(white * _SHARPEST_FLOOR * sharpness**1.5, min(white, solid.MARGIN) / 2)
    reflectance = _smooth_spectrum(xyz, floor)
    if reflectance is None:  # so near the solid's skin that only a block of bands has this colour
        reflectance = white + (1 - white) * pure
    strength = _SHARPEST_STRENGTH ** (2 * sharpness - 1)
    return reflectance, strength * _scattering(xyz[1], white)


def scattering(reflectance: Floats) -> Floats:
    """S for a measured paint, whose reflectance is inside the margins."""
    xyz = BANDS_TO_XYZ @ reflectance
    return _scattering(xyz[1], solid.split_white(xyz)[0])


def _scattering(luminance: float, white: float) -> Floats:
    """White pigment does most of a paint's scattering: a pale paint has more than a vivid one."""
    paleness = (luminance + white) / 2
    share = paleness / (paleness + _DARKEST) ** (1 - _PALENESS_EXPONENT)
    return np.full(len(WAVELENGTHS_NM), WHITE_SCATTERING * share)


def _smooth_spectrum(xyz: Floats, floor: float) -> Floats | None:
    """Newton's method on the logarithm of XYZ over the floor, which is nearly linear for darks."""
    goal = (xyz - floor * WHITE_XYZ) / (1 - floor)
    goal_odds = np.log(goal / (WHITE_XYZ - goal))
    allowed = 3 * _TOLERANCE * np.maximum(xyz, 0.009) ** (2 / 3)
    logit = np.full(len(WAVELENGTHS_NM), goal_odds[1])
    for _ in range(_MOST_STEPS):
        curve = 0.5 + 0.5 * np.tanh(logit / 2)
        found = BANDS_TO_XYZ @ curve
        if (np.abs(found - goal) < allowed).all():
            return floor + (1 - floor) * curve
        rest = WHITE_XYZ - found
        jacobian = (BANDS_TO_XYZ * (curve - curve * curve)) @ _BASIS
        miss = (goal_odds - np.log(found / rest)) * found * rest / WHITE_XYZ
        try:
            step = _BASIS @ np.linalg.solve(jacobian, miss)
        except np.linalg.LinAlgError:
            break
        logit += step / max(1.0, (np.abs(step) / (3 + np.abs(logit) / 2)).max())
    return None
