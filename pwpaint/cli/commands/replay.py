"""`pwpaint replay`."""

from pathlib import Path
from typing import Annotated

import typer

from pwpaint.cli.messages import announce_compiling
from pwpaint.cli.options import Doc, check_outputs
from pwpaint.progress import stage


def replay(
    doc: Doc,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT", help="An .mp4, .gif or .webp to write.")
    ],
    width: Annotated[
        int | None,
        typer.Option(
            metavar="PX", help="By default the longer side is 1280 in MP4, and otherwise 720."
        ),
    ] = None,
    seconds: Annotated[
        float | None,
        typer.Option(metavar="N", help="The length; by default as it was drawn, up to 15."),
    ] = None,
) -> None:
    """Make a time-lapse of a painting being made."""
    from pwpaint import document
    from pwpaint.replay.timelapse import save_timelapse

    check_outputs(output, inputs=[doc])
    history = document.read(doc)
    announce_compiling(paints=True)
    with stage("Replaying") as progress:
        save_timelapse(history, output, width=width, seconds=seconds, progress=progress)


def register(app: typer.Typer) -> None:
    app.command()(replay)
