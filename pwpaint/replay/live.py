"""A picture that grows coat by coat, and is at every moment what a replay would give."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from pwpaint.engine.marks import Box, Sheaf
from pwpaint.engine.rasterise import Light, Patch, Plate, Rect, Sheet

_TILE = 64
_NOTHING = Rect(0, 0, 0, 0)


@dataclass
class Snapshot:
    """The tiles that changed after some moment, as they were; None for bare paper."""

    tiles: dict[Rect, Patch | None] = field(default_factory=dict)


class LivePicture:
    """`pixels` holds `rect` of the sheet. Each method returns the part of it that changed.

    Only tiles that paint has come near take memory, about 360 bytes a pixel.
    """

    def __init__(self, sheet: Sheet, rect: Rect, light: Light | None = None) -> None:
        self.sheet, self.rect, self.light = sheet, rect, light or Light()
        self._plate = Plate(rect.grown(1).aligned(_TILE), sheet.pixel_mm)
        self._tiles: dict[Rect, Patch] = {}
        self._scratch = Patch(sheet, Rect(0, 0, _TILE, _TILE))
        self._snapshot: Snapshot | None = None
        self._under_way: set[Rect] = set()
        self._at_head: set[Rect] = set()
        self._firm = 0
        self.pixels = np.empty((rect.height, rect.width, 3), np.uint8)
        self._show(self._plate.rect.pieces(_TILE, _TILE))

    def follow(self, sheaf: Sheaf) -> Rect:
        """Show a stroke under way: `Simulator.peek`, with that stroke as its only coat."""
        (firm,) = sheaf.coats["firm_marks"].tolist()
        tiles = self._along(sheaf, self._firm) | self._at_head
        for tile in tiles:
            patch = self._changing(tile)
            patch.follow(sheaf)
            patch.copy(self._scratch).lay(sheaf)
            self._scratch.expose(self._plate)
        self._under_way |= tiles
        self._firm, self._at_head = firm, self._along(sheaf, firm)
        return self._develop(tiles)

    def lay(self, sheaf: Sheaf) -> Rect:
        """Add finished coats. The first may be the stroke that was being followed."""
        if len(sheaf.coats) == 1 and sheaf.coats["marks"][0]:
            changed = self._along(sheaf, self._firm) | self._at_head
        else:
            changed = self._near(sheaf.coats[["left", "top", "right", "bottom"]].tolist())
            changed |= self._at_head
        for tile in changed | self._under_way:
            self._changing(tile).lay(sheaf)
        self._under_way, self._at_head, self._firm = set(), set(), 0
        return self._show(changed)

    def snapshot(self) -> Snapshot:
        """Mark the present picture, between strokes, for `roll_back`."""
        self._snapshot = Snapshot()
        return self._snapshot

    def roll_back(self, snapshot: Snapshot) -> Rect:
        """Return to the latest snapshot; then to the one before it, and so on."""
        tiles, snapshot.tiles = snapshot.tiles, {}
        for tile, patch in tiles.items():
            if patch:
                self._tiles[tile] = patch
            else:
                del self._tiles[tile]
        self._snapshot, self._under_way, self._at_head, self._firm = snapshot, set(), set(), 0
        return self._show(tiles)

    def _changing(self, tile: Rect) -> Patch:
        patch = self._tiles.get(tile)
        if self._snapshot and tile not in self._snapshot.tiles:
            self._snapshot.tiles[tile] = patch and patch.copy()
        if patch is None:
            patch = self._tiles[tile] = Patch(self.sheet, tile)
        return patch

    def _along(self, sheaf: Sheaf, from_mark: int) -> set[Rect]:
        """The tiles near a stroke's stretches that end at or after one of its marks."""
        coat = sheaf.coats[0]
        first = coat["first_mark"]
        marks = sheaf.marks[first + max(from_mark - 1, 0) : first + coat["marks"]]
        reach = marks["radius"] + abs(marks["tip_x"]) + abs(marks["tip_y"])
        reach += coat["fringe_mm"] + coat["bleed_mm"] + coat["feather"]
        centres = np.column_stack([marks["x"], marks["y"]])
        low, high = centres - reach[:, None], centres + reach[:, None]
        boxes = np.hstack([np.minimum(low[:-1], low[1:]), np.maximum(high[:-1], high[1:])])
        return self._near(boxes)

    def _near(self, boxes: Iterable[Box]) -> set[Rect]:
        whole = self._plate.rect
        pixels = np.array(boxes, float).reshape(-1, 4) / self.sheet.pixel_mm + (-3, -3, 3, 3)
        low, high = (whole.x, whole.y) * 2, (whole.right, whole.bottom) * 2
        spans = (np.clip(np.add(pixels, (0, 0, _TILE, _TILE)), low, high) // _TILE).astype(int)
        return {
            Rect(column * _TILE, row * _TILE, _TILE, _TILE)
            for left, top, right, bottom in set(map(tuple, spans.tolist()))
            for row in range(top, bottom)
            for column in range(left, right)
        }

    def _show(self, tiles: Iterable[Rect]) -> Rect:
        tiles = list(tiles)
        for tile in tiles:
            if tile not in self._tiles:
                self._scratch.begin(self.sheet, tile)
            self._tiles.get(tile, self._scratch).expose(self._plate)
        return self._develop(tiles)

    def _develop(self, tiles: Iterable[Rect]) -> Rect:
        changed = _NOTHING
        for tile in tiles:
            part = tile.grown(1) & self.rect
            if not part.is_empty:
                self.pixels[part.within(self.rect)] = self._plate.develop(part, self.light)
                changed |= part
        return changed
