import numpy as np
import pytest

from pwpaint import InputError
from pwpaint.colour import spaces
from tools.measured_paint import colour_science

LEVELS = np.array([0, 1, 10, 11, 40, 128, 254, 255]) / 255
SRGB = np.stack(np.meshgrid(LEVELS, LEVELS, LEVELS), axis=-1)


def test_srgb_gives_the_xyz_and_lab_that_colour_science_gives():
    colour = colour_science()
    xyz = colour.sRGB_to_XYZ(SRGB)  # by the standard's matrix, which has four decimals
    assert spaces.srgb_to_xyz(SRGB) == pytest.approx(xyz, abs=2e-4)
    assert spaces.xyz_to_lab(xyz) == pytest.approx(colour.XYZ_to_Lab(xyz), abs=1e-5)


def test_lab_gives_the_xyz_that_colour_science_gives_even_when_dark_or_impossible():
    lab = np.random.default_rng(0).uniform([0, -150, -150], [100, 150, 150], (500, 3))
    assert spaces.lab_to_xyz(lab) == pytest.approx(colour_science().Lab_to_XYZ(lab), abs=1e-7)


def test_srgb_survives_the_way_through_lab():
    assert spaces.lab_to_srgb(spaces.srgb_to_lab(SRGB)) == pytest.approx(SRGB, abs=1e-6)


def test_a_perfect_reflector_is_the_white_of_srgb():
    xyz = spaces.bands_to_xyz(np.ones(18))
    assert spaces.xyz_to_lab(xyz) == pytest.approx([100, 0, 0])
    assert spaces.xyz_to_srgb(xyz) == pytest.approx([1, 1, 1], abs=1e-6)


def test_colours_beyond_the_screen_are_clipped():
    red, green, blue = spaces.lab_to_srgb([60, -120, 0])
    assert red == 0 < blue < green < 1


def test_hex_is_read_in_both_lengths_and_written_in_full():
    assert spaces.srgb_to_hex(spaces.hex_to_srgb("#FCd200")) == "#fcd200"
    assert spaces.srgb_to_hex(spaces.hex_to_srgb("#1af")) == "#11aaff"


@pytest.mark.parametrize("text", ["", "#", "#12", "#1234", "#ggg", "#123456\n", "#１２３"])
def test_what_is_not_hex_is_refused(text):
    with pytest.raises(InputError, match="not a colour"):
        spaces.hex_to_srgb(text)


def test_lab_is_written_without_a_negative_zero():
    assert spaces.lab_to_text([45.04, -0.01, -45.26]) == "lab(45, 0, -45.3)"
