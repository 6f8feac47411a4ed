"""`pwpaint export`."""

from pathlib import Path
from typing import Annotated

import typer

from pwpaint.cli.options import Doc, keep_apart
from pwpaint.errors import InputError


def export(
    doc: Doc,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="OUT", help="A .jsonl file.")],
) -> None:
    """Write a document's events as JSON Lines."""
    from pwpaint import document
    from pwpaint.files import whole_file
    from pwpaint.formats.jsonl import write_jsonl

    if output.suffix.lower() != ".jsonl":
        raise InputError(f"{output}: the name must end in .jsonl")
    keep_apart(output, doc)
    lines = write_jsonl(document.read(doc).events)
    with whole_file(output) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in lines)


def register(app: typer.Typer) -> None:
    app.command()(export)
