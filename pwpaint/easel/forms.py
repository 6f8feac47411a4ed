"""The forms of both views. Their limits are those of the command line."""

import os
import secrets
from functools import partial
from pathlib import Path
from typing import Any

from pwpaint.document import refuse_to_replace
from pwpaint.easel import producers
from pwpaint.easel.fields import Choice, Field, File, Form, Number, Paragraph, Share, Switch, Texts
from pwpaint.easel.jobs import Job
from pwpaint.easel.production import Producer
from pwpaint.easel.session import Session
from pwpaint.errors import InputError
from pwpaint.events import Canvas, Scan, Underlay, limits
from pwpaint.fonts.library import FONT_SUFFIXES, font_names
from pwpaint.fonts.writing import SIZES_MM
from pwpaint.formats.images import read_scan
from pwpaint.materials.papers import PAPERS
from pwpaint.picture import LONGEST_SIDE, view_of

PAINTINGS = {"Paintings": [".pwp"]}
_PICTURES = {
    "PNG": [".png"], "JPEG": [".jpg", ".jpeg"], "TIFF": [".tif", ".tiff"],
    "layered OpenRaster": [".ora"], "layered Photoshop": [".psd"],
}  # fmt: skip
IMAGES = {
    "Images": [
        ".jpg", ".jpeg", ".png", ".heic", ".heif", ".avif", ".webp", ".tif", ".tiff", ".bmp", ".gif"
    ]
}  # fmt: skip
_FONTS = {"Fonts": FONT_SUFFIXES}
_SHEETS_MM = {
    "A4, landscape": ("297", "210"),
    "A4, portrait": ("210", "297"),
    "A3, landscape": ("420", "297"),
    "A5, landscape": ("210", "148"),
    "Postcard": ("148", "105"),
    "Square": ("240", "240"),
    "US Letter, landscape": ("279.4", "215.9"),
}
_OTHER_SHEET = "Another size"
_NAME_LETTERS = 24
"""A text's layer is named by its beginning."""


def stem_of(session: Session) -> str:
    """For the name of a file that is made from the painting."""
    path = session.easel.path
    return path.stem if path and not session.user_data.keeps(path) else "painting"


def new_painting(session: Session) -> Form:
    def follow(name: str, texts: Texts) -> Texts:
        if name == "sheet":
            return dict(zip(("width", "height"), _SHEETS_MM.get(texts[name], ()), strict=False))
        sheets = (one for one, mm in _SHEETS_MM.items() if mm == (texts["width"], texts["height"]))
        return {"sheet": next(sheets, _OTHER_SHEET)}

    def submit(path: Path | None, width: float, height: float, sheet: str, paper: str) -> None:
        if path:
            refuse_to_replace(path, force=False)  # Now, while the form can be mended.
        canvas = Canvas(width_mm=width, height_mm=height, paper=paper, seed=secrets.randbits(20))
        session.switch_to("Stretching the paper", partial(session.user_data.new, canvas, path))

    like, side = session.easel.canvas, partial(Number, low=1, high=limits.SHEET_MM)
    fields = [
        File("path", "File", kinds=PAINTINGS, is_new=True, optional=True, hint="untitled"),
        side("width", "Width, mm", f"{like.width_mm:g}"),
        side("height", "Height, mm", f"{like.height_mm:g}"),
        Choice("sheet", "Sheet", options=[*_SHEETS_MM, _OTHER_SHEET]),
        Choice("paper", "Paper", like.paper, options=list(PAPERS)),
    ]
    return Form("New painting", "Begin", fields, submit, follow=follow)


def open_path(session: Session, path: Path) -> None:
    easel = session.easel
    if easel.readonly or os.path.realpath(path) != os.path.realpath(easel.path or ""):
        session.switch_to(f"Opening {path.name}", partial(session.user_data.open, path))


def recent_paintings(session: Session) -> dict[str, Path]:
    own, recent = os.path.realpath(session.easel.path or ""), dict[str, Path]()
    for path in session.user_data.recent():
        if os.path.realpath(path) != own:
            recent[str(path) if path.stem in recent else path.stem] = path
    return recent


def open_recent(session: Session) -> Form:
    if not (recent := recent_paintings(session)):
        raise InputError("there is no other painting yet")
    fields = [Choice("name", "Painting", options=list(recent))]
    return Form("Open recent", "Open", fields, lambda name: open_path(session, recent[name]))


def save_copy(session: Session) -> Form:
    def submit(path: Path) -> None:
        job = session.easel.save_copy(path, force=True)
        session.user_data.copy_mixing_area(session.easel, path)
        session.copy = job, session.easel.revision
        session.wait_for(job, partial(session.tell, f"Saved a copy as {path}"))

    fields = [File("path", "File", f"{stem_of(session)} copy.pwp", kinds=PAINTINGS, is_new=True)]
    return Form("Save a copy", "Save", fields, submit)


