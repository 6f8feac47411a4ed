import pytest

from pwpaint.easel import Shelf, Viewport
from pwpaint.events import Canvas


@pytest.fixture
def shelf(tmp_path):
    return Shelf(tmp_path / "data")


@pytest.fixture
def easel(shelf, tmp_path):
    with shelf.new(Canvas(width_mm=60, height_mm=40, paper="rough"), tmp_path / "a.pwp") as easel:
        easel.screen.look(Viewport.fitting(easel.canvas, 260, 170, margin=5))
        yield easel
