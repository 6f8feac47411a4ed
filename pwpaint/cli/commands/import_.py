"""`pwpaint import`."""

from pathlib import Path
from typing import Annotated

import typer

from pwpaint.cli.messages import notice, say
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


def import_(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="SRC", help="A notebook, a pen table, InkML, SVG or JSON Lines.", readable=False
        ),
    ],
    output: NewDoc,
    brush: Annotated[str | None, brush_option("The brush; round by default.")] = None,
    size: Annotated[
        float | None,
        typer.Option(metavar="MM", help="Its width; by default the file's, or to suit the ink."),
    ] = None,
    colour: Annotated[
        str | None,
        typer.Option(metavar="C", help="A paint's name or #rrggbb; the file's by default."),
    ] = None,
    paper: Paper = None,
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="NAMES",
            help="A table's columns with their units, such as t_s,x_px,y_px,pressure; - skips one.",
        ),
    ] = None,
    dpi: Annotated[
        float | None,
        typer.Option(metavar="N", help="Pixels or device counts an inch, for positions in those."),
    ] = None,
    page: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Which page, or doodle; the first by default."),
    ] = None,
    mirror: Annotated[
        str | None,
        typer.Option(metavar="x|y", help="Reverse an axis: y if the ink is upside down."),
    ] = None,
    layer: NewLayer = None,
    move: Move = None,
    force: Force = False,
) -> None:
    """Make a document from a pen recording, a drawing or events."""
    from pwpaint.cli.destination import Destination
    from pwpaint.events import Fill, Pen, limits
    from pwpaint.formats.importing import Reading, import_file
    from pwpaint.formats.to_events import THINNEST_MM, Overrides
    from pwpaint.materials.brushes import brush_preset
    from pwpaint.materials.palette import parse_colour

    check_outputs(output, inputs=[source, paper])
    destination = Destination(
        output, force=force, layer=layer, paper=paper, move_mm=offset_mm(move)
    )
    if brush is not None:
        brush_preset(brush)
    if size is not None and not THINNEST_MM <= size <= limits.BRUSH_MM:
        raise InputError(f"--size is {size:g}; give {THINNEST_MM:g} to {limits.BRUSH_MM:g} mm")
    if dpi is not None and not 0.001 <= dpi <= 1e9:
        raise InputError(f"--dpi is {dpi:g}; give a number above zero, such as 96")
    if mirror not in (None, "x", "y"):
        raise InputError(f"--mirror is {mirror!r:.40}; give x or y")
    pigment = None if colour is None else parse_colour(colour)
    surface = {} if paper is None else paper_fields(paper)
    overrides = Overrides(brush, size, pigment, surface, merges_layers=layer is not None)
    with stage("Importing") as progress, reporting(progress):
        history, notes = import_file(
            source, destination.write, overrides, Reading(columns, dpi, page, mirror)
        )
    for note in notes:
        notice(f"{source}: {note}")
    kinds = [type(event) for event in history.in_effect()]
    counts = {"stroke": kinds.count(Pen), "fill": kinds.count(Fill)}
    held = [f"{count:,} {word}{'s' * (count != 1)}" for word, count in counts.items() if count]
    sheet = f"{history.canvas.width_mm:g} x {history.canvas.height_mm:g} mm"
    say(f"{output}: {' and '.join(held) or 'no strokes'} on {sheet}")


def register(app: typer.Typer) -> None:
    app.command("import")(import_)
