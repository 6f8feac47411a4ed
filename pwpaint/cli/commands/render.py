"""`pwpaint render`."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from pwpaint.cli.messages import announce_compiling
from pwpaint.cli.options import Doc, check_outputs
from pwpaint.errors import InputError
from pwpaint.progress import stage

Number = TypeVar("Number", int, float)


def render(
    doc: Doc,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A .png, .jpg or .tif; or .ora or .psd, with layers.",
        ),
    ],
    dpi: Annotated[
        float | None, typer.Option(metavar="N", help="The resolution; 150 by default.")
    ] = None,
    width: Annotated[
        int | None, typer.Option(metavar="PX", help="The whole sheet's width, in place of --dpi.")
    ] = None,
    crop: Annotated[
        str | None, typer.Option(metavar="X,Y,W,H", help="Only this part, in output pixels.")
    ] = None,
    at: Annotated[
        str | None,
        typer.Option(metavar="EVENT|CHECKPOINT", help="Stop after so many events, or at a name."),
    ] = None,
    layers: Annotated[
        str | None, typer.Option(metavar="ID,ID", help="Only these layers, hidden or not.")
    ] = None,
    bits: Annotated[int, typer.Option(metavar="8|16", help="Bits in each channel.")] = 8,
    transparent: Annotated[
        bool, typer.Option("--transparent", help="Leave out the paper, for an overlay.")
    ] = False,
    illuminant: Annotated[
        str, typer.Option(metavar="NAME", help="daylight, tungsten or fluorescent.")
    ] = "daylight",
    light: Annotated[
        str,
        typer.Option(
            metavar="DIRECTION,HEIGHT",
            help="Where the lamp stands, in degrees: clockwise from the top, and above the sheet.",
        ),
    ] = "315,45",
    relief: Annotated[
        float, typer.Option(metavar="N", help="How strongly relief is lit; 0 is a flat scan.")
    ] = 1.0,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Threads; one for each CPU by default.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Paint on this Dask scheduler's workers.")
    ] = None,
) -> None:
    """Replay a document to a picture of any size."""
    from pwpaint import document
    from pwpaint.picture import view_of
    from pwpaint.replay.look import look_of
    from pwpaint.replay.output import save_picture

    box = None if crop is None else _numbers("--crop", crop, int, "0,0,800,600")
    look = look_of(
        illuminant, _numbers("--light", light, float, "315,45"), relief, bits, transparent
    )
    check_outputs(output, inputs=[doc])
    history = document.read(doc)
    try:
        view = view_of(history.canvas, dpi, width, box)
        count = history.count_at(at)
        ids = None if layers is None else history.layers_at(count).ids_in(layers)
    except InputError as error:
        raise InputError(f"{doc}: {error}") from None
    announce_compiling(paints=True)
    with stage("Rendering") as progress:
        save_picture(
            history, output, view,
            at=count, jobs=jobs, progress=progress, look=look, scheduler=scheduler, layers=ids,
        )  # fmt: skip


def _numbers(option: str, text: str, kind: Callable[[str], Number], example: str) -> list[Number]:
    try:
        numbers = [kind(part) for part in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) != (count := example.count(",") + 1):
        sort = "whole numbers" if kind is int else "numbers"
        raise InputError(f"{option} is {text!r}; it must be {count} {sort}, such as {example}")
    return numbers


def register(app: typer.Typer) -> None:
    app.command()(render)
