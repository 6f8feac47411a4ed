"""`pwpaint write`."""

import re
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pwpaint.cli.messages import announce_compiling, notice
from pwpaint.cli.options import (
    Force,
    Move,
    NewDoc,
    NewLayer,
    Paper,
    brush_option,
    check_outputs,
    offset_mm,
    paper_fields,
)
from pwpaint.errors import InputError
from pwpaint.progress import reporting, stage

if TYPE_CHECKING:
    from pwpaint.fonts.font import Font
    from pwpaint.fonts.layout import TextBlock

_MARGIN_EM = 0.5
_PIXELS_AN_EM, _LONGEST_PIXELS = 300, 4000


class Alignment(StrEnum):
    LEFT = "left"
    CENTRE = "centre"
    CENTER = "center"
    RIGHT = "right"
    TOP = "top"
    BOTTOM = "bottom"


_SLACK = {"left": 0.0, "top": 0.0, "centre": 0.5, "center": 0.5, "right": 1.0, "bottom": 1.0}


def write(
    text: Annotated[
        str,
        typer.Argument(metavar="TEXT", help=r"\n starts a new line; - reads standard input."),
    ],
    output: NewDoc,
    font: Annotated[
        list[str] | None,
        typer.Option(
            metavar="F",
            help="A .pwf, .ttf, .otf, .ttc or .woff2 file, or a name from `pwpaint font list`. "
            "Repeat it to fall back.",
        ),
    ] = None,
    vertical: Annotated[
        bool, typer.Option("--vertical", help="In columns, from the right.")
    ] = False,
    size: Annotated[float, typer.Option(metavar="MM", help="The side of a kanji's square.")] = 30,
    brush: Annotated[str, brush_option("The kind of brush.")] = "sumi",
    colour: Annotated[
        str | None, typer.Option(metavar="C", help="A paint's name or #rrggbb; ink by default.")
    ] = None,
    paper: Paper = None,
    weight: Annotated[float, typer.Option(metavar="X", help="Bolder above 1, finer below.")] = 1,
    wrap: Annotated[float | None, typer.Option(metavar="MM", help="The longest line.")] = None,
    align: Annotated[
        Alignment | None,
        typer.Option(help="Where short lines go; by default where their script begins."),
    ] = None,
    spacing: Annotated[float, typer.Option(metavar="EM", help="Added between characters.")] = 0,
    leading: Annotated[float, typer.Option(metavar="EM", help="From line to line.")] = 1.25,
    variation: Annotated[float, typer.Option(metavar="X", help="0 makes like letters alike.")] = 1,
    seed: Annotated[int, typer.Option(min=0, max=2**32 - 1, metavar="N", help="Varies it.")] = 0,
    png: Annotated[Path | None, typer.Option(metavar="OUT", help="Also save a picture.")] = None,
    layer: NewLayer = None,
    move: Move = None,
    force: Force = False,
) -> None:
    """Write a text with a brush, on a sheet that fits it."""
    from pwpaint.cli.destination import Destination
    from pwpaint.events import Brush, Canvas, Event, limits
    from pwpaint.fonts.borrowing import lender_for
    from pwpaint.fonts.layout import Setting, lay_out
    from pwpaint.fonts.library import with_fallbacks
    from pwpaint.fonts.writing import INK, SIZES_MM, Hand, write_block
    from pwpaint.materials.brushes import brush_preset
    from pwpaint.materials.palette import parse_colour

    _check_range("--size", size, *SIZES_MM)
    _check_range("--weight", weight, 0.1, 4)
    _check_range("--wrap", size if wrap is None else wrap, size, limits.SHEET_MM)
    _check_range("--spacing", spacing, -0.5, 10)
    _check_range("--leading", leading, 0.5, 10)
    _check_range("--variation", variation, 0, 5)
    brush_preset(brush)
    ink, surface = parse_colour(colour or INK, "ink"), paper_fields(paper or "smooth")
    destination = Destination(
        output, force=force, layer=layer, paper=paper, move_mm=offset_mm(move)
    )
    check_outputs(output, png, inputs=[paper, *(font or ())])
    announce_compiling()
    fonts = with_fallbacks(font or [])
    setting = Setting(
        vertical, _SLACK[align] if align else None, wrap and wrap / size, spacing, leading
    )
    block = lay_out(
        _read_input() if text == "-" else _unescaped(text), fonts, setting, lender_for(fonts)
    )
    corner, width, height = _sheet_for(block)
    if max(width, height) * size > limits.SHEET_MM:
        raise InputError(
            f"the sheet would be {width * size:,.0f} × {height * size:,.0f} mm, and a side is at "
            f"most {limits.SHEET_MM:,.0f}; use --wrap or a smaller --size"
        )
    _name_fallbacks(block, fonts, len(font or []))
    width_mm, height_mm = round(width * size, 1), round(height * size, 1)
    hand = Hand(Brush(preset=brush), ink.id, weight=weight, variation=variation, seed=seed)
    canvas = Canvas(width_mm=width_mm, height_mm=height_mm, seed=seed, **surface)
    with stage("Lettering") as progress, reporting(progress):
        events: list[Event] = [canvas, ink, *write_block(block, corner * size, size, hand)]
    if png:
        # First, so that a picture which cannot be saved leaves no document to need --force.
        from pwpaint.picture import view_of
        from pwpaint.replay.output import save_picture

        history = destination.rehearse(events)
        if destination.canvas:
            width, height = destination.canvas.width_mm / size, destination.canvas.height_mm / size
        pixels = width * min(_PIXELS_AN_EM, _LONGEST_PIXELS / max(width, height))
        view = view_of(history.canvas, width=max(1, round(pixels)))
        with stage("Rendering") as progress:
            save_picture(history, png, view, progress=progress)
    destination.write(events)


