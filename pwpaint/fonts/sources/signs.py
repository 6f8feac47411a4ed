"""Accents, letters and punctuation of our own drawing, which the Hershey faces and KanjiVG lack.

Paths are SVG path data in hundredths of an em, from the baseline at the left.
"""

import numpy as np

from pwpaint.fonts import paths
from pwpaint.fonts.brushwork import Ending, Plan, brushed
from pwpaint.fonts.cursive import scripted
from pwpaint.fonts.font import About, Font, Glyph

ABOUT = About("pwpaint signs", "Accents, signs and Hangul drawn for pwpaint.", "MIT")

# fmt: off
MARKS = {
    "\u0300": "M-6-14L4 0", "\u0301": "M8-14L-4 0", "\u0302": "M-11 0L2-12L10 0",
    "\u0303": "M-14-1C-9-13-3-9 0-6S9 1 14-10", "\u0304": "M-12-3L13-4",
    "\u0306": "M-10-12C-10 3 7 3 12-12", "\u0307": "M0-4l0 0", "\u0308": "M-8-4l0 0M9-4l0 0",
    "\u0309": "M-4-14C7-20 10-8 0-6L-1 0", "\u030a": "M2-15C-9-15-10 0-1 0S11-15 2-15",
    "\u030b": "M1-14L-9 0M15-14L5 0", "\u030c": "M-8-12L-1 0L12-12", "\u031b": "M-2 3C6 3 10-2 9-9",
    "\u0323": "M0 11l0 0", "\u0326": "M2 8C4 14 1 18-5 22",
    "\u0327": "M2 0L-2 8C11 7 8 22-9 19", "\u0328": "M3-1C-12 8-10 23 5 17",
}
"""Those above stand on the origin, and those below hang from it."""

