"""Colour and paint stated plainly, as references for the tests."""

import numpy as np

from pwpaint.colour import spaces
from tools.measured_paint import NM, xyz_of


def lab_of(reflectance):
    """From 18 bands, or from readings at `NM`."""
    reflectance = np.asarray(reflectance)
    to_xyz = xyz_of if reflectance.shape[-1] == len(NM) else spaces.bands_to_xyz
    return spaces.xyz_to_lab(to_xyz(reflectance))


def chroma_and_hue(lab):
    a, b = np.asarray(lab)[..., 1], np.asarray(lab)[..., 2]
    return np.hypot(a, b), np.degrees(np.arctan2(b, a)) % 360


def layer(k, s, ground, coats=1.0):
    """Kubelka's hyperbolic form of the reflectance of a layer over a ground."""
    a = 1 + k / s
    b = np.sqrt(a * a - 1) + 1e-9
    b_coth = b / np.tanh(b * s * coats + 1e-30)
    return (1 - ground * (a - b_coth)) / (a - ground + b_coth)


def turns(spectrum):
    """How often a spectrum changes between rising and falling."""
    slopes = np.diff(spectrum)
    return np.count_nonzero(np.diff(np.sign(slopes[np.abs(slopes) > 1e-6])))
