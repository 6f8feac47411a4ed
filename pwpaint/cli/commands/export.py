"""`pwpaint export`."""

from pathlib import Path
from typing import Annotated

import typer

from pwpaint.cli.messages import announce_compiling, notice
from pwpaint.cli.options import Doc, check_outputs
from pwpaint.progress import reporting, stage


def export(
    doc: Doc,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT", help="A .jsonl, .inkml or .svg file.")
    ],
) -> None:
    """Write a document's events as JSON Lines, its samples as InkML or its outlines as SVG."""
    from pwpaint import document
    from pwpaint.formats.exporting import export_file

    check_outputs(output, inputs=[doc])
    history = document.read(doc)
    if output.suffix.lower() in (".inkml", ".svg"):
        announce_compiling()
    with stage("Exporting") as progress, reporting(progress):
        notes = export_file(output, history.events, history.in_effect())
    for note in notes:
        notice(f"{output}: {note}")


def register(app: typer.Typer) -> None:
    app.command()(export)
