"""What a photo is like around each point: flow, confidence, wavelength and outlines.

This is Saito 1999, ch. 3. Angles are in radians from the x axis towards y, which points down.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, ndimage

Plane = NDArray[np.float32]

WINDOW = 16
_DIRECTIONS = 36
_AXIS_SHARE, _AXIS_LIMIT = 0.6, 10.0
"""A and B of eq. 3.1."""
_OUTLINE_SIGMA = 1.5616
_NOISE_FLOOR = 1.5 / 255 * WINDOW
"""The amplitude of faint sensor noise. The thesis relies on noise to give open areas a short
wavelength and no confidence, and a clean or compressed photo has none."""


class Flow(NamedTuple):
    direction: Plane
    """The way stripes and edges run, from −π/2 to π/2."""
    confidence: Plane
    """Near 0 where no direction stands out, and about 1 along clear stripes."""
    wavelength: Plane
    """In pixels: about 3 in open areas, and longer near edges."""


def luminance(rgb: Plane) -> Plane:
    return rgb @ np.array([0.299, 0.587, 0.114], np.float32)


def local_flow(grey: Plane, stride: int = 1) -> Flow:
    """From the spectrum of the window around every `stride`th pixel (3.3). Grey is 0 to 1."""
    padded = np.pad(grey, WINDOW // 2, "symmetric")[1:, 1:]
    windows = sliding_window_view(padded, (WINDOW, WINDOW))[::stride, ::stride]
    maps = np.empty((3, *windows.shape[:2]), np.float32)
    rows = max(1, 2048 // windows.shape[1])
    for top in range(0, len(windows), rows):
        band = windows[top : top + rows]
        amplitudes = np.abs(fft.rfft2(band)).reshape(*band.shape[:2], -1)
        maps[:, top : top + rows] = _read_spectra(amplitudes)
    return Flow(*maps)


class _Bins(NamedTuple):
    """Weights over the half of a window's spectrum that a real FFT gives."""

    on_axes: Plane
    off_axes: Plane
    lines: Plane
    """A column for each direction of flow: the line through the origin across it."""
    copies: Plane
    """How many bins of the whole spectrum each stands for."""
    wavelength: Plane


_ANGLES = (np.arange(_DIRECTIONS, dtype=np.float32) / _DIRECTIONS - 0.5) * np.float32(np.pi)


@cache
def _bins() -> _Bins:
    half = WINDOW // 2
    v, u = np.meshgrid(fft.fftfreq(WINDOW, 1 / WINDOW), np.arange(half + 1), indexing="ij")
    u, v = u.ravel(), v.ravel()
    frequency = np.hypot(u, v)
    count = np.where(u % half == 0, 1.0, 2.0) * (frequency > 0)
    on_axes, off_axes = count * (u * v == 0), count * (u * v != 0)
    off_line = np.abs(np.outer(u, np.cos(_ANGLES)) + np.outer(v, np.sin(_ANGLES)))
    lines = np.maximum(1 - off_line, 0) * (count * (frequency < half))[:, None]
    weights = (
        on_axes / on_axes.sum(),
        off_axes / off_axes.sum(),
        lines / lines.sum(axis=0),
        count,
        WINDOW / np.maximum(frequency, 1),
    )
    return _Bins(*(weight.astype(np.float32) for weight in weights))


def _read_spectra(amplitudes: Plane) -> tuple[Plane, Plane, Plane]:
    bins = _bins()
    amplitudes += _NOISE_FLOOR
    # A square window leaks into the axes, which are scaled down to match the rest (eq. 3.1).
    excess = _AXIS_SHARE * (amplitudes @ bins.on_axes) / (amplitudes @ bins.off_axes)
    amplitudes[..., bins.on_axes > 0] /= np.clip(excess, 1, _AXIS_LIMIT)[..., None]
    wavelength = (
        amplitudes @ (bins.copies * bins.wavelength) / (amplitudes @ bins.copies)
    )  # eq. 3.6

    sums = amplitudes @ bins.lines
    doubled = np.stack([np.cos(2 * _ANGLES), np.sin(2 * _ANGLES)], axis=1)
    strongest = sums.max(axis=-1)
    # The centre of the peak, and not its highest line, so that angles come in no steps.
    peak = np.maximum(sums - (strongest + sums.mean(axis=-1))[..., None] / 2, 0) @ doubled
    direction = np.arctan2(peak[..., 1], peak[..., 0]) / 2
    mean = sums @ doubled  # eq. 3.2
    mean_angle = np.arctan2(mean[..., 1], mean[..., 0]) / 2
    # Eq. 3.5, scaled so that it does not depend on the number of directions.
    agreement = np.hypot(mean[..., 0], mean[..., 1]) * np.abs(np.cos(mean_angle - direction))
    return direction, np.minimum(agreement / strongest * (6 / _DIRECTIONS), 1), wavelength


def gradients(rgb: Plane) -> tuple[Plane, Plane]:
    """The slope of each channel along x and along y, through the filters of eq. 3.7."""
    along_x, along_y = (
        ndimage.gaussian_filter(rgb, _OUTLINE_SIGMA, order, radius=7, axes=(0, 1))
        for order in ((0, 1), (1, 0))
    )
    return along_x, along_y


def outline_proximity(rgb: Plane) -> Plane:
    """Eq. 3.8, in levels of 255 a pixel. It rises smoothly towards an outline."""
    return np.hypot(*gradients(rgb)) @ np.full(3, 255, np.float32)


def enlarged(plane: Plane, stride: float, shape: tuple[int, ...], start: float = 0.0) -> Plane:
    """Interpolate a plane whose samples lie `stride` pixels apart, the first at pixel `start`."""
    for axis in (0, 1):
        places = np.clip((np.arange(shape[axis]) - start) / stride, 0, plane.shape[axis] - 1)
        below = places.astype(np.intp)
        above = np.minimum(below + 1, plane.shape[axis] - 1)
        share = (places - below).astype(np.float32).reshape(-1, *[1] * (plane.ndim - 1 - axis))
        plane = plane.take(below, axis) * (1 - share) + plane.take(above, axis) * share
    return plane
