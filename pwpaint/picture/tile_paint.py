"""What is kept of a tile so that it can take more paint: one layer wet, the others flattened."""

from __future__ import annotations

import threading
from collections.abc import Callable, Container
from functools import partial
from typing import NamedTuple

from pwpaint.engine import Film, Patch, Pile, Rect, Sheet, UnlitImage, Veil
from pwpaint.picture import stand_ins
from pwpaint.picture.coat_store import Digests, leading
from pwpaint.picture.flat import Flat
from pwpaint.picture.strata import Stratum
from pwpaint.picture.tile import BLOCKS, LIGHT, Ground, Pixels, Recipe, Tile, patch_rect, rect_of

_WORTH_SWAPPING = 12
"""Laying so many coats takes longer than writing a tile to the disk and reading it."""
FEW_COATS = 4
"""A tile at the pen that lacks no more than this catches up at once."""
_FILM_COATS = 2
"""Reading a film and piling it on takes as long as laying so many."""
FEW_LAYERS = 1 + FEW_COATS // _FILM_COATS


class _Place(NamedTuple):
    """Whose paint this is."""

    ground: Ground
    tile: Tile
    layer: int
    is_bottom: bool
    image: bytes

    @classmethod
    def of(cls, recipe: Recipe, stratum: Stratum) -> _Place:
        ground, layer = recipe.ground, stratum.layer
        return cls(
            ground, recipe.tile, layer.number, stratum.is_bottom, ground.name_of(layer.tracing)
        )

    @property
    def film_key(self) -> object:
        return "film", *self[1:]


class TilePaint:
    """Its memory passes from tile to tile. One thread at a time uses it."""

    def __init__(self) -> None:
        self._patch: Patch | None = None
        self._wet: tuple[_Place, Digests] | None = None
        self.under, self.veil = Pile(), Veil()
        """The layers below its own, and those above."""
        self._below, self._above = Flat(self.under, "under"), Flat(self.veil, "veil")

    @property
    def patch(self) -> Patch:
        assert self._patch
        return self._patch

    @property
    def nbytes(self) -> int:
        rooms = self.under.room.nbytes + self.veil.room.nbytes
        return rooms + (self._patch.nbytes if self._patch else 0)

    def lacks_much(self, recipe: Recipe) -> bool:
        """Whether `make_ready` would keep a pen waiting."""
        if not self._patch and len(recipe.layers) > FEW_LAYERS:
            return True
        count, swap = 0, recipe.ground.swap
        if own := recipe.own:
            place, firm = _Place.of(recipe, own), own.firm.digests
            count = len(firm) - max(self._laid(place, firm), swap.has(place[1:], firm))
        for flat, strata in zip((self._below, self._above), recipe.others, strict=True):
            if strata and not flat.is_of(recipe, strata):
                count += sum(_cost(recipe, stratum) for stratum in strata)
        return count > FEW_COATS

    def make_ready(self, recipe: Recipe, swaps: bool = False) -> None:
        """For a pen."""
        self.catch_up(recipe, recipe.own, swaps)
        if not recipe.is_plain:
            films, above = partial(film_of, recipe), recipe.others[1]
            self._make_under(recipe, films)
            if above and not self._above.fetch(recipe, above):
                self.stack(recipe, self.patch, films, veils=True)

    def catch_up(self, recipe: Recipe, stratum: Stratum | None, swaps: bool = False) -> None:
        """Have a layer's firm coats, or else bare paper. With `swaps`, keep much work on disk."""
        if not stratum:
            return self.begin(recipe.ground.sheet, patch_rect(recipe.tile))
        place, coats, swap = _Place.of(recipe, stratum), stratum.firm, recipe.ground.swap
        laid, self._wet = self._laid(place, coats.digests), None
        if not laid:
            self.begin(stratum.sheet(recipe.ground.sheet), patch_rect(recipe.tile))
            laid = swap.read_into(place[1:], coats.digests, self.patch.paint_bytes())
        for batch in coats[laid:].batches():
            self.patch.lay(batch)
        self._wet = place, coats.digests
        if swaps and recipe.coat_count >= _WORTH_SWAPPING:
            unfiled = len(coats) - swap.has(place[1:], coats.digests)
            if unfiled > _WORTH_SWAPPING // len(recipe.strata):
                swap.put(place[1:], coats.digests, self.patch.paint_bytes())
        return None

    def begin(self, sheet: Sheet, rect: Rect) -> None:
        self._wet = None
        if self._patch:
            self._patch.begin(sheet, rect)
        else:
            self._patch = Patch(sheet, rect)

    def cover(self, recipe: Recipe, firm: TilePaint) -> None:
        """Become some firm paint, which may be its own, with the provisional coats on it."""
        if not self._patch:
            self.begin(recipe.ground.sheet, firm.patch.rect)
        if firm is not self:
            self.patch.copy_from(firm.patch)
        self._wet = None
        if own := recipe.own:
            for batch in own.coats[len(own.firm) :].batches():
                self.patch.lay(batch)

    def stack(
        self, recipe: Recipe, own: Patch, films: Callable[[Stratum], Film], *, veils: bool
    ) -> Pile:
        """All the layers, in memory that this thread will use again."""
        veil, above, pile = self._above, recipe.others[1], _SCRATCH.pile
        self._make_under(recipe, films)
        pile.copy_from(self.under)
        if recipe.own:
            pile.add(own.film(), recipe.own.layer.opacity)
        layers = ((films(stratum), stratum.layer.opacity) for stratum in above)
        veils = bool(above) and (veils or veil.is_of(recipe, above))
        is_faded = any(stratum.layer.opacity < 1 for stratum in above)
        if veils and (is_faded or not veil.fetch(recipe, above)):
            self.veil.fit(pile, layers)
            veil.made(recipe, above)
        else:
            for layer in layers:
                pile.add(*layer)
        return pile

    def _make_under(self, recipe: Recipe, films: Callable[[Stratum], Film]) -> None:
        under, below = self._below, recipe.others[0]
        if not under.fetch(recipe, below):
            _SCRATCH.other.catch_up(recipe, None)
            _SCRATCH.other.patch.start(self.under)
            for stratum in below:
                self.under.add(films(stratum), stratum.layer.opacity)
            under.made(recipe, below)

    def _laid(self, place: _Place, wanted: Digests) -> int:
        return leading(self._wet[1], wanted) if self._wet and self._wet[0] == place else 0


