"""What a brush font is: trajectories, metrics and credit (Saito 1999, 7.7).

Lengths are in ems. The origin is on the baseline at the glyph's left, and y runs down.
"""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Stroke: TypeAlias = NDArray[np.float64]
"""A row for each knot: x, y, pressure, tilt_x and tilt_y in degrees, and pace."""
X, Y, PRESSURE, TILT_X, TILT_Y, PACE = range(6)
"""Pace is log2 of the speed in mm/s. It does not scale with the letter, as ink takes to paper by
the brush's true speed."""

STEPS = np.array([1024, 1024, 256, 1, 1, 4])
"""How many stored steps make one unit of each column."""
REACH_EM = 8
LOWEST = np.array([-REACH_EM, -REACH_EM, 0, -90, -90, -4])
HIGHEST = np.array([REACH_EM, REACH_EM, 1, 90, 90, 12])

USUAL_PRESSURE = 0.6
BOX_TOP = -0.88
"""Where the square of a full-width character begins."""
SMALL_KANA = "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶ"


class Glyph(NamedTuple):
    advance: float
    weight: float
    """How wide a stroke is at `USUAL_PRESSURE`, whatever the brush."""
    strokes: tuple[Stroke, ...]


class About(NamedTuple):
    name: str
    credit: str = ""
    licence: str = ""
    ascent: float = 0.88
    descent: float = 0.28


class Font(Mapping[str, Glyph]):
    """Characters to glyphs. A glyph is made or decoded when it is first asked for."""

    def __init__(
        self, about: About, characters: Collection[str], load: Callable[[str], Glyph]
    ) -> None:
        self.about = about
        self._characters = characters
        self._load = load

    @classmethod
    def of(cls, about: About, glyphs: Mapping[str, Glyph]) -> "Font":
        return cls(about, glyphs, glyphs.__getitem__)

    def __getitem__(self, character: str) -> Glyph:
        if character not in self._characters:
            raise KeyError(character)
        return self._load(character)

    def __contains__(self, character: object) -> bool:
        return character in self._characters

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._characters))

    def __len__(self) -> int:
        return len(self._characters)


def merged(fonts: Sequence[Font]) -> Font:
    """One font with the credits of all. The first that has a character gives it."""
    owners = {character: font for font in reversed(fonts) for character in font}
    names, credits, licences, ascents, descents = zip(*(font.about for font in fonts), strict=True)
    texts = _joined(names, " + "), _joined(credits, "\n"), _joined(licences, "\n")
    about = About(*texts, max(ascents), max(descents))
    return Font(about, owners, lambda character: owners[character][character])


def _joined(texts: Iterable[str], between: str) -> str:
    parts = (part for text in texts for part in text.split(between))
    return between.join(dict.fromkeys(filter(None, parts)))


def moved(stroke: Stroke, by: complex = 0, times: complex = 1) -> Stroke:
    """A stroke scaled and turned about the origin, then shifted. Its tilt turns with it."""
    path = (stroke[:, X] + 1j * stroke[:, Y]) * times + by
    tilt = (stroke[:, TILT_X] + 1j * stroke[:, TILT_Y]) * times / abs(times)
    columns = path.real, path.imag, stroke[:, PRESSURE], tilt.real, tilt.imag, stroke[:, PACE]
    return np.column_stack(columns)


def is_wide(character: str) -> bool:
    """Whether it is set in a square, as kanji, kana and Hangul are."""
    return unicodedata.east_asian_width(character[0]) in "WF"


def single(text: str) -> str | None:
    """The one character that a text is, once composed. Fonts keep their glyphs under those."""
    composed = unicodedata.normalize("NFC", text)
    return composed if len(composed) == 1 else None


def named(characters: str) -> str:
    """Such as "'é' (U+00E9 LATIN SMALL LETTER E WITH ACUTE)"."""
    codes = (f"U+{ord(one):04X} {unicodedata.name(one, '')}".strip() for one in characters)
    return f"{characters!r} ({', '.join(codes)})"
