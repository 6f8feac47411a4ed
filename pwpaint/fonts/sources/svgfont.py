"""Single-line SVG fonts, as made for plotters and engravers (SVG 1.1, chapter 20)."""

from pathlib import Path
from string import ascii_lowercase

from pwpaint.errors import InputError
from pwpaint.fonts import paths
from pwpaint.fonts.cursive import runs_on, scripted
from pwpaint.fonts.font import REACH_EM, About, Font, single
from pwpaint.fonts.pwf import read_bounded
from pwpaint.fonts.sources.kanjivg import kanjivg_file
from pwpaint.fonts.sources.markup import Element, elements

_CORNER_DEGREES = 50


def svg_font(path: Path) -> Font:
    """A font's first glyph for each single character. Ligatures are not read."""
    found = elements(read_bounded(path), str(path))
    first = {element.name: element for element in reversed(found)}
    if "font" not in first:
        if any(element.attributes.get("id", "").startswith("kvg:") for element in found):
            return kanjivg_file(path)
        raise InputError(f"{path}: it is neither an SVG font nor a KanjiVG file")
    face = first.get("font-face", first["font"])
    units = face.number("units-per-em", 1000)
    if units < 1e-3:
        raise InputError(f"{face.place}: units-per-em must be positive")
    drawn = {
        character: element
        for element in reversed(found)
        if element.name == "glyph" and (character := single(element.attributes.get("unicode", "")))
    }
    if not drawn:
        raise InputError(f"{path}: there is no glyph in it")
    if _has_outlines(drawn, units):
        raise InputError(f"{path}: its glyphs are outlines; a brush needs a single-line font")
    usual_advance = first["font"].number("horiz-adv-x", units / 2)

    def drawing(character: str) -> tuple[list[paths.Line], float]:
        element = drawn[character]
        advance = element.number("horiz-adv-x", usual_advance) / units
        if not 0 <= advance <= REACH_EM:
            raise InputError(f"{element.place}: horiz-adv-x is out of range")
        lines = [paths.rounded(line.conj(), _CORNER_DEGREES) for line in element.lines(1 / units)]
        return lines, advance

    joined = runs_on([drawing(letter) for letter in ascii_lowercase if letter in drawn])

    notes = "".join(first["metadata"].text if "metadata" in first else []).splitlines()
    notes = [line.strip() for line in notes if line.strip()]
    about = About(
        face.attributes.get("font-family") or path.stem,
        "\n".join(notes),
        "\n".join(line for line in notes if "licen" in line.lower()),
        min(abs(face.number("ascent", 0.88 * units)) / units, 2.0),
        min(abs(face.number("descent", 0.28 * units)) / units, 2.0),
    )
    return Font(about, drawn, lambda one: scripted(*drawing(one), joined and one.isalpha()))


def _has_outlines(drawn: dict[str, Element], units: float) -> bool:
    """No one writes these letters as closed loops."""
    samples = [drawn[letter] for letter in "CLSUcsuvz1237" if letter in drawn]
    lines = [line for element in samples for line in element.lines(1 / units)]
    return len(lines) > 2 and all(abs(line[0] - line[-1]) < 1e-6 for line in lines)
