"""What pwpaint keeps for itself, for `fuzz.py` to damage: the settings and a painting's snapshot.

Damage to either is passed over in silence, so here that counts as a refusal.
"""

import io
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from unittest import mock

import msgspec
import numpy as np

from pwpaint import InputError, document
from pwpaint.easel import Easel
from pwpaint.easel.actions import ACTIONS
from pwpaint.easel.session import Session
from pwpaint.easel.user_data import Settings, UserData
from pwpaint.picture import opening, snapshot
from pwpaint.terminal.keys import KeyMap

SETTINGS = """\
{"recent": ["a.pwp", "~/b.pwp"], "firmness": 0.5, "smoothing": 0.25, "flips_tilt": [true, false],
"keeps_loaded": false, "terminal_has_window_keys": true, "later": [1, [2, 3], {"a": 4}],
"keys": {"undo": "Ctrl+U F2", "wash": "Shift+D [", "dry": "", "gone": "Esc"}}
"""
_PAINTING = [
    {"type": "canvas", "width_mm": 20, "height_mm": 10},
    {"type": "pigment", "id": "sky", "srgb": "#3f8fd2"},
    {"type": "brush", "preset": "oil", "size_mm": 2},
    {"type": "dip", "pigment": "sky"},
    {"type": "pen", "samples": [[0, 2, 5, 0.8, 0, 0], [90, 8, 6, 0.5, 0, 0]]},
    {"type": "dry"},
    {"type": "stencil", "outlines": [[[1, 1], [19, 1], [5, 9]]]},
    {"type": "fill", "outlines": [[[11, 1], [19, 1], [15, 9]]]},
]


def read_settings(data: bytes, folder: Path) -> None:
    """Whatever they hold, a painting opens, both views get their keys, and a key can be changed."""
    (folder / "settings.json").write_bytes(data)
    user_data = UserData(folder)
    settings, _ = user_data.settings(), user_data.recent()
    session = Session(mock.Mock(Easel), user_data, ACTIONS)
    KeyMap(session.actions.values(), settings.terminal_has_window_keys)
    with mock.patch.object(Easel, "open"), mock.patch("os.fsync"):
        user_data.open(folder / "a.pwp")
        session.rebind("redo", "F3")
    assert user_data.settings().keys["redo"] == "F3"
    if settings == Settings():
        raise InputError("the usual settings are used")


@cache
def snapshot_seeds() -> list[bytes]:
    with (
        tempfile.TemporaryDirectory() as folder,
        mock.patch.object(snapshot, "file_for", return_value=Path(folder, "kept", "snapshot")),
        mock.patch.object(opening, "WORTH_S", -1),
    ):
        Path(folder, "kept").mkdir()
        document.write(Path(folder, "a.pwp"), _PAINTING)
        opening.painting_of(document.read(Path(folder, "a.pwp")))
        return [Path(folder, "kept", "snapshot").read_bytes()]


def read_snapshot(data: bytes, folder: Path) -> None:
    """One that is used must be the one that was saved."""
    if not (content := _content(data, folder)):
        raise InputError("the snapshot is thrown away")
    assert content == _content(snapshot_seeds()[0], folder)


def snapshot_record_seeds() -> list[bytes]:
    """A list of the records alone: `read_snapshot_records` gives them checksums that are right."""
    with tempfile.TemporaryDirectory() as folder:
        take, pixels = _loaded(snapshot_seeds()[0], Path(folder))
    pixels.put(b"tile", np.zeros(snapshot._TILE, np.uint8))
    pixels.put(b"swatch", np.zeros(snapshot._SWATCH, np.uint8))
    return [msgspec.msgpack.encode(list(snapshot._records(snapshot.Snapshot(take, pixels))))]


def read_snapshot_records(data: bytes, folder: Path) -> None:
    """One that is used has every step's coats, and is saved again as it was loaded."""
    try:
        bodies = msgspec.msgpack.decode(data, type=list[msgspec.Raw])
    except (msgspec.MsgspecError, RecursionError):
        bodies = [msgspec.Raw(data)]
    take, pixels = _loaded(_sealed(bodies), folder)
    if not len(take):
        raise InputError("the snapshot is thrown away")
    for position, count in enumerate(take.counts):
        assert sum(len(batch.coats) for batch in take.cut(position).coats.batches()) == count
    again = _loaded(_sealed(snapshot._records(snapshot.Snapshot(take, pixels))), folder).take
    assert again.counts == take.counts and np.array_equal(again.coats.digests, take.coats.digests)


def _sealed(records: Iterable[object]) -> bytes:
    snapshot._write(file := io.BytesIO(), map(msgspec.msgpack.encode, records))
    return file.getvalue()


def _content(data: bytes, folder: Path) -> bytes:
    loaded = _loaded(data, folder)
    is_left = (folder / "snapshot").exists()
    assert is_left == bool(len(loaded.take)), "a damaged snapshot is left in the cache"
    return _sealed(snapshot._records(loaded)) if is_left else b""


def _loaded(data: bytes, folder: Path) -> snapshot.Snapshot:
    (path := folder / "snapshot").write_bytes(data)
    with mock.patch.object(snapshot, "file_for", return_value=path):
        return snapshot.load_snapshot("a.pwp")