_NARROW = {
    "ß": (62, "M0-17C8-24 14-33 19-43M43-73C22-74 19-36 2 26"
              "M41-73C60-74 55-47 33-43C58-40 54 0 32 0C27 0 24-2 22-5M34 0C46 1 55-6 62-17"),
    "ẞ": (72, "M8 0C16-30 16-70 42-70L64-70L38-42C72-40 64 0 40 0C34 0 30-2 27-6"),
    "ð": (52, "M38-34C14-52-6 0 17 0C42 0 52-52 26-72M22-54L50-66"),
    "þ": (54, "M0-17C10-30 18-50 24-70L0 32M14-28C42-62 58-4 18-1C34 2 46-6 54-17"),
    "Þ": (62, "M28-70L10 0M24-54C72-62 62-12 15-17"),
    "¡": (30, "M20-42l0 0M16-24L4 24"),
    "¿": (52, "M34-42l0 0M30-24C28-6 4-8 4 12C4 30 34 28 40 12"),
    "‘": (22, "M21-73C14-68 11-62 12-53"), "’": (22, "M19-72C20-64 16-57 9-51"),
    "“": (38, "M21-73C14-68 11-62 12-53M37-73C30-68 27-62 28-53"),
    "”": (38, "M19-72C20-64 16-57 9-51M35-72C36-64 32-57 25-51"),
    "‚": (22, "M10-7C11 1 7 8 0 14"), "„": (38, "M10-7C11 1 7 8 0 14M26-7C27 1 23 8 16 14"),
    "«": (52, "M26-40L8-24L20-7M46-40L28-24L40-7"), "»": (52, "M12-40L24-24L6-7M32-40L44-24L26-7"),
    "‹": (32, "M26-40L8-24L20-7"), "›": (32, "M12-40L24-24L6-7"),
    "‐": (38, "M8-23L31-25"), "–": (56, "M6-24L50-26"), "—": (100, "M5-24L95-27"),
    "−": (66, "M10-30L56-30"), "×": (62, "M16-48L46-12M52-48L10-12"),
    "÷": (66, "M10-30L56-30M36-50l0 0M30-10l0 0"), "±": (66, "M36-56L31-16M12-36L56-36M7-3L51-3"),
    "…": (90, "M13-4l0 0M43-4l0 0M73-4l0 0"), "·": (28, "M14-28l0 0"), "•": (36, "M18-28l0 0"),
    "°": (38, "M25-70C11-70 9-48 21-48S38-70 25-70"),
    "€": (72, "M68-63C30-92-4 0 36 0C44 0 50-3 55-8M10-42L52-43M6-28L46-29"),
    "£": (66, "M62-60C56-78 36-72 33-50S24-8 8 0C24-10 40 8 56-6M14-36L48-37"),
    "¥": (66, "M20-70L35-38L66-70M35-38L26 0M14-34L54-35M10-20L50-21"),
    "₩": (88, "M14-70L18 0L48-62L54 0L86-70M4-36L86-37"),
    "¢": (52, "M46-42C20-60-4-8 24-8C30-8 36-10 41-15M37-62L19 6"),
    "©": (86, "M46-72C-4-72-8 2 40 2S96-72 46-72M58-47C34-64 16-16 42-18C46-18 50-20 54-24"),
    "®": (86, "M46-72C-4-72-8 2 40 2S96-72 46-72M36-53L30-17M36-53C66-57 60-33 35-35L54-17"),
    "\u2044": (14, "M26-70L-12 0"),
    "′": (22, "M18-73L10-50"), "″": (38, "M18-73L10-50M34-73L26-50"),
    "―": (100, "M2-24L98-26"), "´": (30, "M26-74L13-59"),
    "→": (90, "M8-30L80-31M60-48L82-31L58-13"), "←": (90, "M32-48L8-30L30-13M10-30L82-31"),
    "♡": (86, "M44-48C30-84-22-52 42 0M44-48C62-84 108-50 42 0"),
    "☆": (90, "M47-74L37-46L8-45L31-28L21 1L45-16L68 1L61-28L85-46L55-46L47-74"),
    "§": (56, "M50-64C36-80 14-62 30-48S52-24 34-20M26-50C6-44 16-30 28-20S26 18 6 2"),
}
_PRINTED = {
    "ß": (62, "M30-70C17-70 14-60 14-48L14 0M30-70C52-70 50-44 30-41C60-38 58 0 35 0L27-2"),
    "ẞ": (72, "M34-70C19-70 14-60 14-48L14 0M34-70L58-70L36-42C70-42 68 0 42 0L31-3"),
    "þ": (63, "M13-70L13 23M13-36C24-54 53-49 53-23S24 7 13-10"),
    "Þ": (66, "M13-70L13 0M13-55C70-62 70-10 13-17"),
}
"""In place of the joined forms, for a printed face."""
_WIDE = {
    "「": "M90-80L56-79L56-22", "」": "M44-54L44 3L10 4",
    "『": "M92-82L48-81L48-20M92-67L63-66L63-20", "』": "M52-56L52 5L8 6M37-56L37-10L8-9",
    "（": "M84-82C56-58 56-18 84 6", "）": "M16-82C44-58 44-18 16 6",
    "〈": "M82-82L54-38L82 6", "〉": "M18-82L46-38L18 6",
    "《": "M70-82L42-38L70 6M90-82L62-38L90 6", "》": "M10-82L38-38L10 6M30-82L58-38L30 6",
    "〔": "M84-82L62-70L62-6L84 6", "〕": "M16-82L38-70L38-6L16 6",
    "【": "M86-82L58-82L58 6L86 6M80-80C62-56 62-20 80 4",
    "】": "M14-82L42-82L42 6L14 6M20-80C38-56 38-20 20 4",
    "〜": "M10-33C26-58 40-46 50-38S74-18 90-43", "～": "M10-33C26-58 40-46 50-38S74-18 90-43",
    "※": "M18-70L82-6M82-70L18-6M50-72l0 1M16-38l1 0M84-38l1 0M50-4l0 1",
    "〒": "M18-70L82-71M18-48L82-49M50-48L50 4",
    "〇": "M50-76C-2-76-2 0 50 0S102-76 50-76",
    "、": "M14-16L30 2", "。": "M24-17C11-17 11 2 24 2S37-17 24-17",
}
# fmt: on


def _lines(data: str) -> list[paths.Line]:
    return [line / 100 for line in paths.from_svg(data)]


def mark(character: str) -> Glyph:
    dotted = "l0 0" in MARKS[character]
    return scripted(_lines(MARKS[character]), 0.0, False, 0.85 if dotted else 0.75)


def bar(start: complex, end: complex) -> Glyph:
    return scripted([np.array([start, end])], 0.0, False, 0.75)


def signs_font(joined: bool) -> Font:
    narrow = _NARROW if joined else _NARROW | _PRINTED

    def glyph(character: str) -> Glyph:
        if character in narrow:
            advance, data = narrow[character]
            return scripted(_lines(data), advance / 100, joined and character.isalpha())
        ending = Ending.DOT if character == "、" else Ending.RING
        plans = [Plan(line, ending, soft=True) for line in _lines(_WIDE[character])]
        return brushed(plans, force={"、": 0.9, "〇": 1.0, "。": 0.66}.get(character, 0.58))

    return Font(ABOUT, _NARROW.keys() | _WIDE.keys(), glyph)
