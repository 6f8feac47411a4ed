"""The pixels of the tiles that cover a view, whether true or standing in."""

import numpy as np

from pwpaint.colour import spaces
from pwpaint.engine import Rect
from pwpaint.events import Canvas
from pwpaint.events.layer_stack import LayerState
from pwpaint.picture import stand_ins
from pwpaint.picture.pixel_cache import PixelCache
from pwpaint.picture.tile import SIDE, Pixels, Recipe, Tile, rect_of, tiles_in
from pwpaint.picture.view import View


class Mosaic:
    """It begins as flat paper. True pixels that are replaced go to the cache."""

    def __init__(self, canvas: Canvas, view: View, cache: PixelCache) -> None:
        self.tiles, self._cache = list(tiles_in(view.rect)), cache
        self.area = rect_of(self.tiles[0]) | rect_of(self.tiles[-1]) if self.tiles else view.rect
        self.view = View(view.pixel_mm, self.area)
        assert canvas.surface is not None
        paper = spaces.xyz_to_srgb(spaces.bands_to_xyz(canvas.surface.reflectance.array))
        self._paper = np.tile((255 * paper.clip(0, 1)).astype(np.uint8), (SIDE // 2, SIDE // 2, 1))
        """As a swatch."""
        self.pixels = np.empty((self.area.height, self.area.width, 3), np.uint8)
        self.pixels[:] = np.tile(self._paper[0, 0], (self.area.width, 1))
        self.keys: dict[Tile, bytes] = {}
        """Of the tiles whose pixels are those of some recipe."""
        self._changed = [self.area]

    def __getitem__(self, rect: Rect) -> Pixels:
        return self.pixels[rect.within(self.area)]

    def take_changed(self) -> list[Rect]:
        changed, self._changed = self._changed, []
        return changed

    def stretch_from(self, other: "Mosaic") -> None:
        """At the same scale, the tiles that both have stay true."""
        stand_ins.stretch(other.pixels, other.view, self.pixels, self.view)
        shared = self.tiles if other.view.pixel_mm == self.view.pixel_mm else []
        self.keys = {tile: other.keys[tile] for tile in shared if tile in other.keys}

    def place(self, tile: Tile, rect: Rect, pixels: Pixels, key: bytes | None = None) -> None:
        if tile in self.keys:
            self._cache.put(self.keys.pop(tile), self[rect_of(tile)])
        if key:
            self.keys[tile] = key
        old = self[rect]
        if old.size < 3 * SIDE * SIDE or old.tobytes() != pixels.tobytes():
            old[:] = pixels
            self._changed.append(rect)

    def recall(self, recipe: Recipe) -> bool:
        """Show a recipe's true pixels, if they are at hand. Returns whether they were."""
        if self.keys.get(recipe.tile) != recipe.key:
            if (pixels := self._cache.get(recipe.key)) is None:
                return False
            self.place(recipe.tile, rect_of(recipe.tile), pixels, recipe.key)
        return True

    def restack(self, recipe: Recipe) -> bool:
        """Show a recipe softly, if its layers' swatches are at hand. Returns whether they were."""
        if (swatches := self._swatches(recipe.layer_keys())) is None:
            return False
        self.place(recipe.tile, rect_of(recipe.tile), stand_ins.restacked(swatches, self._paper))
        return True

    def shown(self, recipe: Recipe) -> stand_ins.Shown:
        """What to put a stroke into, on a tile whose paint is not ready."""
        above = self._swatches(recipe.keys_above()) or []
        return stand_ins.Shown(self[rect_of(recipe.tile)], above)

    def remember(self) -> None:
        for tile, key in self.keys.items():
            self._cache.put(key, self[rect_of(tile)])

    def _swatches(self, keys: list[tuple[bytes, LayerState]]) -> list[tuple[Pixels, float]] | None:
        """With their opacities; None unless all are known."""
        swatches = []
        for key, layer in keys:
            if (swatch := self._cache.get(key)) is None:
                return None
            swatches.append((swatch, layer.opacity))
        return swatches
