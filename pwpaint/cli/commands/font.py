"""`pwpaint font`: build, sheet, list, info and export."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pwpaint.cli.messages import announce_compiling, notice, say
from pwpaint.cli.options import Force, Json, NewDoc, brush_option, check_outputs
from pwpaint.errors import InputError
from pwpaint.progress import reporting, stage

if TYPE_CHECKING:
    from pwpaint.fonts.font import Font

_SOURCES = "a .pwf, .ttf, .otf, .ttc or .woff2 file, or a name from `pwpaint font list`"
FontName = Annotated[str, typer.Argument(metavar="FONT", help=f"It is {_SOURCES}.")]
Only = Annotated[str | None, typer.Option(metavar="TEXT", help="Only the characters of this text.")]


def build(
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="SRC...",
            help=f"A glyph sheet (.pwp), a .jhf or .svg font, KanjiVG's folder, "
            "Make Me a Hanzi's graphics.txt, a hanzi-writer-data folder, "
            f"{_SOURCES}. The first that has a character gives it.",
        ),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="The .pwf file to write.")],
    chars: Only = None,
    name: Annotated[str | None, typer.Option(help="The font's name.")] = None,
    credit: Annotated[str, typer.Option(help="Added to the credit of the sources.")] = "",
    licence: Annotated[str, typer.Option(help="Added to the licences of the sources.")] = "",
    force: Annotated[bool, typer.Option("--force", help="Replace an existing font.")] = False,
) -> None:
    """Make a brush font."""
    from pwpaint.document import refuse_to_replace
    from pwpaint.fonts.font import About, Font, merged, restrictions
    from pwpaint.fonts.pwf import write_font
    from pwpaint.fonts.shaping import unshaped_scripts

    _check_suffix(output, ".pwf")
    check_outputs(output, inputs=sources)
    refuse_to_replace(output, force)
    announce_compiling()
    own = Font.of(About("", credit, licence, 0, 0), {})
    font = _subset(merged([own, *map(_source, sources)]), chars)
    font.about = font.about._replace(name=name or font.about.name)
    with stage("Building") as progress, reporting(progress):
        write_font(output, font)
    say(f"{output}: {len(font):,} glyphs in {output.stat().st_size:,} bytes")
    if scripts := unshaped_scripts(font):
        notice(
            f"a .pwf font keeps kerning, but not the shaping of {', '.join(scripts)}: letters will "
            "not join, nor marks find their places. For those, give `write` the outline font itself"
        )
    if terms := restrictions(font.embedding):
        notice(f"its source is marked as {', and '.join(terms)}; so is this font")


def list_fonts(as_json: Json = False) -> None:
    """Name the built-in fonts, and those that are installed."""
    from pwpaint.fonts.library import font_names

    if as_json:
        print(json.dumps(font_names(), indent=2))
        return
    for name in font_names():
        say(name)


def sheet(
    output: NewDoc,
    chars: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="What to write; by default letters, digits and signs."),
    ] = None,
    force: Force = False,
) -> None:
    """Make a blank glyph sheet, to write on in `pwpaint paint` and give to `font build`."""
    from pwpaint import document
    from pwpaint.fonts.library import with_fallbacks
    from pwpaint.fonts.sheet import LATIN, blank, sheet_for

    announce_compiling()
    cells = sheet_for(LATIN if chars is None else chars)
    document.write(output, blank(cells, with_fallbacks(["plain"])), force=force)


def info(font: FontName, as_json: Json = False) -> None:
    """Say what a font holds, and whose it is."""
    from pwpaint.fonts.font import restrictions
    from pwpaint.fonts.library import open_font
    from pwpaint.fonts.pwf import StoredFont

    opened = open_font(font)
    facts = {**opened.about._asdict(), "glyphs": len(opened)}
    if opened.embedding:
        facts["embedding"] = (
            opened.embedding if as_json else ", ".join(restrictions(opened.embedding))
        )
    if isinstance(opened, StoredFont):
        facts |= {"strokes": opened.strokes, "knots": opened.knots, "bytes": opened.size_bytes}
    characters = "".join(opened)
    if as_json:
        print(json.dumps(facts | {"characters": characters}, indent=2))
        return
    facts["characters"] = characters[:120] + (" ..." if len(characters) > 120 else "")
    for key, value in facts.items():
        text = f"{value:.3g} em" if isinstance(value, float) else str(value)
        for number, line in enumerate(text.split("\n")):
            say(f"{'' if number else key:<12}{line}".rstrip())


def export(
    font: FontName,
    output: Annotated[Path, typer.Option("--output", "-o", help="The .ttf file to write.")],
    chars: Only = None,
    brush: Annotated[str, brush_option("Whose footprint to trace.")] = "sumi",
) -> None:
    """Brush each glyph, and trace it into a TrueType font."""
    from pwpaint.events import Brush
    from pwpaint.fonts.library import open_font
    from pwpaint.fonts.truetype import export_truetype
    from pwpaint.materials.brushes import brush_preset

    _check_suffix(output, ".ttf")
    check_outputs(output, inputs=[font])
    brush_preset(brush)
    announce_compiling()
    chosen = _subset(open_font(font), chars)
    export_truetype(output, chosen, Brush(preset=brush))


def _check_suffix(output: Path, suffix: str) -> None:
    if output.suffix.lower() != suffix:
        raise InputError(f"{output}: the output's name must end in {suffix}")


def _source(source: str) -> "Font":
    from pwpaint import document
    from pwpaint.fonts.font import About
    from pwpaint.fonts.handwriting import handwritten_font, strokes_by_cell
    from pwpaint.fonts.library import open_font
    from pwpaint.fonts.sheet import sheet_of

    if Path(source).suffix.lower() != ".pwp":
        return open_font(source)
    history = document.read(source)
    try:
        layout = sheet_of(history.events)
        cells = strokes_by_cell(layout, history.in_effect())
        font = handwritten_font(layout, cells, About(Path(source).stem))
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    if None in cells:
        notice(f"{source}: strokes in no cell are left out: {len(cells[None])}")
    if empty := "".join(character for character in layout.characters if character not in font):
        notice(f"{source}: these cells are empty: {empty}")
    return font


def _subset(font: "Font", chars: str | None) -> "Font":
    from pwpaint.fonts.font import single
    from pwpaint.fonts.lookup import find_glyphs, letters

    if chars is None:
        return font
    # A mark that the font has a glyph for is kept by itself.
    parts = (
        letter if all(one in font for one in letter) else [letter] for letter in letters(chars)
    )
    wanted = [one for part in parts for one in part if one in font or not one.isspace()]
    if not wanted or not all(one in font or single(one) for one in wanted):
        raise InputError("--chars must hold characters, each of which is one code point")
    return font.only(find_glyphs(wanted, [font]))


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Build, inspect and export brush fonts.", no_args_is_help=True, rich_markup_mode=None
    )
    for command in (build, sheet, info, export):
        group.command()(command)
    group.command("list")(list_fonts)
    app.add_typer(group, name="font")
