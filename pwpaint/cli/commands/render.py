"""`pwpaint render`."""

from pathlib import Path
from typing import Annotated

import typer

from pwpaint.cli.messages import announce_compiling, progress_bar
from pwpaint.cli.options import Doc, keep_apart


def render(
    doc: Doc,
    output: Annotated[Path, typer.Option("--output", "-o", help="The picture to write.")],
    dpi: Annotated[float | None, typer.Option(help="The resolution; 150 by default.")] = None,
    width: Annotated[int | None, typer.Option(help="The width in pixels.")] = None,
) -> None:
    """Replay a document to a picture of any size."""
    from pwpaint import document
    from pwpaint.replay.output import save_picture
    from pwpaint.replay.view import view_of

    keep_apart(output, doc)
    history = document.read(doc)
    announce_compiling()
    with progress_bar("Rendering") as progress:
        save_picture(history, output, view_of(history.canvas, dpi, width), progress=progress)


def register(app: typer.Typer) -> None:
    app.command()(render)
