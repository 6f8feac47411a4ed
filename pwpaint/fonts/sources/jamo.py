"""The consonants of Hangul, of our own drawing, after the palace style of brush writing.

Each stroke is a letter for its ending, then SVG path data in a box of 100 by 100.
"""

from pwpaint.fonts import paths
from pwpaint.fonts.brushwork import Ending, Plan

_ENDINGS = {"-": Ending.STOP, "/": Ending.SWEEP, ".": Ending.DOT, "o": Ending.RING}

# fmt: off
_SQUARE = {
    "ㄱ": "-M2 8L92 0C93 35 91 68 86 100",
    "ㄴ": "-M10 0C10 30 8 60 8 82C8 96 14 100 28 99C52 98 76 95 100 92",
    "ㄷ": "-M6 6L90 0|-M12 8C11 35 10 60 10 84C10 97 16 100 28 99C52 98 76 96 100 94",
    "ㄹ": "-M4 5L90 0L85 46|-M12 52L86 46|-M12 52L10 86C10 98 15 100 27 100C52 99 76 97 100 95",
    "ㅁ": "-M6 4L13 100|-M8 7L94 0L87 94|-M14 96L90 93",
    "ㅂ": "-M8 8L13 100|-M90 0L87 98|-M12 50L87 46|-M14 97L88 94",
    "ㅅ": "/M56 0C50 38 30 74 0 100|.M47 44C66 58 84 78 98 98",
    "ㅇ": "oM46 1C20 3 2 23 2 50S22 100 50 100S98 78 98 50S80 1 52 0L40 3",
    "ㅈ": "/M10 7L78 0C62 40 36 76 0 100|.M53 50C70 62 86 80 98 98",
    "ㅊ": ".M36-4L60 8|/M10 33L78 27C62 58 36 83 0 100|.M54 63C70 72 86 85 98 99",
    "ㅋ": "-M4 8L92 0C93 35 91 68 86 100|-M2 55L89 47",
    "ㅌ": "-M8 5L90 0|-M13 50L86 46|"
          "-M12 7C11 35 10 60 10 86C10 98 16 100 28 100C52 99 76 97 100 95",
    "ㅍ": "-M6 6L94 0|-M28 10L34 95|-M73 6L66 93|-M0 99L100 93",
    "ㅎ": ".M38-4L62 6|-M2 27L98 22|"
          "oM47 47C28 48 17 59 17 73S30 100 50 100S83 88 83 73S71 46 51 46L43 48",
}
_BESIDE = {
    "ㄱ": "/M6 7L92 0C82 42 50 78 0 100",
    "ㅋ": "/M8 7L94 0C84 42 54 78 4 100|-M2 47L72 41",
    "ㄴ": "/M10 0C10 30 8 60 8 82C8 97 14 101 28 99C56 96 84 89 112 78",
    "ㄷ": "-M6 6L84 0|/M12 8C11 35 10 60 10 84C10 98 16 101 28 100C56 97 84 92 112 82",
    "ㄹ": "-M4 5L86 0L81 45|-M12 52L82 45|/M12 52L10 86C10 99 15 101 27 100C56 98 84 93 112 85",
    "ㅌ": "-M8 5L84 0|-M13 49L80 44|"
          "/M12 7C11 35 10 60 10 86C10 99 16 101 28 100C56 98 84 93 112 85",
}
"""Left of an upright vowel, these lean or reach towards it."""
# fmt: on

PAIRS = {
    "ㄲ": "ㄱㄱ", "ㄸ": "ㄷㄷ", "ㅃ": "ㅂㅂ", "ㅆ": "ㅅㅅ", "ㅉ": "ㅈㅈ", "ㄳ": "ㄱㅅ",
    "ㄵ": "ㄴㅈ", "ㄶ": "ㄴㅎ", "ㄺ": "ㄹㄱ", "ㄻ": "ㄹㅁ", "ㄼ": "ㄹㅂ", "ㄽ": "ㄹㅅ",
    "ㄾ": "ㄹㅌ", "ㄿ": "ㄹㅍ", "ㅀ": "ㄹㅎ", "ㅄ": "ㅂㅅ",
}  # fmt: skip
_STOREYS = dict(zip(_SQUARE, (2, 2, 2, 3, 2, 2.6, 2, 2.3, 2.3, 3.2, 2.9, 3, 2.4, 3.8), strict=True))
_WIDEST = {"ㅇ": 1.25, "ㅁ": 1.7, "ㅂ": 1.55, "ㅎ": 1.4}
"""Width over height, at most. Closed shapes look wrong when they are stretched."""

Box = tuple[float, float, float, float]
"""Left, top, right and bottom of the centre lines, in hundredths of the syllable's square."""


def storeys(consonant: str) -> float:
    """About how many strokes lie one above another in it, which is how much height it needs."""
    return max(_STOREYS[part] for part in PAIRS.get(consonant, consonant))


def consonant_in(consonant: str, box: Box, beside: bool = False) -> list[Plan]:
    left, top, right, bottom = box
    if consonant in PAIRS:
        first, second = list(PAIRS[consonant])
        middle, gap = (left + right) / 2, 1.5 if first in "ㅅㅈ" else 4.5
        plans = consonant_in(
            first, (left, top + 1, middle - gap, bottom - 1), beside and first == "ㄱ"
        )
        plans += consonant_in(second, (middle + gap, top, right, bottom), beside)
        return [plan._replace(force=0.88 * plan.force) for plan in plans]
    width, height = right - left, bottom - top
    width = min(width, _WIDEST.get(consonant, 2.6) * height)
    height = min(
        height, (1.12 if consonant == "ㅇ" else 1.25 if consonant == "ㅎ" else 1.8) * width
    )
    corner = complex(left + right - width, top + bottom - height) / 2
    force = min(1.0, 0.42 + 0.04 * height / (_STOREYS[consonant] - 1))
    plans = []
    for stroke in ((_BESIDE if beside else {}).get(consonant) or _SQUARE[consonant]).split("|"):
        (line,) = paths.from_svg(stroke[1:])
        placed = corner + (line.real * width + 1j * line.imag * height) / 100
        plans.append(Plan(placed.astype(complex), _ENDINGS[stroke[0]], stroke[0] == "o", force))
    return plans
