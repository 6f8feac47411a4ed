"""A measured spectrum from a text table, as instruments and spreadsheets save it.

The table is two columns, wavelength in nm and reflectance, or the same as two rows. Titles,
headings and notes may stand around it.
"""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from pwpaint.errors import InputError
from pwpaint.events import Spectrum
from pwpaint.materials import checks

SUFFIXES = (".csv", ".tsv", ".txt")

_MOST_BYTES = 2**20
_USEFUL_NM = (340, 830)
_LEAST_NM = 170
"""Above any reflectance in percent, and below any instrument's first wavelength."""
_MOST_READINGS = 4096
_HIGHEST_SHARE = 1.5
_NUMBER = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*(?:nm|%)?", re.IGNORECASE)
_PERCENT = re.compile(r"(?<![\d\s])\s*%|^%|percent", re.IGNORECASE)
"""As a unit in a heading, and not as in '50% tint'."""


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_spectrum(path: Path) -> Spectrum:
    """Reflectance is in percent if it has a % sign or its heading has, or if it goes above 1.5."""
    try:
        return _spectrum(_decode(path))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _decode(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read: {getattr(error, 'strerror', error)}") from error
    if len(data) > _MOST_BYTES:
        raise InputError("it is too large for a table of one spectrum")
    encoding = "utf-8-sig"
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    # Only the numbers are read, so a heading in some legacy code page may come out wrong.
    return unicodedata.normalize("NFKC", data.decode(encoding, "replace")).replace("−", "-")


def _spectrum(text: str) -> Spectrum:
    rows = [_Row(number, _cells(line)) for number, line in enumerate(text.splitlines(), 1)]
    rows = [row for row in rows if row.cells and not row.cells[0].startswith("#")]
    table = _two_rows(rows) or _two_columns(rows)
    pairs = [_reading(row) for row in table]
    if all(first < _LEAST_NM <= second for first, second in pairs):
        pairs = [(second, first) for first, second in pairs]
    readings: dict[float, float] = {}
    for row, (nm, value) in zip(table, pairs, strict=True):
        if readings.setdefault(nm, value) != value:
            raise InputError(f"line {row.line}: there are two readings at {nm:g} nm")
    wavelengths = sorted(nm for nm in readings if _USEFUL_NM[0] <= nm <= _USEFUL_NM[1])
    if not wavelengths:
        raise InputError("there is no reading in visible light; wavelengths must be in nm")
    if len(wavelengths) > _MOST_READINGS:
        raise InputError(f"there are more than {_MOST_READINGS} readings")
    heading = [row for row in rows if row.line < table[0].line and len(row.cells) > 1][-1:]
    marked = any("%" in cell for row in table for cell in row.cells[:2]) or any(
        _PERCENT.search(cell) for row in heading for cell in row.cells
    )
    scale = 100 if marked or max(readings[nm] for nm in wavelengths) > _HIGHEST_SHARE else 1
    shares = [readings[nm] / scale for nm in wavelengths]
    checks.spectrum(wavelengths, shares)
    return Spectrum(nm=tuple(wavelengths), reflectance=tuple(shares))


def _cells(line: str) -> list[str]:
    """A comma is a decimal sign where something else parts the cells, or inside quotes."""
    line = line.strip()
    if separator := next((mark for mark in ";\t|" if mark in line), None):
        cells = line.split(separator)
    elif "," not in line or re.fullmatch(r"\d+(,\d+)? +[-+\d]\S*", line):
        cells = re.split(r" +(?!%|nm\b)", line)
    else:
        cells = re.findall(r'\s*"[^"]*"|[^,]+', line)
    return [cell for raw in cells if (cell := raw.strip().strip("\"'").strip())]


def _number(cell: str) -> float | None:
    match = _NUMBER.fullmatch(cell)
    return float(match[1].replace(",", ".")) if match else None


def _two_columns(rows: list[_Row]) -> list[_Row]:
    """From the first to the last row that opens with a wavelength, headings said again left out."""
    places = [index for index, row in enumerate(rows) if _opens_reading(row)]
    if not places:
        raise InputError("it holds no table of wavelengths in nm and reflectances")
    above = [row.cells for row in rows[: places[0]]]
    return [row for row in rows[places[0] : places[-1] + 1] if row.cells not in above]


def _opens_reading(row: _Row) -> bool:
    """A title or a note may open with a number too, but more words follow it."""
    words = sum(_number(cell) is None for cell in row.cells)
    return _number(row.cells[0]) is not None and words < 2


def _two_rows(rows: list[_Row]) -> list[_Row]:
    """A row of wavelengths over a row of readings, turned into columns. Otherwise nothing."""
    numbers = [
        _Row(row.line, [cell for cell in row.cells if _number(cell) is not None]) for row in rows
    ]
    long = [row for row in numbers if len(row.cells) > 7]
    if not long or any((_number(cell) or 0) < _LEAST_NM for cell in long[0].cells):
        return []
    if len(long) != 2:
        raise InputError(f"line {long[0].line}: expected one row of readings under the wavelengths")
    (_, nm), (line, values) = long
    if len(nm) != len(values):
        raise InputError(f"line {line}: {len(values)} readings for {len(nm)} wavelengths")
    return [_Row(line, list(pair)) for pair in zip(nm, values, strict=True)]


def _reading(row: _Row) -> tuple[float, float]:
    numbers = [_number(cell) for cell in row.cells]
    while len(numbers) > 2 and numbers[-1] is None:  # a remark beside the reading
        numbers.pop()
    match numbers:
        case [float(nm), float(value)]:
            return nm, value
    found = ", ".join(row.cells)
    raise InputError(f"line {row.line}: expected a wavelength and a reflectance, not {found!r:.60}")
