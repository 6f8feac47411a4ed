"""A copy of a tile's paint, on which the stroke under way is drawn."""

from __future__ import annotations

from pwpaint.engine import ALONE, CoatBatch, Pile, Rect, Setting, Sheet, UnlitImage, Veil
from pwpaint.picture.stand_ins import Shown
from pwpaint.picture.tile import BLOCKS, LIGHT, MARGIN, Pixels, Recipe, patch_rect, rect_of
from pwpaint.picture.tile_paint import TilePaint, film_of

_NO_VEIL = Veil()


class TileCopy:
    """Its memory passes from tile to tile, and from stroke to stroke."""

    def __init__(self) -> None:
        self._paint, self._topped, self._shown = TilePaint(), Pile(), Pile()
        self._setting = ALONE
        self._stand_in: tuple[Pixels, Shown] | None = None
        """If it is of bare paper only: how that looks, and what to put the stroke into."""
        self.turn = -1
        """When it was last drawn."""

    @classmethod
    def touched(cls, sheet: Sheet, is_plain: bool) -> TileCopy:
        """One whose memory the system has handed over already."""
        copy = cls()
        copy._paint.begin(sheet, patch_rect((0, 0)))
        copy._paint.patch.touch()
        parts = copy._paint.under, copy._paint.veil, copy._topped, copy._shown
        for part in () if is_plain else parts:
            part.make_room(BLOCKS)[:] = 0
        return copy

    @property
    def is_veiled(self) -> bool:
        """Whether there are layers above, which it shows only nearly unless it is told to."""
        return bool(len(self._setting.veil))

    def begin(self, recipe: Recipe, firm: TilePaint | Shown) -> None:
        paint, sheet, self._recipe = self._paint, recipe.ground.sheet, recipe
        self._unlit, self.turn = UnlitImage(patch_rect(recipe.tile), sheet.pixel_mm), -1
        self._setting, self._stand_in = ALONE, None
        if isinstance(firm, Shown):
            paint.catch_up(recipe, None)
            paint.patch.expose(self._unlit)
            self._stand_in = self._unlit.lit(rect_of(recipe.tile), LIGHT), firm
            return
        paint.cover(recipe, firm)
        if recipe.own and not recipe.is_plain:
            self._lie_among(firm, recipe.own.layer.opacity)
        else:
            paint.patch.expose(self._unlit)

    def _lie_among(self, firm: TilePaint, opacity: float) -> None:
        paint, topped, shown = self._paint, self._topped, self._shown
        paint.under.copy_from(firm.under)
        topped.copy_from(firm.under)
        topped.add(paint.patch.film(), opacity)
        shown.copy_from(topped)
        paint.veil.copy_from(firm.veil if self._recipe.others[1] else _NO_VEIL)
        shown.add(paint.veil.film, 1.0)
        self._setting = Setting(paint.under.rows, float(opacity), topped.rows, paint.veil.rows)
        paint.patch.expose(self._unlit, shown)

    def draw(self, stroke: CoatBatch, part: Rect, is_exact: bool) -> tuple[Rect, Pixels] | None:
        """Bring a part up to date, or the first time all of it. Returns what has changed."""
        patch, inner, is_whole = self._paint.patch, rect_of(self._recipe.tile), self.turn < 0
        part = patch.rect if is_whole else part
        exposed = patch.follow(stroke, part, self._unlit, is_exact, self._setting)
        if is_exact and self.is_veiled:
            self._shown.copy_from(self._topped)
            for stratum in self._recipe.others[1]:
                self._shown.add(film_of(self._recipe, stratum), stratum.layer.opacity)
            patch.expose(self._unlit, self._shown)
            is_whole = True
        if exposed.is_empty and not is_whole:
            return None
        part = inner if is_whole else exposed.grown(MARGIN) & inner
        pixels = self._unlit.lit(part, LIGHT)
        if self._stand_in:
            (bare, shown), at = self._stand_in, part.within(inner)
            pixels = shown.with_stroke(at, pixels, bare[at], stroke.coats[0]["body"] >= 0.5)
        return part, pixels
