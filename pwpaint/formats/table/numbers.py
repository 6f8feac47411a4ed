"""Cells as numbers, whichever of the point and the comma marks the decimals."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from pwpaint.errors import InputError

_TIDY = str.maketrans({"−": "-", "–": "-", "\u200b": "", "\ufeff": "", "’": "'", "º": "°"})
_EXPONENT = r"(?:[eE][-+]?[0-9]{1,3})?"
_NUMERIC = re.compile(rf"[-+]?[.,]?[0-9]+(?:[.,][0-9]+|[ '][0-9]{{3}})*[.,]?{_EXPONENT} ?%?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?[0-9])(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '][0-9]{{3}})+)"
        rf"(?:[{mark}][0-9]*)?{_EXPONENT}"
    )
    for mark, other in (".,", ",.")
}
_PLAIN = {
    ".": str.maketrans("", "", ", '"),
    ",": str.maketrans(",", ".", ". '"),
}


def tidy(cell: str) -> str:
    """Without padding, a word processor's signs, or a spreadsheet's guards for text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.translate(_TIDY))
    return cell.strip(" \t\"'=\x1a")


def is_numeric(cell: str) -> bool:
    return len(cell) < 64 and _NUMERIC.fullmatch(cell) is not None


def decimal_mark(cells: Iterable[tuple[int, str]]) -> str:
    """The mark of a whole table, from cells with their lines. `1,234` alone does not tell."""
    doubtful = None
    for line, cell in _with_marks(cells):
        if grouped := _GROUPED.fullmatch(cell):
            doubtful = doubtful or (grouped[1] == "," and (line, cell))
            continue
        last = max(".,", key=cell.rfind)
        return last if cell.count(last) == 1 else ".,".replace(last, "")
    if doubtful:
        raise InputError(
            f"line {doubtful[0]}: the comma in {doubtful[1]!r} may mark decimals or thousands; "
            "save the table with decimal points and without thousands separators"
        )
    return "."


def doubtful_point(column: list[str]) -> int | None:
    """The row of a `1.020` that may follow `990`, as a German spreadsheet writes thousands."""
    marked = [row for row, cell in enumerate(column) if "." in cell]
    if not marked or not all(_GROUPED.fullmatch(column[row]) for row in marked):
        return None
    whole = [int(cell) for cell in column if re.fullmatch("[0-9]{3}", cell)]
    least = min(marked, key=lambda row: abs(float(column[row])))
    return least if 10 * abs(float(column[least])) < max(whole, default=0) else None


def _with_marks(cells: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    return ((n, cell) for n, cell in cells if ("." in cell or "," in cell) and is_numeric(cell))


def number(cell: str, mark: str) -> float | None:
    """None if the cell is not a number. A percentage is a share of 1."""
    if cell.endswith("%"):
        cell, divisor = cell[:-1].rstrip(), 100
    else:
        divisor = 1
    if len(cell) >= 64 or not _NUMBER[mark].fullmatch(cell):
        return None
    value = float(cell.translate(_PLAIN[mark])) / divisor
    return value if abs(value) < 1e30 else None