def _check_range(option: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise InputError(f"{option} is {value:g}; it must be from {low:g} to {high:g}")


def _unescaped(text: str) -> str:
    return re.sub(r"\\([n\\])", lambda found: found[1].replace("n", "\n"), text)


def _read_input() -> str:
    data = sys.stdin.buffer.read(2**20)
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"standard input, byte {error.start}: the text is not UTF-8") from None


def _sheet_for(block: "TextBlock") -> tuple[complex, float, float]:
    """Where the text's top left goes, and the sheet's width and height, in ems."""
    if not any(placed.glyph.strokes for placed in block.placed):
        raise InputError("there is nothing to write: the text is blank")
    left, top, right, bottom = block.bounds()
    corner = complex(_MARGIN_EM - left, _MARGIN_EM - top)
    return corner, right - left + 2 * _MARGIN_EM, bottom - top + 2 * _MARGIN_EM


def _name_fallbacks(block: "TextBlock", fonts: "list[Font]", given: int) -> None:
    """The first `given` fonts are the user's, and the rest are built in."""
    from pwpaint.fonts.lookup import find_glyph, letters
    from pwpaint.fonts.outline.outline_font import OutlineFont
    from pwpaint.fonts.shaping import unshaped_scripts

    places = {id(font): place for place, font in enumerate(fonts)}
    written: dict[str, dict[str, None]] = {}
    unshaped = ""
    for text, glyph, _, _, font in block.placed:
        unshaped += "" if isinstance(font, OutlineFont) else text
        if not glyph.strokes or places.get(id(font), given) < given:
            continue
        if font is not None and id(font) not in places:
            writer = f"the installed font {font.about.name} wrote what no brush font has"
        elif given and not all(find_glyph(one, fonts[:given]) for one in letters(text)):
            writer = "the built-in fonts wrote what --font lacks"
        else:
            continue
        written.setdefault(writer, {}).update(dict.fromkeys(letters(text)))
    for writer, characters in written.items():
        notice(f"{writer}: {''.join(characters)}")
    if scripts := unshaped_scripts(unshaped):
        notice(f"a brush font cannot shape {', '.join(scripts)}; give --font an outline font")


def register(app: typer.Typer) -> None:
    app.command()(write)
