"""`pwpaint photo`."""

import dataclasses
import itertools
from pathlib import Path
from typing import Annotated

import typer

from pwpaint.cli.messages import announce_compiling
from pwpaint.cli.options import Force, NewLayer, Paper, check_outputs, document_name, paper_fields
from pwpaint.errors import InputError
from pwpaint.progress import stage

_LONGEST_PHOTO, _LONGEST_CLIP = 4096, 1920
_FILMS = (".mp4", ".gif", ".webp")
_PICTURES = (".png", ".jpg", ".jpeg", ".tif", ".tiff")
_STYLES = (
    "oil, impasto, marker, watercolour, wet-watercolour, ink-wash, airbrush, pencil, pastel, "
    "pointillist, mosaic, stipple, stipple-colour, lineart, lineart-pen, lineart-plain or sketch."
)
_Out = Path | None


def photo(
    image: Annotated[
        Path, typer.Argument(metavar="IMAGE", help="The photo or clip.", readable=False)
    ],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="OUT", help="A document, or a film: .mp4, .gif or .webp."
        ),
    ],
    style: Annotated[str, typer.Option(metavar="S", help=_STYLES)] = "oil",
    strokes: Annotated[
        int | None, typer.Option(metavar="N", help="The most strokes, dots or cells to use.")
    ] = None,
    detail: Annotated[
        float, typer.Option(metavar="D", help="From 0, broad and simple, to 1, fine.")
    ] = 0.5,
    mask: Annotated[
        Path | None,
        typer.Option(metavar="IMAGE", help="Spend detail where this is light.", readable=False),
    ] = None,
    palette: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PAINTS", help="Mix every colour from these: colours, palette files or kimera."
        ),
    ] = None,
    paper: Paper = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed repeats a run.")] = 0,
    png: Annotated[
        _Out, typer.Option(metavar="OUT", help="Also render it, at the photo's size.")
    ] = None,
    svg: Annotated[
        _Out, typer.Option(metavar="OUT", help="Also write dots, tiles or lines as vectors.")
    ] = None,
    maps: Annotated[
        _Out, typer.Option(metavar="OUT", help="Also draw the photo's flow and outlines.")
    ] = None,
    frames: Annotated[
        bool, typer.Option("--frames", help="Put all of a clip in the document, with checkpoints.")
    ] = False,
    layer: NewLayer = None,
    force: Force = False,
) -> None:
    """Paint a photo as an ordinary document, or a clip as a film."""
    from msgspec.structs import replace

    from pwpaint import document
    from pwpaint.cli.destination import Destination
    from pwpaint.events import Layer
    from pwpaint.files import whole_file
    from pwpaint.formats.clips import open_clip
    from pwpaint.formats.flat_svg import write_svg
    from pwpaint.formats.images import read_image
    from pwpaint.formats.palettes import gather
    from pwpaint.photo.clips.painter import painted_frames, with_checkpoints
    from pwpaint.photo.maps import draw_maps
    from pwpaint.photo.styles import STYLES, request_for, sheet_for, style_named
    from pwpaint.picture import view_of
    from pwpaint.replay.clip_film import save_clip
    from pwpaint.replay.output import save_picture

    check_outputs(output, png, svg, maps, inputs=[image, mask, paper, *(palette or ())])
    _check_suffix("--png", png, _PICTURES)
    _check_suffix("--maps", maps, _PICTURES)
    _check_suffix("--svg", svg, (".svg",))
    if not style_named(style).is_vector and svg:
        flat = ", ".join(name for name in STYLES if STYLES[name].is_vector)
        raise InputError(f"--svg cannot hold the brushwork of {style}; it is for {flat}")
    is_film = output.suffix.lower() in _FILMS
    if is_film and (png or svg or maps or frames or layer):
        raise InputError(f"{output}: --png, --svg, --maps, --frames and --layer need a document")
    if frames and (svg or layer):
        raise InputError("--svg and --layer take one picture, so they cannot go with --frames")
    destination = None
    if not is_film:
        destination = Destination(document_name(output), force=force, layer=layer, paper=paper)
    paints = gather(palette or ()).paints
    with open_clip(image, _LONGEST_CLIP if is_film or frames else _LONGEST_PHOTO) as clip:
        pixels = clip.first
        sheet = replace(sheet_for(pixels, style, seed), **(paper_fields(paper) if paper else {}))
        canvas = (destination and destination.canvas) or document.rehearse([sheet]).canvas
        focus = read_image(mask, _LONGEST_PHOTO) if mask else None
        request = request_for(
            pixels, canvas, strokes=strokes, seed=seed, detail=detail, mask=focus, palette=paints
        )
        announce_compiling()
        with stage("Painting") as progress:
            request = dataclasses.replace(request, progress=progress)
            painted = painted_frames(style, request, clip.frames)
            if not destination:
                save_clip(output, clip, canvas, painted)
                return
            events = with_checkpoints(painted) if frames else STYLES[style].paint(request)
            if layer:
                events = (event for event in events if not isinstance(event, Layer))
            history = destination.write(itertools.chain([canvas], events))
    if svg:
        write_svg(destination.own_events(history), svg)
    if maps:
        with whole_file(maps) as draft:
            draw_maps(pixels).save(draft)
    if png:
        with stage("Rendering") as progress:
            save_picture(history, png, view_of(canvas, width=pixels.shape[1]), progress=progress)


def _check_suffix(option: str, path: Path | None, suffixes: tuple[str, ...]) -> None:
    if path and path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: {option} writes a file that ends in {', '.join(suffixes)}")


def register(app: typer.Typer) -> None:
    app.command()(photo)
