"""Layer over layer, in 18 bands.

A stack of dry Kubelka-Munk coats over a ground G reflects R + T²G / (1 − R′G), and three values of
that function fix it. So an upper layer is painted over black, grey and white at once, and can then
be put over anything. That is exact for whole pixels, and at an edge it still meets all three.
"""

import math
import threading
from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from pwpaint.engine.marks import BANDS, Floats32, Record, Records, bytes_of
from pwpaint.engine.maths.compile import inline, kernel, routine
from pwpaint.engine.maths.functions import blend, unit
from pwpaint.engine.maths.lanes import WIDTH, least, most, some, splat, sqrt, where
from pwpaint.engine.maths.memory import Planes, layout
from pwpaint.engine.rasterise import wet_paint
from pwpaint.engine.rasterise.blocks import Block, Work, bare_at, block_at
from pwpaint.engine.rasterise.exposure import Look
from pwpaint.engine.rasterise.paper import Sheet
from pwpaint.engine.rasterise.room import Room

film_at, FILM_SIZE = layout(black=BANDS, span=BANDS, middle=BANDS, hiding=1, height_mm=1, gloss=1)
"""A block of a layer, wet paint and all: its reflectance over black, how much more that is over
white, and the share of that which grey gives."""

pile_at, PILE_SIZE = layout(light=BANDS, height_mm=1, gloss=1)
"""A block of the paper with some layers on it."""


_TELLING_GROUNDS = 0.03, 0.8
"""One nearer to black or white would tell no more than those do."""


class _Scratch(threading.local):
    def __init__(self) -> None:
        self.film, self.trials = Room(), Room()


_SCRATCH = _Scratch()


