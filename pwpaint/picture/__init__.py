"""The one owner of marks and tiles. Other packages use only the names below.

A `Playhead` keeps the `Painting` of a document at any moment. `expose` paints any area of one, and
a `LivePicture` keeps a view of one up to date in bounded memory. A `Snapshot` keeps both on disk.
"""

from pwpaint.picture.areas import expose
from pwpaint.picture.coat_store import CoatStore
from pwpaint.picture.impatient_playhead import ImpatientPlayhead
from pwpaint.picture.live_picture import LivePicture
from pwpaint.picture.machine import code_digest, memory_bytes, thread_count
from pwpaint.picture.miniatures import Miniatures
from pwpaint.picture.opening import painting_of
from pwpaint.picture.painting import OpenStroke, OpenWater, Painting, simulate
from pwpaint.picture.pixel_cache import PixelCache
from pwpaint.picture.playhead import Playhead
from pwpaint.picture.snapshot import WORTH_S, Snapshot, load_snapshot, save_snapshot
from pwpaint.picture.spool import Spool
from pwpaint.picture.view import DEFAULT_DPI, LONGEST_SIDE, View, view_of
from pwpaint.picture.warmup import warm_up, warm_up_water

__all__ = [
    "DEFAULT_DPI",
    "LONGEST_SIDE",
    "WORTH_S",
    "CoatStore",
    "ImpatientPlayhead",
    "LivePicture",
    "Miniatures",
    "OpenStroke",
    "OpenWater",
    "Painting",
    "PixelCache",
    "Playhead",
    "Snapshot",
    "Spool",
    "View",
    "code_digest",
    "expose",
    "load_snapshot",
    "memory_bytes",
    "painting_of",
    "save_snapshot",
    "simulate",
    "thread_count",
    "view_of",
    "warm_up",
    "warm_up_water",
]
