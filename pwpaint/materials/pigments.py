"""A paint as Kubelka-Munk absorption and scattering in 18 bands (Saito 1999, ch. 5)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pwpaint import events
from pwpaint.colour import spaces
from pwpaint.colour.spaces import Floats
from pwpaint.errors import InputError

WHITE_SCATTERING = 40.0
"""S of one coat of white, which then reflects 97.5% over black."""


@dataclass(frozen=True, eq=False)
class Pigment:
    """`k` and `s` are the absorption and scattering of one coat."""

    k: Floats
    s: Floats
    hiding: float = 1.0

    @classmethod
    def from_lab(cls, lab: ArrayLike, sharpness: float = 0.5, *, hiding: float = 1.0) -> Pigment:
        reflectance = _smoothest(spaces.lab_to_xyz(lab), sharpness)
        s = np.full(18, WHITE_SCATTERING * spaces.bands_to_xyz(reflectance)[1] ** 0.7)
        return cls(s * (1 - reflectance) ** 2 / (2 * reflectance), s, hiding)  # eq. 5.7

    @classmethod
    def from_srgb(cls, srgb: str, sharpness: float = 0.5, *, hiding: float = 1.0) -> Pigment:
        return cls.from_lab(spaces.srgb_to_lab(spaces.hex_to_srgb(srgb)), sharpness, hiding=hiding)

    @property
    def reflectance(self) -> Floats:
        """Of a coat thick enough to hide its ground (eq. 5.3)."""
        return self.s / (self.s + self.k + np.sqrt(self.k * (self.k + 2 * self.s)))

    @property
    def lab(self) -> Floats:
        return spaces.xyz_to_lab(spaces.bands_to_xyz(self.reflectance))


def mix(parts: Iterable[tuple[Pigment, float]]) -> Pigment:
    """Stir paints together, each with its parts by volume (eq. 5.4 and 5.5)."""
    pigments, volumes = zip(*parts, strict=True)
    return Pigment(
        np.average([pigment.k for pigment in pigments], axis=0, weights=volumes),
        np.average([pigment.s for pigment in pigments], axis=0, weights=volumes),
        float(np.average([pigment.hiding for pigment in pigments], weights=volumes)),
    )


def pigment_of(event: events.Pigment) -> Pigment:
    """The paint that an event defines: its stored K and S, or else what its colour resolves to."""
    if event.k is not None and event.s is not None:
        return Pigment(event.k.array.astype(float), event.s.array.astype(float), event.hiding)
    if event.lab is not None:
        return Pigment.from_lab(event.lab, event.sharpness, hiding=event.hiding)
    if event.srgb is not None:
        return Pigment.from_srgb(event.srgb, event.sharpness, hiding=event.hiding)
    raise InputError("it needs one of lab, srgb or spectrum")


def _smoothest(xyz: Floats, sharpness: float) -> Floats:
    """The spectrum of this colour whose logit has the least squared slope."""
    xyz = 0.0005 * spaces.WHITE_XYZ + 0.998 * xyz
    slope = np.diff(np.eye(18), axis=0)
    stiffness = slope.T @ slope + 0.2 * sharpness**4 * (np.eye(18) - 1 / 18)
    weights = spaces.BANDS_TO_XYZ
    logit = np.zeros(18)
    for _ in range(60):
        reflectance = 1 / (1 + np.exp(-logit))
        jacobian = weights * reflectance * (1 - reflectance)
        system = np.block([[stiffness, jacobian.T], [jacobian, np.zeros((3, 3))]])
        step = np.linalg.solve(system, np.r_[-stiffness @ logit, xyz - weights @ reflectance])[:18]
        logit = np.clip(logit + step / max(1.0, np.abs(step).max()), -12, 12)
        if np.abs(step).max() < 1e-4:
            break
    return 1 / (1 + np.exp(-logit))