class Film(NamedTuple):
    """A layer's part in a patch, which can take no more paint."""

    places: NDArray[np.int32]
    """For each block, its row, or −1 if it is bare."""
    rows: Floats32

    @classmethod
    def spare(cls, blocks: int, rows: int) -> "Film":
        """An uninitialised one. This thread's next one takes its memory."""
        return cls(np.empty(blocks, np.int32), _SCRATCH.film.rows(blocks, FILM_SIZE)[:rows])

    @classmethod
    def of_size(cls, nbytes: int, blocks: int) -> "Film":
        """A `spare` one for `parts` of that size."""
        return cls.spare(blocks, max(nbytes - 4 * blocks, 0) // (4 * FILM_SIZE))

    def parts(self) -> list[memoryview]:
        return [bytes_of(array) for array in self]

    def colours(self, paper: Sheet, is_bottom: bool) -> Floats32:
        """Roughly, a square film's linear RGB over black and over white, at every other pixel."""
        side = math.isqrt(len(self.places))
        bands = self.rows[:, : 2 * BANDS * WIDTH].reshape(-1, 2, BANDS, 4, 4)[..., ::2, ::2]
        black, span = np.moveaxis(paper.to_rgb @ bands.reshape(-1, 2, BANDS, 4), 1, 0)
        if is_bottom:  # It is taken to be a stain.
            black, span = span, black / paper.rgb[:, None]
        blocks = np.zeros((2, len(black) + 1, 3, 4), np.float32)
        blocks[0, :-1], blocks[1, :-1], blocks[1, -1] = black, black + span, 1
        pixels = blocks[:, self.places].reshape(2, side, side, 3, 2, 2).transpose(0, 1, 4, 2, 5, 3)
        return pixels.reshape(2, 2 * side, 2 * side, 3)


class _Blocks:
    """A row for each block of a patch, in memory that is used again."""

    _ROW_SIZE: int

    def __init__(self) -> None:
        self.room = Room()
        self.make_room(0)

    def make_room(self, blocks: int) -> Floats32:
        self.rows = self.room.rows(blocks, self._ROW_SIZE)
        return self.rows

    def copy_from(self, other: Self) -> None:
        self.make_room(len(other.rows))[:] = other.rows


class Pile(_Blocks):
    """A patch of paper with layers put on it, one by one. Any number take the same memory."""

    _ROW_SIZE = PILE_SIZE

    def add(self, film: Film, opacity: float) -> None:
        _pile_on(self.rows, self.rows[:0], *film, float(opacity))


class Veil(_Blocks):
    """Many layers as one film, for a pen that paints under them.

    It gives what they give, but for rounding. If one is faded, it does so only over black, white
    and about the pile that it was fitted on.
    """

    _ROW_SIZE = FILM_SIZE

    @property
    def film(self) -> Film:
        return Film(np.arange(len(self.rows), dtype=np.int32), self.rows)

    def fit(self, pile: Pile, layers: Iterable[tuple[Film, float]]) -> None:
        """Add films with their opacities to a pile, and come to stand for them."""
        blocks = len(pile.rows)
        grounds, trials = np.split(_SCRATCH.trials.rows(4 * blocks, PILE_SIZE), [blocks])
        np.clip(pile.rows, *_TELLING_GROUNDS, out=grounds)
        trials[0::3], trials[1::3], trials[2::3] = 0, grounds, 1
        for film, opacity in layers:
            _pile_on(pile.rows, trials, *film, float(opacity))
        _fit(grounds, trials, self.make_room(blocks))


class Setting(NamedTuple):
    """Where the layer of a stroke under way lies among the others."""

    under: Floats32
    """The rows of the pile below it."""
    opacity: float
    topped: Floats32
    """Those of the pile with it on, which follow the stroke."""
    veil: Floats32
    """Those of the layers above, if there are any."""


ALONE = Setting(Pile().rows, 1.0, Pile().rows, Veil().rows)
"""For the bottom layer at full opacity, with nothing on it."""


@kernel
def write_films(
    frames: Records, status: Records, bares: Floats32, cells: Floats32,
    drafts: Floats32, paint: Floats32,
    places: NDArray[np.int32], rows: Floats32,
) -> None:  # fmt: skip
    for index in range(status.size):
        if places[index] >= 0:
            row, column = divmod(index, status.shape[1])
            window = column, row, column + 1, row + 1
            block = block_at(
                Work(frames[0], status, bares, cells, drafts, paint, window), row, column
            )
            if not block.status.painted:
                wet_paint.bring_up_to(block, 0.0)
            _write_film(block, film_at(rows, places[index]))


@routine
def _write_film(block: Block, film: Planes) -> None:
    """Paint that lies on the paper itself is kept as if it hid all that is under it."""
    cell, is_upper = block.cell, block.frame.grounds > 1
    is_wet = some(cell.cover > 0.0)
    scattered = passed = splat(0.0)
    for band in range(BANDS):
        black = grey = white = splat(0.0)
        for index in range(band, block.frame.grounds * BANDS, BANDS):
            light = cell.ground[index]
            if is_wet:
                wet = wet_paint.over(cell.absorb[band], cell.scatter[band], light)
                light = blend(light, wet, cell.cover)
            black, grey, white = (grey, white, light) if is_upper else (light, light, light)
        span = most(white - black, 0.0)
        film.black[band], film.span[band] = black, span
        film.middle[band] = least(most((grey - black) / (span + 1e-12), 0.02), 0.98)
        scattered, passed = scattered + black, passed + span
    film.hiding = unit(scattered / (scattered + passed + 1e-9))
    film.height_mm, film.gloss = cell.height_mm, cell.gloss


@kernel
def write_paper(frames: Records, bares: Floats32, piles: Floats32) -> None:
    for index in range(len(piles)):
        pile = pile_at(piles, index)
        for band in range(BANDS):
            pile.light[band] = wet_paint.paper(frames[0], bare_at(bares, index), band)
        pile.height_mm = pile.gloss = 0.0


@kernel
def _pile_on(
    piles: Floats32, trials: Floats32, places: NDArray[np.int32], rows: Floats32, opacity: float
) -> None:
    """`trials` are further piles, with their rows for one block together."""
    count = len(trials) // len(piles)
    for index in range(len(places)):
        if places[index] >= 0:
            pile, film = pile_at(piles, index), film_at(rows, places[index])
            _put_on(pile, film, opacity, pile)
            for trial in range(count * index, count * (index + 1)):
                _put_on(pile_at(trials, trial), film, opacity, pile_at(trials, trial))


@routine
def _put_on(under: Planes, film: Planes, opacity: float, into: Planes) -> None:
    for band in range(BANDS):
        light, middle = under.light[band], film.middle[band]
        ground = least(light, 1.0)
        share = ground * middle / (ground * middle + (1.0 - ground) * (1.0 - middle))
        black, span = film.black[band], film.span[band]
        # Whether a block without paint counts as painted must not matter.
        shown, painted = where((black == 0.0) & (span == 1.0), 0.0, 1.0), black + span * share
        if opacity < 1:  # It fades evenly to the eye, as in other programs.
            root = blend(sqrt(most(light, 0.0)), sqrt(most(painted, 0.0)), splat(opacity))
            painted = root * root
        into.light[band] = blend(light, painted, shown)
    left = 1.0 - film.hiding * opacity
    gloss, own_gloss = under.gloss * left, film.gloss * opacity
    into.height_mm = under.height_mm * left + film.height_mm * opacity
    into.gloss = where(abs(own_gloss) >= abs(gloss), own_gloss, gloss)


@kernel
def _fit(grounds: Floats32, trials: Floats32, rows: Floats32) -> None:
    """From what some layers have made of piles of zeros, of `grounds` and of ones."""
    for index in range(len(rows)):
        before, after = pile_at(grounds, index), pile_at(trials, 3 * index + 1)
        dark, pale = pile_at(trials, 3 * index), pile_at(trials, 3 * index + 2)
        film = film_at(rows, index)
        for band in range(BANDS):
            black, ground = dark.light[band], before.light[band]
            film.black[band] = black
            film.span[band] = span = most(pale.light[band] - black, 0.0)
            share = unit((after.light[band] - black) / (span + 1e-12))
            odds, against = share * (1.0 - ground), ground * (1.0 - share)
            film.middle[band] = least(most(odds / (odds + against), 0.002), 0.998)
        film.hiding = unit(1.0 - (pale.height_mm - dark.height_mm))
        film.height_mm, film.gloss = dark.height_mm, dark.gloss


@routine
def look_among(block: Block, index: int, setting: Setting, spare: Floats32) -> Look:
    """Of a block with the other layers about it. `spare` has a row for a film."""
    under, pile = pile_at(setting.under, index), pile_at(setting.topped, index)
    if block.status.painted:
        _write_film(block, film_at(spare, 0))
        _put_on(under, film_at(spare, 0), setting.opacity, pile)
    else:
        for band in range(BANDS):
            pile.light[band] = under.light[band]
        pile.height_mm, pile.gloss = under.height_mm, under.gloss
    if len(setting.veil):
        _put_on(pile, film_at(setting.veil, index), 1.0, pile_at(spare, 0))
        pile = pile_at(spare, 0)
    return look_of(block.frame, pile)


@inline
def look_of(frame: Record, pile: Planes) -> Look:
    red = green = blue = splat(0.0)
    for band in range(BANDS):
        red += pile.light[band] * frame.to_rgb[0, band]
        green += pile.light[band] * frame.to_rgb[1, band]
        blue += pile.light[band] * frame.to_rgb[2, band]
    return red, green, blue, pile.height_mm, pile.gloss
