"""All 11,172 syllables of Hangul, composed from the jamo.

A syllable is an initial consonant, a vowel, and maybe a final consonant below them. The vowel lies
under the initial, stands to its right, or does both. Height is shared out by how many strokes each
part stacks up. Positions are in hundredths of the square.
"""

import numpy as np

from pwpaint.fonts.brushwork import Ending, Plan, brushed
from pwpaint.fonts.font import BOX_TOP, Font, Glyph
from pwpaint.fonts.sources import signs
from pwpaint.fonts.sources.jamo import PAIRS, consonant_in, storeys

_INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
_FINALS = " ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ"
_VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
_LYING = "ㅗㅛㅜㅠㅡ"
_BOTH = {
    "ㅘ": ("ㅗ", "ㅏ"), "ㅙ": ("ㅗ", "ㅐ"), "ㅚ": ("ㅗ", "ㅣ"), "ㅝ": ("ㅜ", "ㅓ"),
    "ㅞ": ("ㅜ", "ㅔ"), "ㅟ": ("ㅜ", "ㅣ"), "ㅢ": ("ㅡ", "ㅣ"),
}  # fmt: skip
_FIRST = ord("가")
_STEMS = {
    "ㅏ": (70,), "ㅑ": (70,), "ㅓ": (78,), "ㅕ": (78,), "ㅣ": (75,),
    "ㅐ": (62, 83), "ㅒ": (62, 83), "ㅔ": (66, 84), "ㅖ": (66, 84),
}  # fmt: skip
_INWARD = "ㅓㅕㅔㅖ"
_SCALE = 0.94
"""Hangul fills its square more squarely than kanji do, and so looks larger."""
_RISE = 0.055
"""Strokes to the right climb by this much, as a right hand makes them."""


def hangul_font() -> Font:
    syllables = map(chr, range(_FIRST, _FIRST + len(_INITIALS) * len(_VOWELS) * len(_FINALS)))
    characters = {*syllables, *_INITIALS, *_VOWELS, *_FINALS.strip()}
    return Font(signs.ABOUT._replace(name="Hangul brush"), characters, _glyph)


def plans_of(character: str) -> list[Plan]:
    """The strokes of a syllable or a lone jamo, in hundredths of the square."""
    if character in _VOWELS:
        plans = _syllable("", character, "")
        points = np.concatenate([plan.line for plan in plans])
        shift = 50 - points.real.mean() + 1j * (50 - (points.imag.min() + points.imag.max()) / 2)
        return [plan._replace(line=plan.line + shift) for plan in plans]
    if ord(character) < _FIRST:
        return consonant_in(character, (16, 28, 84, 72) if character in PAIRS else (26, 26, 74, 74))
    rest, final = divmod(ord(character) - _FIRST, len(_FINALS))
    initial, vowel = divmod(rest, len(_VOWELS))
    return _syllable(_INITIALS[initial], _VOWELS[vowel], _FINALS[final].strip())


def _glyph(character: str) -> Glyph:
    plans = plans_of(character)
    length = sum(np.abs(np.diff(plan.line)).sum() for plan in plans) / 100
    force = min(1.05, (2.6 / length) ** 0.25)
    middle = 0.5 + 1j * (BOX_TOP + 0.5)
    lines = (middle + (plan.line - 50 - 50j) * _SCALE / 100 for plan in plans)
    return brushed(
        [one._replace(line=line) for one, line in zip(plans, lines, strict=True)], 1, force
    )


def _syllable(initial: str, vowel: str, final: str) -> list[Plan]:
    if vowel in _LYING:
        return _stacked(initial, vowel, final)
    return (
        _wrapped(initial, vowel, final) if vowel in _BOTH else _side_by_side(initial, vowel, final)
    )


def _line(start: complex, end: complex, ending: Ending = Ending.STOP, force: float = 1.0) -> Plan:
    return Plan(np.array([start, end]), ending, force=force)


def _across(left: float, right: float, y: float, force: float = 1.0) -> Plan:
    """Slightly arched."""
    share = np.linspace(-1, 1, 9)
    half = (right - left) / 2
    line = left + half * (share + 1) + 1j * (y - half * (_RISE * share + 0.025 * (1 - share**2)))
    return Plan(line, Ending.STOP, force=force)


def _height(consonant: str) -> float:
    """What a consonant asks for when it shares the square's height with others."""
    return 9 + 8 * (storeys(consonant) - 1) if consonant else 17


def _final(final: str, top: float, middle: float) -> list[Plan]:
    half = 31 if final in PAIRS else 23
    middle = min(middle, 85 - half)
    return consonant_in(final, (middle - half, top, middle + half, 92))


def _side_by_side(initial: str, vowel: str, final: str) -> list[Plan]:
    stems = _STEMS[vowel]
    right = stems[0] - (22 if vowel in _INWARD else 16) + 3 * (len(stems) - 1)
    left = 13.0 if len(stems) == 1 else 11.0
    if initial in PAIRS:
        left, right = 9, right + 3
    floor = 92 - min(1.25 * _height(final) + 2, 35) if final else 92
    if final:
        middle, half = (floor + 1) / 2, min(0.82 * _height(initial) + 1, (floor - 19) / 2)
    else:
        middle, half = 47, 0.55 * _height(initial) + 11 + 3 * (initial in "ㄱㄲㅋㅅㅆㅈㅉ")
    plans = (
        consonant_in(initial, (left, middle - half, right, middle + half), True) if initial else []
    )
    bottom = (floor + 7 if final == "ㄴ" else floor - 9) if final else 97
    level = middle - (0.2 * half if vowel in _INWARD else -2)
    plans += _upright(vowel, stems, bottom, level, right + 3, min(10, 0.48 * half), not final)
    return plans + (_final(final, floor, 56) if final else [])


