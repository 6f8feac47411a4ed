"""Arguments that several commands share."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from pwpaint.errors import InputError

_NOT_DOCUMENTS = {
    *(".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp", ".gif", ".bmp", ".avif", ".heic", ".pdf"),
    *(".psd", ".ora", ".kra", ".mp4", ".mov", ".webm", ".mkv", ".avi", ".m4v", ".apng"),
    *(".svg", ".svgz", ".inkml", ".jsonl", ".csv", ".ttf", ".otf", ".pwf"),
}


def document_name(path: Path) -> Path:
    """Refuse a name under which other programs would take a document for something else."""
    if path.suffix.lower() in _NOT_DOCUMENTS:
        raise InputError(
            f"{path}: this command makes a document, whose name ends in .pwp; "
            "render, replay and export make other files of that"
        )
    return path


def old_or_new_document(path: Path | None) -> Path | None:
    return path if path is None or os.path.lexists(path) else document_name(path)


Doc = Annotated[Path, typer.Argument(metavar="DOC", help="A .pwp document.", readable=False)]
NewDoc = Annotated[
    Path,
    typer.Option(
        "--output", "-o", metavar="DOC", help="The document to write.", callback=document_name
    ),
]
Force = Annotated[bool, typer.Option("--force", help="Replace an existing document.")]
NewLayer = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Paint on a new layer, on top of DOC if that exists."),
]
Move = Annotated[
    str | None,
    typer.Option(metavar="DX,DY", help="With --layer: in mm, to the right and down."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Paints = Annotated[
    list[str] | None,
    typer.Option(
        "--palette", metavar="PAINTS", help="For the wells: palette files, kimera, or colours."
    ),
]
Paper = Annotated[
    str | None,
    typer.Option(
        metavar="P",
        help="plain, smooth, rough, linen, cotton, xuan, or an image of a paper's grain.",
    ),
]


def _brush_name(given: str | None) -> str | None:
    if given is None or not given.lower().endswith(".json"):
        return given
    from pwpaint.materials.brushes import borrow_brush

    return borrow_brush(given)


def brush_option(help: str, *flags: str) -> Any:
    """`--brush`, whose value `brush_preset` knows even if a file was given."""
    kinds = "A name from 'pwpaint brush list', or a .json brush file."
    return typer.Option(*flags, metavar="NAME", help=f"{help} {kinds}", callback=_brush_name)


def paper_fields(paper: str) -> dict[str, Any]:
    """The fields of a canvas event for what `--paper` names."""
    from pwpaint.materials.papers import PAPERS

    if paper in PAPERS:
        return {"paper": paper}
    if not os.path.isfile(paper):  # noqa: PTH113 - Path.is_file raises on a long name
        raise InputError(f"unknown paper {paper!r}; give {', '.join(PAPERS)} or an image file")
    from pwpaint.formats.images import read_scan

    return {"paper": "rough", "scan": read_scan(paper, 2048)}


def offset_mm(text: str | None) -> tuple[float, float] | None:
    """What `--move` says."""
    if text is None:
        return None
    try:
        dx, dy = map(float, text.split(","))
    except ValueError:
        raise InputError(f"--move is {text!r:.40}; give two numbers in mm, such as 4,-2") from None
    return dx, dy


def check_outputs(*outputs: Path | None, inputs: Iterable[Path | str | None]) -> None:
    """Find what would fail or overwrite before the long work. An input need not name a file."""
    sources = list(filter(os.path.exists, filter(None, inputs)))
    places = set()
    for output in filter(None, outputs):
        place = Path(os.path.realpath(output))
        if place.exists() and any(map(place.samefile, sources)):
            raise InputError(f"{output}: the output is the same file as the input")
        if place in places:
            raise InputError(f"{output}: two outputs are the same file")
        if not place.parent.is_dir():
            raise InputError(f"{output}: cannot write: its folder does not exist")
        if not os.access(place.parent, os.W_OK):
            raise InputError(f"{output}: cannot write: its folder is read-only")
        places.add(place)
