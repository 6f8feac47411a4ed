"""What each medium makes of a photo before a stroke is laid."""

import numpy as np

from pwpaint.photo import analysis
from pwpaint.photo.analysis import Plane
from pwpaint.photo.brushwork.guide import guide_for
from pwpaint.photo.brushwork.manner import Aim
from pwpaint.photo.brushwork.subject import Subject, blurred
from pwpaint.photo.strokes import grow

_BLUR_SPREAD, _BLUR_OUTLINE, _BLUR_PASSES = 0.32, 15.0, 30
"""α, T_w and n of Saito 1999, eq. 4.9 to 4.11."""


def faithful(subject: Subject, rng: np.random.Generator) -> Aim:
    return Aim(subject.rgb, subject.shown)


def vivid(subject: Subject, rng: np.random.Generator) -> Aim:
    return Aim(_saturated(subject.rgb, 1.25), subject.shown)


def smoothed(subject: Subject, rng: np.random.Generator) -> Aim:
    flow = guide_for(subject.rgb, 1, 1.5, rng)
    rgb = directional_blur(
        subject.rgb, flow[..., grow.FLOW_X], flow[..., grow.FLOW_Y], subject.outlines
    )
    return Aim(_saturated(rgb, 1.12), subject.shown)


def inked(subject: Subject, rng: np.random.Generator) -> Aim:
    rgb = _saturated(_lifted(subject.rgb, 0.8), 1.3)
    return Aim(rgb, subject.shown & _within_margin(subject, rng))


def luminous(subject: Subject, rng: np.random.Generator) -> Aim:
    rgb = _saturated(_lifted(subject.rgb, 0.75), 1.2)
    highlights = blurred(rgb.min(axis=-1), subject.scale) > 0.93
    return Aim(rgb, subject.shown & _within_margin(subject, rng) & ~highlights)


def directional_blur(rgb: Plane, flow_x: Plane, flow_y: Plane, outlines: Plane) -> Plane:
    """Blur along the flow, and less and less towards an outline (Saito 1999, 4.6)."""
    height, width = outlines.shape
    openness = np.pad(np.maximum(1 - outlines / _BLUR_OUTLINE, 0), 1)
    offsets = [(y, x) for y in (-1, 0, 1) for x in (-1, 0, 1)]
    near = [np.s_[..., 1 + y : 1 + y + height, 1 + x : 1 + x + width] for y, x in offsets]
    weights = np.stack(
        [
            openness[cut] * np.exp(-((x * flow_y - y * flow_x) ** 2) / (2 * _BLUR_SPREAD**2))
            for (y, x), cut in zip(offsets, near, strict=True)
        ]
    )
    # On an outline every weight of eq. 4.10 is 0, and the pixel must keep its colour.
    weights[4] = np.maximum(weights[4], 0.3)
    weights /= weights.sum(axis=0)
    padded = np.pad(np.moveaxis(rgb, -1, 0), ((0, 0), (1, 1), (1, 1)))
    for plane in padded:
        for _ in range(_BLUR_PASSES):
            plane[near[4]] = sum(w * plane[cut] for w, cut in zip(weights, near, strict=True))
    return np.ascontiguousarray(np.moveaxis(padded[near[4]], 0, -1))


def _saturated(rgb: Plane, gain: float) -> Plane:
    grey = analysis.luminance(rgb)[..., None]
    return np.clip(grey + (rgb - grey) * gain, 0, 1)


def _lifted(rgb: Plane, power: float) -> Plane:
    """A higher key, in which the photo's own lightest tones are the paper."""
    white = max(float(np.quantile(rgb[::3, ::3].max(axis=-1), 0.97)), 0.85)
    return (0.04 + 0.96 * np.minimum(rgb / white, 1)) ** np.float32(power)


def _within_margin(subject: Subject, rng: np.random.Generator) -> np.ndarray:
    """All but an uneven border, as a painter leaves on paper."""
    height, width = subject.shown.shape
    y, x = (np.minimum(np.arange(side), np.arange(side)[::-1]) for side in (height, width))
    margin = 0.022 * min(height, width)
    pitch = max(3 * margin, 4)
    knots = rng.random((int(height / pitch) + 2, int(width / pitch) + 2), np.float32)
    wander = analysis.enlarged(knots, pitch, (height, width))
    return np.minimum(x, y[:, None]) + 1 > margin * (0.5 + wander)