class _Scratch(threading.local):
    def __init__(self) -> None:
        self.paint, self.other, self.pile = TilePaint(), TilePaint(), Pile()


_SCRATCH = _Scratch()
NO_PAINT = TilePaint()


def _cost(recipe: Recipe, stratum: Stratum) -> int:
    """Of `film_of`, in coats."""
    key, digests = _Place.of(recipe, stratum).film_key, stratum.coats.digests
    return _FILM_COATS + len(digests) - recipe.ground.swap.has(key, digests)


def film_of(recipe: Recipe, stratum: Stratum) -> Film:
    """Of a layer that is not being painted on. The swap keeps films, and the pool does not."""
    swap, digests = recipe.ground.swap, stratum.coats.digests
    key = _Place.of(recipe, stratum).film_key
    if len(digests) and swap.has(key, digests) == len(digests):
        film = Film.of_size(swap.size(key), BLOCKS)
        if swap.read_into(key, digests, film.parts()):
            return film
    _SCRATCH.other.catch_up(recipe, stratum._replace(provisional=0))
    film = _SCRATCH.other.patch.film()
    if len(stratum.firm) > 1:
        swap.put(key, digests, film.parts())
    return film


def draw(
    recipe: Recipe, paint: TilePaint | None, known: Container[bytes], *, swaps: bool, veils: bool
) -> dict[bytes, Pixels]:
    """A tile's pixels, and a swatch of each of its layers that is not `known`, by their keys.

    `paint` is brought up to date on the way, and with `veils` made ready for a pen.
    """
    paint = shown = paint or _SCRATCH.paint
    paint.catch_up(recipe, recipe.own, swaps)
    if recipe.own and recipe.own.provisional:
        shown = _SCRATCH.paint
        shown.cover(recipe, paint)
    unlit, drawn = UnlitImage(shown.patch.rect, recipe.ground.sheet.pixel_mm), {}
    if recipe.is_plain:
        shown.patch.expose(unlit)
    else:
        wanted = {layer.number: key for key, layer in recipe.layer_keys() if key not in known}

        def noted(stratum: Stratum) -> Film:
            film = shown.patch.film() if stratum is recipe.own else film_of(recipe, stratum)
            if key := wanted.pop(stratum.layer.number, None):
                drawn[key] = stand_ins.swatch(film, recipe.ground.sheet, stratum.is_bottom)
            return film

        shown.patch.expose(unlit, paint.stack(recipe, shown.patch, noted, veils=veils))
        for stratum in recipe.strata:
            if stratum.layer.number in wanted:
                noted(stratum)
    return drawn | {recipe.key: unlit.lit(rect_of(recipe.tile), LIGHT)}
