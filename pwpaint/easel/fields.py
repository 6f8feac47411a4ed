"""What a form is: fields whose texts a view shows and edits, and what is done with their values."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path

from pwpaint.easel.production import Producer
from pwpaint.errors import InputError, PwpaintError

Kinds = Mapping[str, Sequence[str]]
"""Suffixes by the name of their kind of file. The first is added to a new name that has none."""
Texts = Mapping[str, str]


@dataclass(frozen=True)
class Field:
    """A line of text. `name` is the keyword that gets its value: None, if it is left blank."""

    name: str
    label: str
    text: str = ""
    _: KW_ONLY
    hint: str = ""
    optional: bool = False

    def value_of(self, text: str) -> object:
        if text.strip():
            return self.parse(text.strip())
        if not self.optional:
            raise InputError(f"{self.label} cannot be blank")
        return None

    def parse(self, text: str) -> object:
        return text


class Paragraph(Field):
    """Text of several lines, whose spaces count."""

    def value_of(self, text: str) -> object:
        return super().value_of(text) and text


@dataclass(frozen=True, kw_only=True)
class Number(Field):
    low: float = 0.0
    high: float = math.inf
    whole: bool = False

    def parse(self, text: str) -> float:
        """A comma parts the thousands of a whole number, and the decimals of any other."""
        try:
            number = float(text.replace(",", "" if self.whole else ".").replace("−", "-"))
        except ValueError:
            number = math.nan
        if self.low <= number <= self.high and math.isfinite(number):
            if not self.whole:
                return number
            if number.is_integer():
                return int(number)
        upper = "up" if math.isinf(self.high) else f"to {self.high:,.10g}"
        kind = "whole number" if self.whole else "number"
        raise InputError(
            f"{self.label} is {text!r}; it must be a {kind} from {self.low:,.10g} {upper}"
        )


@dataclass(frozen=True, kw_only=True)
class Share(Number):
    """From 0 to 1. The window draws a slider."""

    high: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Choice(Field):
    options: Sequence[str]

    def __post_init__(self) -> None:
        if self.text not in self.options:
            object.__setattr__(self, "text", self.options[0])

    def value_of(self, text: str) -> object:
        return text


@dataclass(frozen=True, kw_only=True)
class Switch(Choice):
    """Its text is "no" or "yes", and its value a bool."""

    options: Sequence[str] = ("no", "yes")

    def value_of(self, text: str) -> object:
        return text == "yes"


@dataclass(frozen=True, kw_only=True)
class File(Field):
    """A Path to read, or with `is_new` to write. A view asks before it replaces a file."""

    kinds: Kinds
    is_new: bool = False
    offers: Mapping[str, Path] = field(default_factory=dict)
    """What may be chosen by name in place of a file."""

    def parse(self, text: str) -> Path:
        if text in self.offers:
            return self.offers[text]
        # Those of Path raise on a user who does not exist, and on a long name.
        path = Path(os.path.expanduser(text))  # noqa: PTH111
        if not self.is_new and not os.path.lexists(path):
            raise InputError(f"{path}: no such file")
        return path


@dataclass
class Form:
    """`submit` gets the values by name. It returns as an action does, or raises PwpaintError.

    `follow` gets the name of a field that was edited and all the texts. It returns the texts that
    change with it, among which "note" stands for the note.
    """

    title: str
    verb: str
    fields: Sequence[Field]
    submit: Callable[..., object]
    note: str = ""
    follow: Callable[[str, Texts], Texts] = lambda name, texts: {}
    paints: bool = False
    """Whether it changes the painting, and so is refused before it is filled in if it cannot."""
    preview: Callable[..., Producer] | None = None
    """Gets the values, as `submit` does, and gives what would be painted. The window shows it."""

    def __post_init__(self) -> None:
        self.texts = {one.name: one.text for one in self.fields}
        self._follow(self.fields[0].name)

    def edit(self, texts: Texts) -> None:
        """Take what the view shows, which should then show `texts` and `note`."""
        edited = {name: text for name, text in texts.items() if text != self.texts[name]}
        self.texts |= edited
        for name in edited:
            self._follow(name)

    def values(self) -> dict[str, object]:
        return {one.name: one.value_of(self.texts[one.name]) for one in self.fields}

    def _follow(self, name: str) -> None:
        with suppress(PwpaintError):  # It may be half typed. If not, `values` says what is wrong.
            changes = dict(self.follow(name, self.texts))
            self.note = changes.pop("note", self.note)
            self.texts |= changes
