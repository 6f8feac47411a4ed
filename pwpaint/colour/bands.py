"""A measured spectrum as our 18 bands."""

import numpy as np

from pwpaint.colour.spaces import WAVELENGTHS_NM, Floats

_STEP_NM = WAVELENGTHS_NM[1] - WAVELENGTHS_NM[0]
_NM = WAVELENGTHS_NM[:, None] + np.linspace(-0.5, 0.5, 37)[1::2] * _STEP_NM


def to_bands(nm: Floats, reflectance: Floats) -> Floats:
    """Wavelengths must rise. Beyond its ends, the spectrum is taken to stay level.

    Each band is a mean, which evens out an instrument's noise. That blurs the curve, and the
    observer's own bands blur it again, so the curvature that both take away is put back.
    """
    means = np.interp(_NM, nm, reflectance).mean(axis=1)
    around = np.lib.stride_tricks.sliding_window_view(np.pad(means, 1, mode="edge"), 3)
    restored = means - around @ np.array([1, -2, 1]) / 12
    # At the foot of a steep edge the correction would dig a trough, which would darken every mix.
    return restored.clip(around.min(axis=1), around.max(axis=1))
