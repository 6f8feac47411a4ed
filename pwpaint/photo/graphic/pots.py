"""A limited set of paints for many coloured shapes, so that each is laid in one fill."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from pwpaint import events
from pwpaint.colour import spaces
from pwpaint.colour.spaces import Floats
from pwpaint.events import limits
from pwpaint.materials.pigments import Pigment, pigment_of

_OPAQUE = events.Brush(preset="round", size_mm=2, traits=events.Traits(film=6))
"""It dries at once, so that each shape covers those before it."""
_TRIAL_MIXTURES = 12_000


class Pot(NamedTuple):
    lab: Floats
    recipe: tuple[tuple[events.Pigment, float], ...]
    """Paints, and their shares of a brush load."""


class Pots:
    """At most `count` paints that stand well for some colours, mixed from the palette if any."""

    def __init__(
        self, lab: Floats, count: int, palette: Sequence[events.Pigment], rng: np.random.Generator
    ) -> None:
        centres = _clusters(lab, count, rng) if len(lab) else np.zeros((1, 3))
        self._pots = _mixed(centres, palette, rng) if palette else _bought(centres)
        self._tree = KDTree([pot.lab for pot in self._pots])
        self._defined: set[str] = set()

    def load(self, pot: int) -> Iterator[events.Event]:
        """Take up a clean brush with this paint."""
        yield _OPAQUE
        for paint, share in self._pots[pot].recipe:
            if paint.id not in self._defined:
                self._defined.add(paint.id)
                yield paint
            yield events.Dip(pigment=paint.id, amount=share)

    def lay(self, lab: Floats, shapes_mm: Floats) -> Iterator[events.Event]:
        """Fill each polygon with the paint nearest to its colour."""
        choices = self._tree.query(lab)[1]
        for choice in dict.fromkeys(choices.tolist()):
            yield from self.load(choice)
            shapes, most = shapes_mm[choices == choice], limits.FILL_POINTS // shapes_mm.shape[1]
            for start in range(0, len(shapes), most):
                yield events.Fill(outlines=events.Outlines(shapes[start : start + most]))


def _clusters(lab: Floats, count: int, rng: np.random.Generator) -> Floats:
    """K-means, begun from far-apart colours so that a small accent gets a paint of its own."""
    lab = rng.permutation(lab)[:12_000]
    centres, gaps = [lab[0]], np.linalg.norm(lab - lab[0], axis=1)
    while len(centres) < count and gaps.max() > 1:
        centres.append(lab[rng.choice(len(lab), p=gaps**3 / np.sum(gaps**3))])
        gaps = np.minimum(gaps, np.linalg.norm(lab - centres[-1], axis=1))
    means = np.array(centres)
    for _ in range(5):
        _, members = np.unique(KDTree(means).query(lab)[1], return_inverse=True)
        means = np.array([np.bincount(members, axis) for axis in lab.T]).T
        means /= np.bincount(members)[:, None]
    return means


def _bought(colours: Floats) -> list[Pot]:
    names = dict.fromkeys(spaces.srgb_to_hex(srgb) for srgb in spaces.lab_to_srgb(colours))
    return [
        Pot(
            spaces.srgb_to_lab(spaces.hex_to_srgb(name)), ((events.Pigment(id=name, srgb=name), 1),)
        )
        for name in names
    ]


def _mixed(
    colours: Floats, palette: Sequence[events.Pigment], rng: np.random.Generator
) -> list[Pot]:
    """The best of many random mixtures of up to four paints."""
    paints = [pigment_of(paint) for paint in palette]
    shares = rng.random((_TRIAL_MIXTURES, len(paints))) ** 3
    ranks = rng.random(shares.shape).argsort(axis=1)
    shares *= ranks <= rng.integers(4, size=(len(shares), 1))
    shares = (shares / shares.sum(axis=1, keepdims=True)).round(3)
    mixtures = Pigment(shares @ [p.k for p in paints], shares @ [p.s for p in paints]).lab
    weights = [1, 0.6, 0.6]  # where the paints cannot reach a colour, keep its lightness
    best = np.unique(KDTree(mixtures * weights).query(colours * weights)[1])
    return [
        Pot(
            mixtures[row],
            tuple((p, float(s)) for p, s in zip(palette, shares[row], strict=True) if s),
        )
        for row in best
    ]
