import numpy as np
import pytest
from skimage import data

from pwpaint.colour import difference
from pwpaint.events import Dip
from pwpaint.materials.palette import parse_colour
from tests.painting import lab
from tests.photo.graphic.pictures import outlines, painted, seen

both = pytest.mark.parametrize("style", ["pointillist", "mosaic"])


def blocks(pixels):
    return lab(pixels.reshape(20, 20, 30, 20, 3).mean(axis=(1, 3)))


@both
def test_the_picture_is_the_photo_within_the_budget(style):
    history = painted(style, data.coffee(), strokes=4000)
    assert 3700 < len(outlines(history)) <= 4000
    assert difference.delta_e(blocks(seen(history, 600)), blocks(data.coffee())).mean() < 5


@both
def test_no_paper_shows_through(style):
    assert np.mean(seen(painted(style, np.full((9, 9), 60), strokes=1500)) > 200) < 2e-4


def test_dabs_lie_along_an_edge_and_are_round_elsewhere():
    step = np.repeat([[20, 235]], 100, 1).repeat(200, 0)
    dabs = np.array(outlines(painted("pointillist", step, strokes=3000)))
    width, height = np.ptp(dabs, axis=1).T
    away = np.abs(dabs.mean(axis=1)[:, 0] - 50)
    assert np.median((height / width)[away < 0.8]) > 2
    assert np.median((height / width)[away > 10]) == pytest.approx(1, abs=0.03)


@both
def test_colours_are_mixed_from_the_palette_alone(style):
    palette = [parse_colour(name) for name in ("#fcd200", "#1f3f9e", "#ffffff")]
    history = painted(style, np.tile([80, 140, 80], (9, 9, 1)), strokes=300, palette=palette)
    dipped = {event.pigment for event in history.in_effect() if isinstance(event, Dip)}
    red, green, blue = np.median(seen(history), axis=(0, 1))
    assert dipped <= {paint.id for paint in palette}
    assert green > max(red, blue) + 25
