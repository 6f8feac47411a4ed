"""What a hand would have done where a file does not say: brush size, pressure and pace."""

import numpy as np

from pwpaint.colour.spaces import Floats
from pwpaint.formats.drawing import Trace, travel_mm

_DOT_MM = 2.0
_END_PRESSURE = 0.45
_TAPER_WIDTHS = 2.5
_SPEED_MM_S = 100.0
_TAP_MS = 40.0


def writing_size_mm(traces: list[Trace]) -> float:
    """A brush that swells well, and still leaves the counters of letters open.

    It goes by the typical stroke and by the one that the typical millimetre of ink belongs to, so
    that neither many small dashes nor a few long rules decide it alone.
    """
    extents = np.array([np.hypot(*np.ptp(trace.points_mm, axis=0)) for trace in traces])
    extents = np.sort(extents[extents > 0.2])
    if not len(extents):
        return _DOT_MM
    by_ink = extents[extents.cumsum().searchsorted(extents.sum() / 2)]
    typical_mm = np.sqrt(np.median(extents) * by_ink)
    return float(f"{np.clip(0.3 * typical_mm**0.65, 0.2, 12):.2g}")


def samples_of(trace: Trace, size_mm: float) -> Floats:
    """Rows for `events.Samples`, timed from the trace's start."""
    rows = np.zeros((len(trace.points_mm), 6))
    rows[:, 1:3] = trace.points_mm
    travel = travel_mm(trace.points_mm)
    if trace.t_ms is None:
        rows[:, 0] = 1000 * travel / _SPEED_MM_S + np.linspace(0, _TAP_MS, len(rows))
    else:
        rows[:, 0] = trace.t_ms - (trace.t_ms[0] if trace.start_ms is None else 0)
    if trace.tilt_degrees is not None:
        rows[:, 4:] = trace.tilt_degrees
    if trace.pressure is not None:
        rows[:, 3] = trace.pressure
        return rows
    return _pressed(rows, travel, size_mm)


def _pressed(rows: Floats, travel: Floats, size_mm: float) -> Floats:
    """Full pressure, so that a width is kept, easing in and out unless it is a dot or a loop."""
    length_mm = travel[-1]
    rows[:, 3] = 1.0
    if length_mm <= size_mm or np.allclose(rows[0, 1:3], rows[-1, 1:3], rtol=0, atol=1e-3):
        return rows
    taper_mm = min(_TAPER_WIDTHS * size_mm, length_mm / 3)
    # Where samples are far apart, the taper would run on to the next one, or all the way.
    for at_mm in (taper_mm, length_mm - taper_mm):
        index = int(np.searchsorted(travel, at_mm))
        if (gap_mm := travel[index] - travel[index - 1]) > 2 * taper_mm:
            share = (at_mm - travel[index - 1]) / gap_mm
            between = rows[index - 1] + (rows[index] - rows[index - 1]) * share
            rows, travel = np.insert(rows, index, between, axis=0), np.insert(travel, index, at_mm)
    landed = np.clip(np.minimum(travel, length_mm - travel) / taper_mm, 0, 1)
    rows[:, 3] = 1 - (1 - _END_PRESSURE) * (1 - landed) ** 2
    return rows
