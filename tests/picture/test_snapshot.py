import shutil
from pathlib import Path

import numpy as np
import pytest
from msgspec.structs import replace

import pwpaint
from pwpaint import document
from pwpaint.easel import Easel, Viewport
from pwpaint.engine import NO_COATS, Patch, Simulator
from pwpaint.events import Pen
from pwpaint.picture import opening, snapshot
from tests.easel.strokes import assert_is_its_replay, draw, shown
from tests.painting import brush, every_medium, line, picture

EVENTS = every_medium()
PINNED = Path(__file__).parents[1] / "compatibility"


@pytest.fixture
def path(tmp_path, monkeypatch):
    """A document that has been open in a window."""
    monkeypatch.setattr(opening, "WORTH_S", 0)
    monkeypatch.setattr("pwpaint.easel.easel.WORTH_S", 0)
    document.write(tmp_path / "a.pwp", EVENTS)
    with opened(tmp_path / "a.pwp") as easel:
        easel.settle()
    return tmp_path / "a.pwp"


@pytest.fixture
def strokes_played(monkeypatch):
    played, play = [], Simulator.play

    def counting(simulator, event):
        played.extend([event] * isinstance(event, Pen))
        play(simulator, event)

    monkeypatch.setattr(Simulator, "play", counting)
    return played


def opened(path):
    easel = Easel.open(path)
    easel.screen.look(Viewport.fitting(easel.canvas, 150, 100))
    return easel


def test_reopening_plays_and_lays_nothing(path, strokes_played, monkeypatch):
    expected = picture(EVENTS, 63.5)
    strokes_played.clear()
    assert np.array_equal(pwpaint.render(path, width=150), expected)
    monkeypatch.delattr(Patch, "lay")
    with opened(path) as easel:
        assert np.array_equal(shown(easel), expected)
    assert not strokes_played


def test_only_what_came_after_a_snapshot_is_played(path, strokes_played):
    more = [*brush("oil", 5, "red"), line((5, 5), (55, 35))]
    with pwpaint.open(path) as doc:
        for event in more:
            doc.emit(event)
    pixels = pwpaint.render(path, 63.5)
    assert len(strokes_played) == 1
    assert np.array_equal(pixels, picture(EVENTS + more, 63.5))


def test_undo_goes_past_a_snapshot_and_painting_goes_on(path):
    with opened(path) as easel:
        for _ in range(4):
            for _ in range(6):
                easel.undo()
            draw(easel)
            assert_is_its_replay(easel)


def flip(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:-1],
        *(lambda data, share=share: flip(data, int(share * len(data))) for share in (0, 0.3, 0.99)),
    ],
)
def test_a_damaged_snapshot_is_thrown_away(path, spoil):
    file = snapshot.file_for(path)
    file.write_bytes(spoil(file.read_bytes()))
    assert not len(snapshot.load_snapshot(path).take) and not file.exists()
    with opened(path) as easel:
        assert_is_its_replay(easel)


def overreaching(coats):
    table = np.frombuffer(bytearray(coats.tables[0]), NO_COATS.coats.dtype)
    table["marks"][-1] += 1
    return replace(coats, tables=[table.view(np.uint8).data, *coats.tables[1:]])


@pytest.mark.parametrize(
    "kind, spoil",
    [
        (snapshot._Coats, overreaching),
        (snapshot._Steps, lambda steps: replace(steps, counts=[9 * n for n in steps.counts])),
        (snapshot._Steps, lambda steps: replace(steps, wet=None)),
        (snapshot._Arrays, lambda _: snapshot._Arrays([])),
    ],
)
def test_one_that_disagrees_with_itself_is_thrown_away(path, kind, spoil, monkeypatch):
    loaded = snapshot.load_snapshot(path)
    records = [spoil(one) if isinstance(one, kind) else one for one in snapshot._records(loaded)]
    monkeypatch.setattr(snapshot, "_records", lambda _: records)
    snapshot.save_snapshot(path, loaded)
    assert not len(snapshot.load_snapshot(path).take)


@pytest.mark.parametrize("name", ["brushes", "layers", "water-xuan"])
def test_a_snapshot_holds_masks_layers_and_water(name, tmp_path, strokes_played, monkeypatch):
    monkeypatch.setattr(opening, "WORTH_S", 0)
    path = shutil.copy(PINNED / f"format-2-{name}.pwp", tmp_path)
    expected = pwpaint.render(path, 50)
    strokes_played.clear()
    assert np.array_equal(pwpaint.render(path, 50), expected) and not strokes_played


def test_a_snapshot_from_other_code_is_thrown_away(path, monkeypatch):
    assert len(snapshot.load_snapshot(path).take)
    monkeypatch.setattr(snapshot, "code_digest", lambda: b"other")
    assert not len(snapshot.load_snapshot(path).take)


@pytest.mark.parametrize("index, change", [(0, {"seed": 9}), (3, {"srgb": "#0a0"})])
def test_the_snapshot_of_another_painting_changes_no_pixel(path, index, change):
    events = [*EVENTS[:index], EVENTS[index] | change, *EVENTS[index + 1 :]]
    other = path.with_name("b.pwp")
    document.write(other, events)
    for _ in range(2):
        shutil.copy(snapshot.file_for(path), snapshot.file_for(other))
        with opened(other) as easel:
            assert np.array_equal(shown(easel), picture(events, 63.5))
        assert np.array_equal(pwpaint.render(other, 63.5), picture(events, 63.5))


def test_the_oldest_snapshots_make_room(path, monkeypatch):
    monkeypatch.setattr(snapshot, "FOLDER_BYTES", 1.2 * snapshot.file_for(path).stat().st_size)
    other = shutil.copy(path, path.with_name("b.pwp"))
    with opened(other) as easel:
        easel.settle()
    assert list(snapshot.file_for(path).parent.iterdir()) == [snapshot.file_for(other)]