def export(session: Session) -> Form:
    """The resolution and the width follow each other, and the one typed last counts."""
    easel, by_width = session.easel, False
    resolution = Number("dpi", "Dpi", "300", low=0.001)
    across = Number("width", "Width, px", low=1, high=LONGEST_SIDE, whole=True)
    what = "The painting is replayed at this size, not enlarged."
    if easel.timeline.moment is not None:
        what = "This exports the earlier moment that you are looking at."

    def follow(name: str, texts: Texts) -> Texts:
        nonlocal by_width
        by_width = name == "width" or (by_width and name != "dpi")
        if by_width:
            view = view_of(easel.canvas, width=int(across.parse(texts["width"])))
            other = {"dpi": f"{view.dpi:.4g}" if view.dpi < 100 else f"{view.dpi:.0f}"}
        else:
            view = view_of(easel.canvas, resolution.parse(texts["dpi"]))
            other = {"width": str(view.rect.width)}
        return other | {"note": f"{view.rect.width:,} × {view.rect.height:,} pixels. {what}"}

    def submit(path: Path, dpi: float, width: int) -> None:
        job = easel.export(path, width=width) if by_width else easel.export(path, dpi=dpi)
        session.wait_for(job, partial(session.tell, f"Exported {path}"))

    file = File("path", "File", f"{stem_of(session)}.png", kinds=_PICTURES, is_new=True)
    title = "Export a picture" if easel.timeline.moment is None else "Export this earlier moment"
    return Form(title, "Export", [file, resolution, across], submit, what, follow)


def new_layer_field(session: Session, usual: str = "no") -> Switch:
    """It is on if the layer in use would not show the paint."""
    return Switch(
        "new_layer", "On a new layer", usual if session.easel.layers.takes_paint else "yes"
    )


def photo(session: Session) -> Form:
    from pwpaint.photo.styles import MOST_STROKES, STYLES  # Slow to import.

    def follow(_: str, texts: Texts) -> Texts:
        about = STYLES[texts["style"]].description.rstrip(".")
        return {"note": f"{about}. One undo takes the whole photo back."}

    def submit(path: Path, style: str, detail: float, strokes: int | None, new_layer: bool) -> Job:
        paint = producers.photo(path, session.easel.canvas, style, strokes=strokes, detail=detail)
        return session.easel.produce(
            f"Painting {path.name}", paint, path.stem if new_layer else None
        )

    fields = [
        File("path", "Photo", kinds=IMAGES),
        Choice("style", "Style", options=list(STYLES)),
        Share("detail", "Detail", "0.5"),
        Number(
            "strokes", "Most strokes", low=1, high=MOST_STROKES, whole=True, optional=True,
            hint="as many as suit the style",
        ),
        new_layer_field(session),
    ]  # fmt: skip
    return Form("Paint a photo", "Paint", fields, submit, follow=follow, paints=True)


def underlay(session: Session) -> Form:
    def submit(path: Path, opacity: float) -> None:
        scans: list[Scan] = []
        job = Job(f"Reading {path.name}", lambda _: scans.append(read_scan(path)))
        session.wait_for(job, lambda: session.easel.emit(Underlay(scan=scans[0], opacity=opacity)))

    fields = [File("path", "Drawing", kinds=IMAGES), Share("opacity", "Strength", "0.6")]
    note = "It will lie under all the paint, as large as fits the sheet."
    return Form("Underlay a drawing", "Underlay", fields, submit, note, paints=True)


def write(session: Session, corner_mm: tuple[float, float]) -> Form:
    def lettering(
        text: str, size: float, x: float, y: float, font: Path, vertical: bool, **_: object
    ) -> Producer:
        return producers.text(text, (x, y), size, session.easel, fonts=[font], vertical=vertical)

    def submit(**values: Any) -> Job:
        session.remembered["write"] = form.texts
        name = values["text"][:_NAME_LETTERS] if values["new_layer"] else None
        return session.easel.produce("Writing", lettering(**values), name)

    last = session.remembered.get("write", {})
    usual_mm = f"{max(round(session.easel.canvas.height_mm / 7), 1)}"
    place = partial(Number, low=-limits.SHEET_MM, high=limits.SHEET_MM)
    fonts = {name: Path(name) for name in font_names()}
    fields = [
        Paragraph("text", "Text", last.get("text", "")),
        Number("size", "Size, mm", last.get("size", usual_mm), low=SIZES_MM[0], high=SIZES_MM[1]),
        place("x", "Left, mm", f"{corner_mm[0]:z.1f}"),
        place("y", "Top, mm", f"{corner_mm[1]:z.1f}"),
        File("font", "Font", last.get("font", next(iter(fonts))), kinds=_FONTS, offers=fonts),
        Switch("vertical", "In columns", last.get("vertical", "no")),
        new_layer_field(session, last.get("new_layer", "no")),
    ]
    form = Form(
        "Write with the brush in hand", "Write", fields, submit, paints=True, preview=lettering
    )
    return form


def checkpoint(session: Session) -> Form:
    easel = session.easel
    fields = [Field("name", "Name", f"Checkpoint {len(easel.history.checkpoints) + 1}")]
    note = "“Return to checkpoint” brings the painting back to how it is now."
    return Form("Add a checkpoint", "Add", fields, easel.checkpoint, note, paints=True)


def restore(session: Session) -> Form:
    easel = session.easel
    if not easel.history.checkpoints:
        raise InputError("there is no checkpoint yet")
    fields = [Choice("name", "Name", options=list(easel.history.checkpoints)[::-1])]
    return Form("Return to checkpoint", "Return", fields, easel.restore, paints=True)
