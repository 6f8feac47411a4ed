"""The elements of an SVG file, read as data: no entity is expanded and no other file is opened."""

import math
from typing import NamedTuple
from xml.parsers import expat

import numpy as np

from pwpaint.errors import InputError
from pwpaint.fonts import paths, pwf
from pwpaint.fonts.paths import Line

_ELEMENTS = 200_000
_PATH_LENGTH = 50_000


class Element(NamedTuple):
    name: str
    """Without its prefix. Namespaces are not resolved, as KanjiVG spells its own in two ways."""
    attributes: dict[str, str]
    text: list[str]
    """The text inside it, for `metadata` only."""
    place: str

    def number(self, name: str, default: float) -> float:
        try:
            value = float(self.attributes.get(name, default))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise InputError(f"{self.place}: {name} is {self.attributes[name]!r:.40}, not a number")
        return value

    def lines(self, scale: float, shift: complex = 0) -> list[Line]:
        """The subpaths of its `d`, in ems."""
        data = self.attributes.get("d", "")
        try:
            if len(data) > _PATH_LENGTH:
                raise ValueError(f"the path data is longer than {_PATH_LENGTH:,} characters")
            with np.errstate(all="ignore"):
                lines = [line * scale + shift for line in paths.from_svg(data)]
        except ValueError as error:
            raise InputError(f"{self.place}: {error}") from None
        pwf.check_lines(lines, self.place)
        return lines


def elements(data: bytes, source: str) -> list[Element]:
    parser = expat.ParserCreate()
    parser.specified_attributes = True  # A default in the DTD would be copied to every element.
    found: list[Element] = []
    notes: list[list[str]] = []

    def place() -> str:
        return f"{source}, line {parser.CurrentLineNumber}"

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(found) >= _ELEMENTS:
            raise InputError(f"{place()}: there are more than {_ELEMENTS:,} elements")
        found.append(Element(name.rpartition(":")[2], attributes, [], place()))
        if found[-1].name == "metadata":
            notes.append(found[-1].text)

    def end(name: str) -> None:
        if name.rpartition(":")[2] == "metadata":
            notes.pop()

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(f"{place()}: entities, such as {name!r:.40}, are not read")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: notes[-1].append(text) if notes else None
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"{source}, line {error.lineno}: it is not valid XML: {cause}") from None
    except InputError:
        raise
    except (LookupError, ValueError) as error:
        raise InputError(f"{source}: its encoding cannot be read: {error}") from None
    return found
