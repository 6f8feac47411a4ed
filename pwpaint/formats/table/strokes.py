"""Divides a table's rows into strokes."""

import numpy as np
from numpy.typing import NDArray

from pwpaint.colour.spaces import Floats
from pwpaint.formats.drawing import Drawing, Notes, Trace, touches
from pwpaint.formats.table.cells import Table, split_table
from pwpaint.formats.table.channels import Channels
from pwpaint.formats.text import decode

_GAP_MS = 150.0
_GAP_STEPS = 5


def read_table(data: bytes, columns: str | None = None, dpi: float | None = None) -> Drawing:
    drawing = Drawing()
    # Numbers are the same in every code page, so a wrong guess can only garble a title.
    table = split_table(decode(data, fallback="cp1252"), columns, drawing.notes)
    channels = Channels(table, drawing.notes)
    points, t_ms, pressure = channels.points_mm(dpi), channels.t_ms(), channels.pressure()
    tilt, down = channels.tilt_degrees(), channels.down()
    begins = channels.strokes()
    if begins is None and down is None and pressure is not None and not pressure.all():
        down = pressure > 0
    if begins is None:
        begins = _unmarked(table, t_ms, drawing.notes) if down is None else np.zeros_like(down)
    if down is None:
        down = np.ones_like(begins)
    if t_ms is not None:
        backwards = np.diff(t_ms, prepend=t_ms[0]) < 0
        within = down & np.roll(down, 1) & ~begins
        channels.refuse("t", backwards & within, "time runs backwards within a stroke")
    whole = Trace("", points, t_ms, pressure, tilt)
    for rows in touches(down, begins):
        drawing.items.append(whole.part(rows, f"the stroke from line {table.lines[rows.start]}"))
    return drawing


def _unmarked(table: Table, t_ms: Floats | None, notes: Notes) -> NDArray[np.bool_]:
    """With nothing to say when the pen is up, blank rows divide strokes, or else gaps in time."""
    begins, sign = np.array(table.after_blank), "blank row"
    if begins[1:].all():  # double spacing
        begins[:] = False
    if not begins.any() and t_ms is not None and len(t_ms) > 1:
        steps, sign = np.diff(t_ms), "gap in time"
        begins[1:] = (steps < 0) | (steps > max(_GAP_MS, _GAP_STEPS * np.median(steps)))
    if begins.any():
        notes.add(f"there is no stroke column, so each {sign} began a new stroke")
    return begins
