"""The flow that a brush of a given size follows.

A wide brush should follow large forms and pass over small ones (Saito 1999, 9.3), so the analysis
is made on a reduced photo. The window of ch. 3 is blind to even shading and spreads an edge over 16
pixels, so the direction of the outline filter's slope is added to its flow.
"""

import numpy as np
from numpy.typing import NDArray

from pwpaint.photo import analysis
from pwpaint.photo.analysis import Plane
from pwpaint.photo.brushwork.subject import blurred
from pwpaint.photo.strokes import grow

_STRIDE = 4
_SLANT = np.radians(-38)
"""The way a right hand hatches, where the photo suggests nothing."""


def reduction_for(radius: float) -> int:
    return 1 if radius < 5.5 else 2 if radius < 12 else 4


def guide_for(rgb: Plane, reduction: int, calm: float, rng: np.random.Generator) -> Plane:
    """The planes that `grow` names, with `ROOM` left at 0. `calm` smooths the flow, in pixels."""
    small = blurred(rgb, 0.45 * (reduction - 1))[::reduction, ::reduction]
    flow = analysis.local_flow(analysis.luminance(small), _STRIDE)
    # Directions are added as vectors of twice their angle, so that opposite ones agree.
    doubled = _vectors(2 * flow.direction) * (flow.confidence**2)[..., None]
    spectral = np.dstack([doubled, flow.confidence, flow.wavelength])
    planes = analysis.enlarged(spectral, _STRIDE, small.shape)
    along = planes[..., :2] + 1.5 * _along_slopes(small, calm)
    along = blurred(along, calm / 2) + 0.6 * blurred(along, 4 * calm + 4)
    planes[..., 2] = np.maximum(planes[..., 2], np.hypot(along[..., 0], along[..., 1]))
    planes[..., :2] = along + 0.12 * _hatching(small.shape, rng)
    if reduction > 1:
        planes = analysis.enlarged(planes, reduction, rgb.shape)
    guide = np.zeros((*rgb.shape[:2], 5), np.float32)
    guide[..., : grow.CONFIDENCE] = _vectors(np.arctan2(planes[..., 1], planes[..., 0]) / 2)
    guide[..., grow.CONFIDENCE : grow.ROOM] = planes[..., 2:]
    return guide


def _vectors(angles: NDArray[np.floating]) -> Plane:
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1, dtype=np.float32)


def _along_slopes(rgb: Plane, calm: float) -> Plane:
    """Doubled directions of level lines: near unit length on an edge, and short in the open."""
    x, y = analysis.gradients(rgb)
    channels = np.ones(3, np.float32)
    terms = (y * y - x * x) @ channels, (-2 * x * y) @ channels, (x * x + y * y) @ channels
    tensor = blurred(np.dstack(terms), calm)
    return tensor[..., :2] / (tensor[..., 2:] + (1.5 / 255) ** 2)


def _hatching(shape: tuple[int, ...], rng: np.random.Generator) -> Plane:
    pitch = 20
    wander = rng.normal(0, 0.4, (shape[0] // pitch + 2, shape[1] // pitch + 2))
    return analysis.enlarged(_vectors(2 * (_SLANT + wander)), pitch, shape)
