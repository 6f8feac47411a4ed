import numpy as np

from pwpaint.fonts.library import open_font
from pwpaint.fonts.sources import hangul


def test_all_syllables_are_there_with_the_strokes_of_their_jamo():
    font = open_font("hangul")
    assert sum("가" <= character <= "힣" for character in font) == 11_172
    counts = {"한": 6, "글": 5, "닭": 8, "밥": 10, "의": 3, "뭐": 7, "게": 4, "냐": 4, "츄": 6}
    assert {syllable: len(font[syllable].strokes) for syllable in counts} == counts


def test_syllables_fill_their_square_evenly_and_no_two_are_alike():
    """The stride has no factor in common with 19, 21 or 28, so it meets every pair of parts."""
    seen = set()
    codes = range(0, 11_172, 5)
    for code in codes:
        points = np.concatenate([plan.line for plan in hangul.plans_of(chr(0xAC00 + code))])
        assert 8 <= points.real.min() < 25 and 73 < points.real.max() <= 95
        assert 7 <= points.imag.min() < 32 and 70 < points.imag.max() <= 97
        seen.add(points.round(1).tobytes())
    assert len(seen) == len(codes)


def test_a_final_consonant_lies_below_the_initial():
    for initial in range(19):
        for vowel in range(21):
            syllable = chr(0xAC00 + (initial * 21 + vowel) * 28 + 8)
            *upper, top, _, _ = (plan.line for plan in hangul.plans_of(syllable))
            assert top.imag.min() > upper[0].imag.max() + 8, syllable


def test_jamo_can_be_written_alone():
    font = open_font("hangul")
    assert all(font[chr(code)].strokes for code in range(ord("ㄱ"), ord("ㅣ") + 1))
