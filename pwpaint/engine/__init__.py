"""Pure simulation, with no I/O and no clock. Other packages use only the names below.

`simulate` plays events in millimetres and writes marks. `rasterise` turns marks into pixels, any
patch by itself. Both are built on `maths`, whose results are the same on every CPU.
"""

from pwpaint.engine.batches import extents, is_whole, reach_boxes, repacked, without_pointers
from pwpaint.engine.marks import (
    BANDS,
    ERASE,
    NO_COATS,
    SPRAY,
    Box,
    CoatBatch,
    Floats32,
    Record,
    Records,
    bytes_of,
)
from pwpaint.engine.maths.compile import compiling, inline, kernel, routine
from pwpaint.engine.maths.kernel_cache import cache_is_writable
from pwpaint.engine.maths.lanes import WIDTH, Lanes, floats, lane, lane_numbers, splat, where
from pwpaint.engine.maths.memory import load, store
from pwpaint.engine.rasterise import (
    ALONE,
    Film,
    Light,
    Patch,
    Pile,
    Rect,
    Setting,
    Sheet,
    UnlitImage,
    Veil,
)
from pwpaint.engine.rasterise.shields import NO_SHIELD, Shield
from pwpaint.engine.simulate.brush import Load
from pwpaint.engine.simulate.flowing import Provisional
from pwpaint.engine.simulate.savepoints import Savepoint, same_state
from pwpaint.engine.simulate.simulator import Simulator, work_of
from pwpaint.engine.tips import Hulls, footprint, hulls, shape_of, stretch_boxes, width_share

__all__ = [
    "ALONE",
    "BANDS",
    "ERASE",
    "NO_COATS",
    "NO_SHIELD",
    "SPRAY",
    "WIDTH",
    "Box",
    "CoatBatch",
    "Film",
    "Floats32",
    "Hulls",
    "Lanes",
    "Light",
    "Load",
    "Patch",
    "Pile",
    "Provisional",
    "Record",
    "Records",
    "Rect",
    "Savepoint",
    "Setting",
    "Sheet",
    "Shield",
    "Simulator",
    "UnlitImage",
    "Veil",
    "bytes_of",
    "cache_is_writable",
    "compiling",
    "extents",
    "floats",
    "footprint",
    "hulls",
    "inline",
    "is_whole",
    "kernel",
    "lane",
    "lane_numbers",
    "load",
    "reach_boxes",
    "repacked",
    "routine",
    "same_state",
    "shape_of",
    "splat",
    "store",
    "stretch_boxes",
    "where",
    "width_share",
    "without_pointers",
    "work_of",
]
