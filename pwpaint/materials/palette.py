"""The default palette, and colours as people type them."""

import difflib
import re
from pathlib import Path

from msgspec.structs import replace
from PIL import ImageColor

from pwpaint.errors import InputError
from pwpaint.events import Pigment
from pwpaint.materials.spectrum_files import SUFFIXES, read_spectrum

PALETTE = {
    name: Pigment(id=name, srgb=srgb)
    for name, srgb in {
        "titanium white": "#fbfbf8",
        "lemon yellow": "#f7ea2e",
        "cadmium yellow": "#fcd200",
        "cadmium orange": "#f57c14",
        "cadmium red": "#dc2a1e",
        "crimson": "#c0143c",
        "quinacridone magenta": "#b0206e",
        "dioxazine violet": "#44207a",
        "ultramarine": "#2030a0",
        "phthalo blue": "#004a85",
        "cerulean blue": "#2a86c4",
        "viridian": "#0c7560",
        "sap green": "#4c7a22",
        "yellow ochre": "#c8952e",
        "burnt sienna": "#8c3f1e",
        "burnt umber": "#4a2f20",
        "payne's grey": "#2c3644",
        "ivory black": "#151518",
    }.items()
}
"""In the order of a painter's palette: white, round the hues, the earths, the darks."""

_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+))"
_TRIPLE = re.compile(
    rf"(lab|rgb)\s*[(:=\s]\s*{_NUMBER}[,\s]+{_NUMBER}[,\s]+{_NUMBER}\s*\)?", re.IGNORECASE
)
_HEX = re.compile("#?((?:[0-9a-f]{3}){1,2})", re.IGNORECASE)
_ID_LETTERS = 200


def parse_colour(text: str, id: str | None = None) -> Pigment:
    """A pigment event for a colour as it is typed. Its id is `id`, or else the text.

    That is a paint of the palette, a CSS colour name, hex with or without '#', 'rgb(252, 210, 0)',
    'lab(45, 5, -45)', or the path of a table that holds a measured spectrum.
    """
    text = text.strip()
    if text.lower().endswith(SUFFIXES):
        path = Path(text)
        return Pigment(id=id or path.stem[:_ID_LETTERS], spectrum=read_spectrum(path))
    id = id or text[:_ID_LETTERS]
    if digits := _HEX.fullmatch(text):
        return Pigment(id=id, srgb=f"#{digits[1].lower()}")
    if triple := _TRIPLE.fullmatch(text):
        return _from_triple(triple, id)
    return replace(_from_name(text), id=id)


def _from_triple(triple: re.Match[str], id: str) -> Pigment:
    first, second, third = numbers = [float(number) for number in triple.groups()[1:]]
    if triple[1].lower() == "lab":
        if not 0 <= first <= 100 or max(abs(second), abs(third)) > 300:
            raise InputError(f"{triple[0]!r}: L* runs from 0 to 100, a* and b* from -300 to 300")
        return Pigment(id=id, lab=(first, second, third))
    if not all(number.is_integer() and 0 <= number <= 255 for number in numbers):
        raise InputError(f"{triple[0]!r}: red, green and blue are whole numbers from 0 to 255")
    return Pigment(id=id, srgb=f"#{bytes(map(int, numbers)).hex()}")


def _from_name(text: str) -> Pigment:
    names = {_plain(name): name for name in [*ImageColor.colormap, *PALETTE]}
    name = names.get(_plain(text))
    if name is None:
        near = difflib.get_close_matches(_plain(text[:_ID_LETTERS]), names, n=1, cutoff=0.7)
        hint = f"did you mean {names[near[0]]!r}?" if near else _SPELLINGS
        raise InputError(f"unknown colour {text[:60]!r}; {hint}")
    return PALETTE.get(name) or Pigment(id=name, srgb=f"#{bytes(ImageColor.getrgb(name)).hex()}")


_SPELLINGS = "give a name such as 'burnt sienna', '#fcd200', 'lab(45, 5, -45)' or a spectrum's .csv"


def _plain(name: str) -> str:
    return re.sub(r"[-\s_'’]", "", name.lower()).replace("gray", "grey")
