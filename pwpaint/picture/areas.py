"""Paints any area of a painting by itself and keeps nothing: for files, posters and clusters."""

import threading
from collections.abc import Iterable

from pwpaint.engine import Box, CoatBatch, Light, Patch, Pile, Rect, Sheet, UnlitImage
from pwpaint.picture.coat_store import CoatStore
from pwpaint.picture.painting import Painting
from pwpaint.picture.strata import strata_of
from pwpaint.progress import counted

_PATCH = 88
"""Measured: a larger patch leaves the cache, and a smaller one meets each stroke more often."""
_AT_HAND_BYTES = 8 * 2**20


class _Scratch(threading.local):
    """Each thread's patch, used again and again because fresh memory is slow."""

    def __init__(self) -> None:
        self._patch: Patch | None = None
        self.pile = Pile()

    def bare_patch(self, sheet: Sheet, rect: Rect) -> Patch:
        if self._patch is None:
            self._patch = Patch(sheet, rect)
        else:
            self._patch.begin(sheet, rect)
        return self._patch


_SCRATCH = _Scratch()


def expose(
    painting: Painting,
    sheet: Sheet,
    area: Rect,
    light: Light | None = None,
) -> UnlitImage:
    """All that is needed to light an area."""
    pixel_mm = sheet.pixel_mm
    unlit = UnlitImage(area.grown((light or Light()).reach_px(pixel_mm)).aligned(), pixel_mm)
    strata = strata_of(painting.near(unlit.rect.box_mm(pixel_mm)))
    coats = [_Coats(stratum.coats, len(strata)) for stratum in strata]
    sheets = [stratum.sheet(sheet) for stratum in strata]

    def laid(index: int, rect: Rect) -> Patch:
        patch = _SCRATCH.bare_patch(sheets[index], rect)
        for batch in coats[index].batches(rect.box_mm(pixel_mm)):
            patch.lay(batch)
        return patch

    for rect in counted(list(unlit.rect.pieces(_PATCH, _PATCH))):
        if len(strata) == 1 and strata[0].stands_alone:
            laid(0, rect).expose(unlit)
            continue
        patch = _SCRATCH.bare_patch(sheet, rect)
        patch.start(_SCRATCH.pile)
        for index, stratum in enumerate(strata):
            _SCRATCH.pile.add(laid(index, rect).film(), stratum.layer.opacity)
        patch.expose(unlit, _SCRATCH.pile)
    return unlit


class _Coats:
    """Read once and for all, if they are few."""

    def __init__(self, coats: CoatStore, shares: int) -> None:
        self._coats = coats
        self._at_hand = list(coats.batches()) if coats.nbytes * shares <= _AT_HAND_BYTES else None

    def batches(self, box: Box) -> Iterable[CoatBatch]:
        return self._at_hand or self._coats.batches(self._coats.near(box))
