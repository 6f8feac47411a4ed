"""A paint as Kubelka-Munk absorption and scattering in 18 bands (Saito 1999, ch. 5)."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from types import ModuleType
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pwpaint import events
from pwpaint.colour import solid, spaces
from pwpaint.colour.bands import to_bands
from pwpaint.colour.difference import delta_e
from pwpaint.colour.spaces import Floats
from pwpaint.errors import InputError
from pwpaint.materials import checks, natural, saito

Model = Literal["natural", "saito"]
_MODELS = {"natural": natural, "saito": saito}
_NOTICEABLE = 0.5
"""In CIEDE2000. A colour that comes back nearer than this needs no notice."""


class ImpossibleColourWarning(UserWarning):
    """No surface has the colour that was asked for, so the paint has the nearest possible one."""


@dataclass(frozen=True, eq=False, repr=False)
class Pigment:
    """A paint. Make one with `from_srgb`, `from_lab`, `from_spectrum` or `mix`.

    `k` and `s` are the absorption and scattering of one coat, in 18 bands from 400 to 706 nm.
    `hiding` runs from 0, a transparent glaze, to 1, opaque.
    """

    k: Floats
    s: Floats
    hiding: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "k", checks.bands("k", self.k))
        object.__setattr__(self, "s", checks.bands("s", self.s))
        object.__setattr__(self, "hiding", checks.share("hiding", self.hiding))

    @classmethod
    def from_lab(
        cls,
        lab: ArrayLike,
        sharpness: float = 0.5,
        *,
        model: Model = "natural",
        hiding: float = 1.0,
    ) -> Pigment:
        """The paint of a CIELAB colour (D65, 2°). A sharper one keeps more of its hue in a mix.

        A colour that no surface can have gives the nearest one that can be, and a warning.
        """
        lab, sharpness = checks.lab(lab), checks.share("sharpness", sharpness)
        xyz = solid.nearest_inside(lab)
        reflectance, s = _model(model).paint(xyz, sharpness)
        pigment = cls._of(reflectance, s, hiding)
        found = spaces.xyz_to_lab(xyz)
        # CIEDE2000 is slow, and at most one and a half times the plain distance.
        if np.linalg.norm(found - lab) > _NOTICEABLE / 1.5 and delta_e(lab, found) > _NOTICEABLE:
            warnings.warn(
                f"no surface has the colour {spaces.lab_to_text(lab)}; "
                f"using the nearest possible one, {spaces.lab_to_text(found)}",
                ImpossibleColourWarning,
                stacklevel=2,
            )
        return pigment

    @classmethod
    def from_srgb(
        cls,
        srgb: str | ArrayLike,
        sharpness: float = 0.5,
        *,
        model: Model = "natural",
        hiding: float = 1.0,
    ) -> Pigment:
        """The paint of '#rrggbb', of three integers from 0 to 255, or of three floats up to 1."""
        lab = spaces.srgb_to_lab(checks.srgb(srgb))
        return cls.from_lab(lab, sharpness, model=model, hiding=hiding)

    @classmethod
    def from_spectrum(
        cls, nm: ArrayLike, reflectance: ArrayLike, *, model: Model = "natural", hiding: float = 1.0
    ) -> Pigment:
        """The paint whose hiding coat has this measured reflectance, in shares of 1."""
        bands = to_bands(*checks.spectrum(nm, reflectance)).clip(solid.MARGIN, 1 - solid.MARGIN)
        return cls._of(bands, _model(model).scattering(bands), hiding)

    @classmethod
    def _of(cls, reflectance: Floats, s: Floats, hiding: float) -> Pigment:
        return cls(s * (1 - reflectance) ** 2 / (2 * reflectance), s, hiding)  # eq. 5.7

    @property
    def reflectance(self) -> Floats:
        """Of a coat thick enough to hide its ground (eq. 5.3), in each of the 18 bands."""
        k, s = self.k, self.s + 1e-100  # a band that neither absorbs nor scatters counts as white
        return s / (s + k + np.sqrt(k * (k + 2 * s)))

    @property
    def lab(self) -> Floats:
        """The CIELAB colour (D65, 2°) of a hiding coat."""
        return spaces.xyz_to_lab(spaces.bands_to_xyz(self.reflectance))

    @property
    def srgb(self) -> str:
        """The colour of a hiding coat as '#rrggbb', clipped to what a screen can show."""
        return spaces.srgb_to_hex(spaces.lab_to_srgb(self.lab))

    def __repr__(self) -> str:
        return f"<Pigment {self.srgb} {spaces.lab_to_text(self.lab)} hiding={self.hiding:g}>"


def mix(parts: Iterable[tuple[Pigment, float]]) -> Pigment:
    """Stir paints together, each with its parts by volume (eq. 5.4 and 5.5)."""
    pairs = list(parts) if isinstance(parts, Iterable) else None
    if pairs is None or not all(isinstance(one, tuple | list) and len(one) == 2 for one in pairs):
        raise InputError("mix takes pairs of a pigment and its parts: [(a, 1), (b, 2)]")
    for pigment, _ in pairs:
        if not isinstance(pigment, Pigment):
            raise InputError(f"{pigment!r:.60} is not a Pigment; make one with Pigment.from_srgb")
    shares = checks.shares_of([volume for _, volume in pairs])
    table = np.array([[*pigment.k, *pigment.s, pigment.hiding] for pigment, _ in pairs])
    # The clip removes rounding, so that a paint mixed with itself is the same to the last bit.
    mean = (shares @ table).clip(table.min(axis=0), table.max(axis=0))
    k, s = mean[:-1].reshape(2, -1)
    return Pigment(k, s, mean[-1])


def pigment_of(event: events.Pigment) -> Pigment:
    """The paint that an event defines: its stored K and S, or else what its colour resolves to."""
    model, hiding = event.model, event.hiding
    if event.k is not None and event.s is not None:
        return Pigment(event.k.array.astype(float), event.s.array.astype(float), hiding)
    if event.lab is not None:
        return Pigment.from_lab(event.lab, event.sharpness, model=model, hiding=hiding)
    if event.srgb is not None:
        return Pigment.from_srgb(event.srgb, event.sharpness, model=model, hiding=hiding)
    if (spectrum := event.spectrum) is not None:
        return Pigment.from_spectrum(spectrum.nm, spectrum.reflectance, model=model, hiding=hiding)
    raise InputError("it needs one of lab, srgb or spectrum")


def _model(name: str) -> ModuleType:
    if not isinstance(name, str) or name not in _MODELS:
        raise InputError(f"unknown pigment model {name!r:.60}; the models are {', '.join(_MODELS)}")
    return _MODELS[name]
