"""Knows which layers of a tile a pile or a veil is of, and keeps it in the swap."""

import numpy as np

from pwpaint.engine import Pile, Veil, bytes_of
from pwpaint.picture.coat_store import Digests
from pwpaint.picture.strata import Stratum
from pwpaint.picture.tile import BLOCKS, Recipe

_WORTH_FILING = 3
"""Fewer layers are piled up again about as quickly as they would be read."""


class Flat:
    def __init__(self, rows: Pile | Veil, key: str) -> None:
        self._rows, self._key = rows, key
        self._name: bytes | None = None

    def is_of(self, recipe: Recipe, strata: list[Stratum]) -> bool:
        return self._name == recipe.name_of(strata)

    def _is_filed(self, recipe: Recipe, strata: list[Stratum]) -> bool:
        return bool(recipe.ground.swap.has(*self._slot(recipe, strata)))

    def fetch(self, recipe: Recipe, strata: list[Stratum]) -> bool:
        """Returns whether it is now of these. If not, fill it in and say that it is `made`."""
        if not self.is_of(recipe, strata):
            self._name = None
            if self._is_filed(recipe, strata):
                self._rows.make_room(BLOCKS)
                if recipe.ground.swap.read_into(*self._slot(recipe, strata), self._parts):
                    self._name = recipe.name_of(strata)
        return self._name is not None

    def made(self, recipe: Recipe, strata: list[Stratum]) -> None:
        self._name = recipe.name_of(strata)
        if len(strata) >= _WORTH_FILING:
            recipe.ground.swap.put(*self._slot(recipe, strata), self._parts)

    @property
    def _parts(self) -> list[memoryview]:
        return [bytes_of(self._rows.rows)]

    def _slot(self, recipe: Recipe, strata: list[Stratum]) -> tuple[object, Digests]:
        return (self._key, recipe.tile), np.frombuffer(recipe.name_of(strata), np.uint64)
