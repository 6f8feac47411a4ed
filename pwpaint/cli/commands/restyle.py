"""`pwpaint restyle`."""

from typing import Annotated

import typer

from pwpaint.cli.options import Doc, Force, NewDoc, Paper, brush_option, check_outputs, paper_fields
from pwpaint.errors import InputError


def restyle(
    doc: Doc,
    output: NewDoc,
    pigment: Annotated[
        list[str] | None,
        typer.Option(metavar="ID=COLOUR", help="Swap one pigment. May be given many times."),
    ] = None,
    brush: Annotated[
        str | None,
        brush_option("Swap every brush but erasers and masking fluid, keeping its size."),
    ] = None,
    paper: Paper = None,
    force: Force = False,
) -> None:
    """Write a new document in which the same hand paints with other materials."""
    from pwpaint import document
    from pwpaint.document import refuse_to_replace
    from pwpaint.replay.restyle import pigment_swaps, restyled

    if not pigment and brush is None and paper is None:
        raise InputError("there is nothing to swap; give --pigment, --brush or --paper")
    check_outputs(output, inputs=[doc, paper])
    refuse_to_replace(output, force)
    sheet = None if paper is None else paper_fields(paper)
    history = document.read(doc)
    try:
        pigments = pigment_swaps(history, pigment or [])
    except InputError as error:
        raise InputError(f"{doc}: {error}") from None
    events = list(restyled(history, pigments, brush, sheet))
    document.write(output, events, force=force, engine_version=history.engine_version)


def register(app: typer.Typer) -> None:
    app.command()(restyle)
