"""The `saito` model: the thesis's own pigments (Saito 1999, 5.4 and 6.4).

Light bands scatter far more than dark ones here, so the lighter of two paints wins a mix, along a
nearly straight path through CIELAB. Real paint does otherwise, which is why it is not the default.
"""

import numpy as np

from pwpaint.colour import solid
from pwpaint.colour.spaces import WHITE_XYZ, Floats

_OLD_SHARPNESSES = np.linspace(0, 1, 21)
_SHOWING = 1e-4
"""The share of a white ground's excess that still shows through a hiding coat."""
_LIGHTEST = 0.99
"""Eq. 5.6 grows without bound towards a reflectance of 1, so lighter bands scatter as this does."""


def paint(xyz: Floats, sharpness: float) -> tuple[Floats, Floats]:
    """The reflectance and S of a colour inside the solid, by the improved algorithm of 6.4.5."""
    nearness = _OLD_SHARPNESSES if sharpness > 0.5 else 1 - _OLD_SHARPNESSES
    weights = nearness ** (340 * abs(sharpness - 0.5) ** 3)  # eq. 6.3
    mean = weights @ stepped_spectra(xyz, _OLD_SHARPNESSES) / weights.sum()  # eq. 6.4
    reflectance = mean.clip(solid.MARGIN / 2, 1 - solid.MARGIN / 2)
    return reflectance, scattering(reflectance)


def stepped_spectra(xyz: Floats, sharpnesses: Floats) -> Floats:
    """A spectrum for each sharpness, by the first algorithm (6.4.3), whose letters these are.

    The thesis turns XYZ so that white is upright. Its floor is the plane square to white.
    """
    from_white = xyz - WHITE_XYZ
    a = WHITE_XYZ - from_white * (WHITE_XYZ @ WHITE_XYZ) / (from_white @ WHITE_XYZ)
    b = sharpnesses[:, None] * a
    reach, spectra = solid.cast(xyz, np.concatenate([b - xyz, xyz - b]))
    (to_c, to_d), (c, d) = reach.reshape(2, -1, 1), spectra.reshape(2, len(b), -1)
    return (to_d * c + to_c * d) / (to_c + to_d)


def scattering(reflectance: Floats) -> Floats:
    """S of a coat that just hides a white ground (eq. 5.6, with x = 1 and its fraction reduced)."""
    deep = np.minimum(reflectance, _LIGHTEST)
    seen = deep + (1 - deep) * _SHOWING
    return np.log((1 - seen * deep) / (seen - deep)) / (1 / deep - deep)
