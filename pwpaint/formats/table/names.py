"""What a column's name means: `t_ms`, `X (cm)`, `tiltX`, `Pressure [0-1023]`."""

import re
from typing import NamedTuple

from pwpaint.errors import InputError
from pwpaint.formats.units import ANGLES_DEGREES, LENGTHS_MM, TIMES_MS, standard_unit

_COUNTED = ("id", "no", "nr", "num", "number", "index", "idx")
_PLACED = ("pos", "position", "coord", "coordinate", "location", "pen", "pk")
_IN_A_BROWSER = ("client", "page", "offset", "screen")


def _axis(name: str) -> str:
    before = (word + name for word in (*_PLACED, *_IN_A_BROWSER))
    return " ".join([name, *before, *(name + word for word in (*_PLACED, "座標"))])


ROLES = {
    "stroke": "stroke trace strich trait trazo traço tratto ストローク "
    + " ".join(noun + word for noun in ("stroke", "trace", "path") for word in _COUNTED),
    "down": "down pendown isdown contact touch touching button buttons buttonstatus penstatus "
    "penstate onsurface",
    "phase": "phase action event eventtype type state",
    "lift": "lift eos endofstroke strokeend penup",
    "t": "t time timestamp elapsed elapsedtime pktime zeit temps tiempo tempo 時間 時刻",
    "x": _axis("x"),
    "y": _axis("y"),
    "pressure": "pressure p f force press penpressure normalpressure pknormalpressure "
    "druck pression presión pressão pressione 筆圧",
    "tilt_x": "tiltx xtilt otx",
    "tilt_y": "tilty ytilt oty",
    "altitude": "altitude altitudeangle alt elevation",
    "azimuth": "azimuth azimuthangle az",
}
_STATES = ("stroke", "down", "phase", "lift")
_ROLE_OF = {spelling: role for role, text in ROLES.items() for spelling in text.split()}
SCALES = {"t": TIMES_MS, "x": LENGTHS_MM, "y": LENGTHS_MM} | dict.fromkeys(
    ("tilt_x", "tilt_y", "altitude", "azimuth"), ANGLES_DEGREES
)


class Name(NamedTuple):
    role: str
    unit: str
    """Empty if none is named. For pressure it is the full scale, in digits."""
    text: str

    @property
    def is_clear(self) -> bool:
        if self.role == "pressure" and re.fullmatch("[1-9][0-9]{0,8}", self.unit):
            return True
        return not self.unit or self.unit in SCALES.get(self.role, ())


def name_of(text: str) -> Name | None:
    """The role that a name begins with, and the rest of it as its unit."""
    plain = re.sub("(?<=[a-z])(?=[A-Z])", " ", text[:80]).casefold().lstrip("#% ")
    words = re.findall(r"[^\W\d_]+|\d+|[°%]", plain)
    for count in range(len(words), 0, -1):
        if role := _ROLE_OF.get("".join(words[:count])):
            rest = words[count:]
            unit = "".join(rest[1:] if len(rest) > 1 and rest[0] in ("0", "in") else rest)
            return Name(role, standard_unit(unit), text.strip())
    return None


def is_unit(text: str) -> bool:
    """Whether a cell under a name is a unit, or stands for none, as `-` does."""
    roles = ("t", "x", "azimuth", "pressure")
    return any((name := name_of(f"{role} ({text})")) and name.is_clear for role in roles)


def names_x_and_y(cells: list[str]) -> bool:
    return {"x", "y"} <= {name.role for name in map(name_of, cells) if name}


def roles_of(cells: list[str]) -> dict[str, tuple[int, Name]]:
    """For each role, its column. `x_speed` beside `x` is passed over; alone, it is refused."""
    found: dict[str, tuple[int, Name]] = {}
    names = [(index, name) for index, name in enumerate(map(name_of, cells)) if name]
    for index, name in sorted(names, key=lambda pair: not pair[1].is_clear):
        if name.role == "phase" and name.role in found:  # such common words may mean anything
            continue
        if name.is_clear and name.role in found:
            raise InputError(
                f"{found[name.role][1].text!r} and {name.text!r} both name {name.role}; "
                "choose with --columns"
            )
        if name.is_clear:
            found[name.role] = index, name
        elif name.role not in found and name.role not in _STATES:
            units = ", ".join(SCALES.get(name.role, ["%", "a full scale such as 1023"]))
            raise InputError(
                f"the column {name.text!r:.40} has the unknown unit {name.unit!r}; "
                f"the units of {name.role} are {units}. Name the columns with --columns"
            )
    for pair in ({"x", "y"}, {"tilt_x", "tilt_y"}, {"altitude", "azimuth"}):
        if (missing := pair - found.keys()) and (missing != pair or "x" in pair):
            raise InputError(f"no column is named {' or '.join(sorted(missing))}")
    return found
