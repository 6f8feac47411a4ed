"""Photos and text as producers for `Easel.produce`."""

from collections.abc import Iterator, Sequence

from pwpaint.easel.easel import Easel
from pwpaint.easel.production import Producer
from pwpaint.errors import InputError
from pwpaint.events import Canvas, Event
from pwpaint.files import PathLike
from pwpaint.progress import Progress, counted

_LONGEST_PHOTO = 4096
_SHORTEST_LINE = 3
"""In ems. With less room than this, breaking every word would be worse than running over."""


def photo(
    path: PathLike,
    canvas: Canvas,
    style: str = "oil",
    *,
    strokes: int | None = None,
    detail: float = 0.5,
) -> Producer:
    """Paints a photo as large as fits the sheet, over what is there, which is dried first."""

    def produce(progress: Progress) -> Iterator[Event]:
        from pwpaint.formats.images import read_image
        from pwpaint.photo.styles import paint_photo

        pixels = read_image(path, _LONGEST_PHOTO)
        return paint_photo(
            pixels, canvas, style, strokes=strokes, detail=detail, progress=progress, one_step=True
        )

    return produce


def text(
    words: str,
    corner_mm: tuple[float, float],
    size_mm: float,
    easel: Easel,
    *,
    fonts: Sequence[PathLike] = (),
    vertical: bool = False,
) -> Producer:
    """Writes with the kind of brush and the paint in hand, from the text's top left corner.

    Lines wrap before the sheet's edge.
    """
    kit, canvas = easel.kit, easel.canvas
    room_mm = canvas.height_mm - corner_mm[1] if vertical else canvas.width_mm - corner_mm[0]
    brush, paint, concentration = kit.brush, kit.paint, kit.concentration
    if paint is None:
        raise InputError("the brush is clean; dip it in a paint first")

    def produce(progress: Progress) -> Iterator[Event]:
        from pwpaint.fonts import text_events

        events = text_events(
            words, *corner_mm, size_mm, brush=brush, pigment=paint.id,
            concentration=concentration, fonts=fonts, vertical=vertical,
            wrap_mm=max(room_mm - size_mm / 4, _SHORTEST_LINE * size_mm),
        )  # fmt: skip
        yield paint
        yield from counted(events, progress)

    return produce
