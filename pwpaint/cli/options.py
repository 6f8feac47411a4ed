"""Arguments that several commands share."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from pwpaint.errors import InputError

Doc = Annotated[Path, typer.Argument(metavar="DOC", help="A .pwp document.", readable=False)]
NewDoc = Annotated[
    Path, typer.Option("--output", "-o", metavar="DOC", help="The document to write.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace an existing document.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Paper = Annotated[
    str | None,
    typer.Option(metavar="P", help="plain, smooth, rough, linen, or an image of a paper's grain."),
]


def paper_fields(paper: str) -> dict[str, Any]:
    """The fields of a canvas event for what `--paper` names."""
    from pwpaint.materials.papers import PAPERS

    if paper in PAPERS:
        return {"paper": paper}
    if not os.path.isfile(paper):  # noqa: PTH113 - Path.is_file raises on a long name
        raise InputError(f"unknown paper {paper!r}; give {', '.join(PAPERS)} or an image file")
    from pwpaint.formats.images import read_scan

    return {"paper": "rough", "scan": read_scan(paper, 2048)}


def keep_apart(output: Path, *inputs: Path) -> None:
    """Refuse an output that would take the place of an input."""
    for source in inputs:
        if output.exists() and source.exists() and output.samefile(source):
            raise InputError(f"{output}: the output is the same file as the input")
