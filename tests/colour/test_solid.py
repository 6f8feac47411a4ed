import numpy as np
import pytest
from scipy.optimize import linprog

from pwpaint.colour import solid, spaces
from pwpaint.colour.difference import delta_e
from tests.optics import lab_of

SPECTRA = np.random.default_rng(1).uniform(0.1, 0.99, (20, 18)) ** 3


def test_a_ray_ends_on_a_block_of_bands_that_has_the_colour_there():
    directions = np.random.default_rng(2).normal(size=(50, 3))
    for xyz in spaces.bands_to_xyz(SPECTRA):
        reach, spectra = solid.cast(xyz, directions)
        ends = xyz + reach[:, None] * directions
        assert spaces.bands_to_xyz(spectra) == pytest.approx(ends, abs=1e-6)
        assert ((spectra > 0) & (spectra < 1)).sum(axis=1).max() <= 2


def test_a_colours_white_is_the_highest_floor_that_any_of_its_spectra_has():
    for xyz in spaces.bands_to_xyz(SPECTRA):
        best = linprog(
            np.r_[np.zeros(18), -1],
            np.c_[-np.eye(18), np.ones(18)],
            np.zeros(18),
            np.c_[spaces.BANDS_TO_XYZ, np.zeros(3)],
            xyz,
            (0, 1),
        )
        white, pure = solid.split_white(xyz)
        assert white == pytest.approx(-best.fun, abs=1e-3)
        assert spaces.bands_to_xyz(white + (1 - white) * pure) == pytest.approx(xyz)


def test_a_possible_colour_stays_where_it_is():
    for lab in lab_of([*SPECTRA, np.full(18, 0.5)]):
        assert spaces.xyz_to_lab(solid.nearest_inside(lab)) == pytest.approx(lab)


def test_no_block_spectrum_is_nearer_to_an_impossible_colour_than_the_one_found():
    start, width = np.meshgrid(np.arange(0, 18, 0.125), 18 * np.linspace(0, 1, 100) ** 2)
    edges = np.arange(37) - start.reshape(-1, 1)
    twice_round = np.diff(edges.clip(0, width.reshape(-1, 1)))
    skin = lab_of(twice_round[:, :18] + twice_round[:, 18:])
    for lab in [(50, 150, 0), (100, 60, 60), (2, -80, 0), (95, 0, -90), (20, 0, 140), (0, 50, -9)]:
        found = spaces.xyz_to_lab(solid.nearest_inside(np.array(lab, float)))
        assert delta_e(lab, found) == pytest.approx(delta_e(lab, skin).min(), abs=0.3)