def _upright(
    vowel: str,
    stems: tuple[int, ...],
    bottom: float,
    level: float,
    reach: float,
    spread: float,
    pointed: bool,
) -> list[Plan]:
    """Its ticks are at `level`, or `spread` either side. Inward ones start from `reach`."""
    ending = Ending.SWEEP if pointed else Ending.STOP
    uprights = [_line(stems[-1] + 9j, complex(stems[-1], bottom), ending, 1.05)]
    if len(stems) == 2:
        short = bottom - (13 if pointed else 4)
        uprights.insert(0, _line(stems[0] + 15j, complex(stems[0], short), ending, 0.9))
    levels = [level - spread, level + spread] if vowel in "ㅑㅒㅕㅖ" else [level] * (vowel != "ㅣ")
    if vowel in _INWARD:
        return [_across(reach, stems[0], y, 0.92) for y in levels] + uprights
    end = stems[1] if len(stems) == 2 else stems[0] + 20
    return [uprights[0], *(_across(stems[0], end, y) for y in levels), *uprights[1:]]


def _shares(
    initial: str, vowel: str, final: str, top: float, ticked: bool = False
) -> tuple[float, float, float]:
    """The initial's bottom, the lying vowel's level, and the final's top.

    `ticked` leaves room under the level for the tick of an upright vowel.
    """
    above = 17 if vowel in "ㅗㅛ" else 11
    below = 21 if ticked else 16 if vowel in "ㅜㅠ" else 11
    scale = (92 - top) / (_height(initial) + above + below + _height(final))
    bottom = top + scale * _height(initial)
    return bottom, bottom + scale * above, 92 - scale * _height(final)


def _stacked(initial: str, vowel: str, final: str) -> list[Plan]:
    if final:
        top = 10.0
        bottom, level, floor = _shares(initial, vowel, final, top)
        foot = floor + (4 if final == "ㄴ" else -3)
    else:
        level = {"ㅗ": 79, "ㅛ": 79, "ㅡ": 74}.get(vowel, 58)
        bottom = level - (23 if vowel in "ㅗㅛ" else 18 if vowel == "ㅡ" else 14)
        top, foot = max(10.0, bottom - 18 - _height(initial)), 97
    half = 31 if initial in PAIRS else 23
    plans = consonant_in(initial, (50 - half, top, 50 + half, bottom)) if initial else []
    plans += _lying(vowel, (11, 90), level, _tick_top(initial, top, bottom), foot, not final)
    return plans + (_final(final, floor, 50) if final else [])


def _tick_top(initial: str, top: float, bottom: float) -> float:
    """The tick of ㅗ reaches up into a consonant that is open below."""
    return bottom - 0.2 * (bottom - top) if initial in ("ㄱ", "ㅅ", "ㅈ") else bottom + 2.5


def _lying(
    vowel: str, span: tuple[float, float], level: float, head: float, foot: float, pointed: bool
) -> list[Plan]:
    left, right = span
    middle = (left + right) / 2
    apart = 9 if vowel == "ㅛ" else 12
    places = [middle - apart, middle + apart] if vowel in "ㅛㅠ" else [middle] * (vowel != "ㅡ")
    bar = _across(left, right, level, 1.05)
    if vowel in "ㅗㅛ":
        return [
            *(_line(complex(x - 1, head), complex(x - 1, level - 1), force=0.9) for x in places),
            bar,
        ]
    ending = Ending.SWEEP if pointed else Ending.STOP
    force = 1.0 if pointed else 0.88
    return [bar, *(_line(complex(x, level), complex(x, foot), ending, force) for x in places)]


def _wrapped(initial: str, vowel: str, final: str) -> list[Plan]:
    lying, upright = _BOTH[vowel]
    stems = (68, 85) if len(_STEMS[upright]) == 2 else (74,) if upright == "ㅏ" else (79,)
    if final:
        top = 10.0
        bottom, level, floor = _shares(initial, lying, final, top, upright in _INWARD)
        foot, stem_foot = floor - 5, floor + (7 if final == "ㄴ" else -8)
    else:
        level = 56 if lying == "ㅜ" else 72
        bottom = level - (14 if lying == "ㅜ" else 19)
        top, foot, stem_foot, floor = max(11.0, bottom - 14 - _height(initial)), 92, 97, 92
    right = stems[0] - (12 if initial in PAIRS else 19)
    left = 9 if initial in PAIRS else 16
    plans = consonant_in(initial, (left, top, right, bottom)) if initial else []
    head = _tick_top(initial, top, bottom)
    plans += _lying(lying, (10, stems[0] - 9), level, head, foot, not final)
    tick = (
        level + (0.48 * (floor - level) if final else 15)
        if upright in _INWARD
        else (stem_foot + 5) / 2
    )
    if final and upright in _INWARD:
        stem_foot = max(stem_foot, tick + 4)
    plans += _upright(upright, stems, stem_foot, tick, stems[0] - 16, 0, not final)
    return plans + (_final(final, floor, 55) if final else [])
