"""Documents stored by released versions. Never change a file or a hash here: add new ones."""

import hashlib
import json
from pathlib import Path

import pytest

import pwpaint
from pwpaint import document
from pwpaint.events import codec
from pwpaint.materials.brushes import BRUSHES

FOLDER = Path(__file__).parent
PINNED = json.loads((FOLDER / "documents.json").read_text("utf-8"))


@pytest.mark.parametrize(
    ("name", "view"), [(name, view) for name, views in PINNED.items() for view in views]
)
def test_an_old_painting_keeps_its_look(name, view):
    pixels = pwpaint.render(FOLDER / name, **view["options"])
    assert hashlib.sha256(pixels.tobytes()).hexdigest() == view["sha256"]


def test_the_old_paintings_hold_every_event_and_medium():
    events = [event for name in PINNED for event in document.read(FOLDER / name).events]
    assert {codec.type_name(event) for event in events} == set(codec.EVENT_TYPES)
    assert {getattr(event, "preset", "round") for event in events} == set(BRUSHES)


@pytest.mark.parametrize("name", PINNED)
def test_an_old_painting_can_be_painted_on(tmp_path, name):
    (tmp_path / name).write_bytes((FOLDER / name).read_bytes())
    with pwpaint.open(tmp_path / name) as opened:
        opened.emit({"type": "wash"})
    assert document.read(tmp_path / name).events[:-1] == document.read(FOLDER / name).events
