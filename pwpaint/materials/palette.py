"""The default palette, and colours as people type them."""

from msgspec.structs import replace

from pwpaint.colour import spaces
from pwpaint.events import Pigment

PALETTE = {
    name: Pigment(id=name, srgb=srgb)
    for name, srgb in {
        "titanium white": "#fbfbf8",
        "cadmium yellow": "#fcd200",
        "crimson": "#c0143c",
        "ultramarine": "#2030a0",
        "ivory black": "#151518",
    }.items()
}


def parse_colour(text: str, id: str | None = None) -> Pigment:
    """A pigment event from a paint's name or '#rrggbb'. Its id is `id`, or else the text."""
    if text not in PALETTE:
        spaces.hex_to_srgb(text)
    return replace(PALETTE.get(text) or Pigment(id=text, srgb=text), id=id or text)
