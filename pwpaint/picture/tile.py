"""A tile of the live picture, and the recipe for its pixels.

Tiles overlap by as much as light reaches. So a tile's pixels depend on the coats near it and on no
other tile, and the digests of those coats name them.
"""

from __future__ import annotations

import hashlib
from array import array
from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine import Box, Light, Rect, Sheet
from pwpaint.events import Underlay, codec
from pwpaint.events.layer_stack import LayerState
from pwpaint.picture.painting import Painting
from pwpaint.picture.strata import Stratum, layers_at_work, stratum_of
from pwpaint.picture.swap import Swap

Pixels: TypeAlias = NDArray[np.uint8]
Tile: TypeAlias = tuple[int, int]
"""A column and a row."""

LIGHT = Light()
MARGIN = 2
SIDE = 64 - 2 * MARGIN
SLACK = MARGIN + 4
"""How far from a coat's box the pixels that it changes can lie."""
BLOCKS = 16 * 16


def rect_of(tile: Tile) -> Rect:
    return Rect(tile[0] * SIDE - MARGIN, tile[1] * SIDE - MARGIN, SIDE, SIDE)


def patch_rect(tile: Tile) -> Rect:
    return rect_of(tile).grown(MARGIN)


def tiles_in(rect: Rect) -> Iterator[Tile]:
    if not rect.is_empty:
        columns = range((rect.x + MARGIN) // SIDE, (rect.right + MARGIN - 1) // SIDE + 1)
        for row in range((rect.y + MARGIN) // SIDE, (rect.bottom + MARGIN - 1) // SIDE + 1):
            for column in columns:
                yield column, row


def tiles_near(boxes_mm: NDArray[np.floating], pixel_mm: float, area: Rect) -> list[Tile]:
    """Those of an area that coats with these boxes may change, in the boxes' order."""
    sides = boxes_mm / pixel_mm + (-SLACK - 1, -SLACK - 1, SLACK + SIDE + 1, SLACK + SIDE + 1)
    sides = sides.clip((area.x, area.y) * 2, (area.right, area.bottom) * 2)
    spans = dict.fromkeys(map(tuple, ((sides + MARGIN) // SIDE).astype(int).tolist()))
    return list(
        {
            (column, row): None
            for left, top, right, bottom in spans
            for row in range(top, bottom)
            for column in range(left, right)
        }
    )


class Ground:
    """The bare sheet at one scale."""

    def __init__(self, painting: Painting, pixel_mm: float) -> None:
        assert LIGHT.reach_px(pixel_mm) <= MARGIN
        self.sheet = Sheet(painting.canvas, pixel_mm, painting.underlay)
        self.name = codec.fingerprint(painting.canvas, painting.underlay, float(pixel_mm))
        self.swap = Swap()
        self._images: dict[Underlay | None, bytes] = {None: b""}

    def box_mm(self, rect: Rect) -> Box:
        """A coat whose boxes miss this has no part in these pixels."""
        (x, y, width, height), mm = rect.grown(SLACK), self.sheet.pixel_mm
        return x * mm, y * mm, (x + width) * mm, (y + height) * mm

    def name_of(self, image: Underlay | None) -> bytes:
        if image not in self._images:
            self._images[image] = codec.fingerprint(image)
        return self._images[image]


class Recipe:
    """What a tile is to show. Recipes with one `key` give the same pixels."""

    def __init__(self, ground: Ground, tile: Tile, painting: Painting) -> None:
        self.ground, self.tile = ground, tile
        self._near = painting.near(ground.box_mm(rect_of(tile)))
        self._layers = layers_at_work(self._near)
        looks = [
            (one.number, is_bottom, one.opacity, ground.name_of(one.tracing))
            for one, is_bottom in self._layers
        ]
        self.key = self._hash(looks, self._near.coats.digests.tobytes() if looks else b"")
        self.coat_count = len(self._near.coats)

    @property
    def is_worth_keeping(self) -> bool:
        """Whether its paint is more than bare paper under open water."""
        return bool(self._layers) and (
            not self.is_plain or self.coat_count > self._near.provisional
        )

    @cached_property
    def layers(self) -> list[LayerState]:
        """Those with something here, and the one being painted on, from the bottom."""
        layers, at_work = self._near.layers, {layer.number for layer, _ in self._layers}
        at_work.add(layers.current.number)
        return [layer for layer in layers.shown if layer.number in at_work]

    @cached_property
    def strata(self) -> list[Stratum]:
        return [stratum_of(self._near, layer) for layer in self.layers]

    @cached_property
    def own(self) -> Stratum | None:
        """The layer whose paint is kept wet: the one being painted on, if that shows."""
        current = self._near.layers.current
        return next((stratum for stratum in self.strata if stratum.layer is current), None)

    @property
    def is_plain(self) -> bool:
        """Whether one patch shows all of it."""
        return not self.layers or bool(len(self.layers) == 1 and self.own and self.own.stands_alone)

    @cached_property
    def others(self) -> tuple[list[Stratum], list[Stratum]]:
        """The strata below its own, and those above. If it has none, all are below."""
        place = next(
            (at for at, one in enumerate(self.strata) if one is self.own), len(self.strata)
        )
        return self.strata[:place], self.strata[place + 1 :]

    def name_of(self, strata: list[Stratum]) -> bytes:
        """Equal for some of its layers that look the same."""
        image = self.ground.name_of
        looks = [
            (s.is_bottom, s.layer.opacity, image(s.layer.tracing), len(s.coats)) for s in strata
        ]
        return self._hash(looks, b"".join(one.coats.digests.tobytes() for one in strata))

    def layer_keys(self) -> list[tuple[bytes, LayerState]]:
        """For each layer with something here, a name for that alone."""
        coats, start = self._near.coats, hashlib.sha256(self._hash("layer", b""))
        digests: dict[int, list[int]] = {layer.number: [] for layer, _ in self._layers}
        for number, digest in zip(coats.layers.tolist(), coats.digests.tolist(), strict=True):
            digests.get(number, []).append(digest)
        keys = []
        for layer, _ in self._layers:
            key = start.copy()
            key.update(self.ground.name_of(layer.tracing) + array("Q", digests[layer.number]))
            keys.append((key.digest()[:16], layer))
        return keys

    def keys_above(self) -> list[tuple[bytes, LayerState]]:
        """The `layer_keys` of `others[1]`, for a pen that cannot wait for the strata."""
        current = self._near.layers.current.number
        above = {
            one.number for one in takewhile(lambda one: one.number != current, self.layers[::-1])
        }
        return [pair for pair in self.layer_keys() if pair[1].number in above] if above else []

    def _hash(self, looks: object, digests: bytes) -> bytes:
        start = self.ground.name + repr((self.tile, looks)).encode()
        return hashlib.sha256(start + digests).digest()[:16]
