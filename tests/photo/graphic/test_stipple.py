import numpy as np
import pytest
from scipy import ndimage

from pwpaint.colour import difference, spaces
from pwpaint.events import Pigment
from tests.painting import linear
from tests.photo.graphic.pictures import outlines, painted, seen


def from_afar(pixels):
    return spaces.srgb_to_lab(spaces.linear_to_srgb(linear(pixels).mean(axis=(0, 1))))


@pytest.mark.parametrize("width", [320, 1600])
def test_a_ramp_keeps_its_lightness_at_any_resolution(width):
    lightness = np.linspace(17.5, 97.5, 320)
    ramp = 255 * spaces.lab_to_srgb(np.outer(lightness, [1, 0, 0]))
    picture = seen(painted("stipple", np.tile(ramp, (120, 1, 1)), strokes=20_000), width)
    found = [from_afar(strip)[0] for strip in np.split(picture, 16, axis=1)]
    assert found == pytest.approx(list(range(20, 96, 5)), abs=4)


def test_the_budget_is_nearly_spent_and_never_passed():
    picture = seen(painted("stipple", np.full((50, 50), 235), strokes=2000), 800)
    count = ndimage.label(picture[..., 0] < 128)[1]
    assert 1850 < count <= 2000


def test_white_stays_bare_and_black_is_solid():
    picture = seen(painted("stipple", np.repeat([[255, 0]], 40, 1).repeat(40, 0), strokes=3000))
    assert picture[:, :185].min() == 255
    assert np.mean(picture[:, 215:] < 30) > 0.995


def test_a_mask_makes_smaller_dots_of_the_same_tone():
    mask = np.repeat([[0, 1]], 30, 1).repeat(30, 0).astype(np.float32)
    history = painted("stipple", np.full((30, 60), 225), strokes=3000, mask=mask)
    sides = np.bincount([outline[0, 0] > 50 for outline in outlines(history)])
    left, right = (from_afar(half)[0] for half in np.split(seen(history), 2, axis=1))
    assert sides[1] > 2 * sides[0]
    assert left == pytest.approx(right, abs=1.5)


@pytest.mark.parametrize("colour", ["#808080", "#e0b090", "#4878b0", "#50904a", "#b03838"])
def test_three_inks_mix_to_the_colour(colour):
    srgb = spaces.hex_to_srgb(colour)
    picture = seen(painted("stipple-colour", np.tile(255 * srgb, (8, 8, 1)), strokes=4000), 900)
    assert difference.delta_e(from_afar(picture), spaces.srgb_to_lab(srgb)) < 3


def test_overlapping_inks_show_red_green_blue_and_black():
    picture = seen(painted("stipple-colour", np.full((8, 8), 160), strokes=900))
    corners = np.bincount(((picture > 110) @ [4, 2, 1]).ravel(), minlength=8)
    assert corners.min() > 0.01 * corners.sum()


def test_the_darkest_paint_of_a_palette_is_the_ink():
    palette = [Pigment(id="buff", srgb="#e0d0a0"), Pigment(id="sepia", srgb="#503018")]
    picture = seen(painted("stipple", np.zeros((8, 8)), strokes=300, palette=palette))
    assert np.median(picture, axis=(0, 1)) == pytest.approx([0x50, 0x30, 0x18], abs=3)
