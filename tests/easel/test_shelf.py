import pytest

from tests.easel.strokes import draw


def test_a_fresh_sheet_has_a_loaded_brush_and_is_thrown_away_if_left_blank(shelf):
    easel = shelf.begin(None)
    assert shelf.is_untitled(easel)
    assert easel.kit.gauge == ("#2030a0", 1, pytest.approx(1))
    shelf.close(easel)
    assert list((shelf.folder / "untitled").iterdir()) == []
    assert shelf.recent() == []


def test_only_an_untitled_painting_left_by_a_crash_is_offered_and_only_once(shelf):
    closed, crashed, blank, in_use = [shelf.new() for _ in range(4)]
    for easel in (closed, crashed, in_use):
        draw(easel)
    shelf.close(closed)
    crashed.close()
    blank.close()
    assert shelf.abandoned() == [crashed.path]
    assert shelf.abandoned() == []
    assert shelf.recent() == [in_use.path, crashed.path, closed.path]
    in_use.close()


@pytest.mark.parametrize("content", [b"", b"\xff{", b'{"smoothing": "much"}', b'{"firmness": 1e9}'])
def test_damaged_settings_stop_nothing(shelf, content):
    shelf.folder.mkdir()
    (shelf.folder / "settings.json").write_bytes(content)
    with shelf.new() as easel:
        assert -1 <= easel.feel.firmness <= 1
    shelf.change_settings(smoothing=0.5)
    with shelf.new() as easel:
        assert easel.feel.smoothing == 0.5
