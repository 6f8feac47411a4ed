import numpy as np
import pytest

from pwpaint.colour.bands import to_bands
from pwpaint.colour.difference import delta_e
from pwpaint.colour.spaces import WAVELENGTHS_NM
from tests.optics import lab_of
from tools.measured_paint import NM, colour_science


def test_the_colour_checker_keeps_its_colours_in_18_bands():
    colour = colour_science()
    eye, light = colour.MSDS_CMFS["cie_2_1931"], colour.SDS_ILLUMINANTS["D65"]
    for patch in colour.SDS_COLOURCHECKERS["BabelColor Average"].values():
        power = np.interp(NM, light.wavelengths, light.values)
        xyz = (np.interp(NM, patch.wavelengths, patch.values) * power) @ eye[NM]
        expected = colour.XYZ_to_Lab(xyz / (power @ eye[NM])[1])
        assert delta_e(lab_of(to_bands(patch.wavelengths, patch.values)), expected) < 0.3


def test_a_straight_spectrum_is_read_at_the_centres_of_the_bands():
    bands = to_bands(np.array([300.0, 800.0]), np.array([0.3, 0.8]))
    assert bands == pytest.approx(WAVELENGTHS_NM / 1000, abs=1e-9)


def test_a_steep_edge_does_not_ring():
    bands = to_bands(NM, np.where(NM > 575, 0.9, 0.02))
    assert (bands.min(), bands.max()) == pytest.approx((0.02, 0.9))


def test_noise_is_evened_out():
    noisy = 0.5 + np.random.default_rng(0).normal(0, 0.05, len(NM))
    assert to_bands(NM, noisy).std() < 0.02
