"""The experiments of Saito 1999, sections 5.6, 5.7.3 and 6.5, repeated."""

import numpy as np
import pytest

from pwpaint import Pigment, mix
from pwpaint.colour import solid, spaces
from pwpaint.colour.difference import delta_e
from pwpaint.materials import saito
from tests.optics import NM, lab_of, layer, turns
from tools import measured_paint

TABLE_5_3 = {
    "chrome vermilion": (20.61, 0.558, 0.348),
    "cadmium red": (11.68, 0.546, 0.314),
    "rhodamine lake": (9.12, 0.508, 0.259),
    "ultramarine": (8.54, 0.168, 0.103),
    "cobalt blue": (19.83, 0.194, 0.183),
    "cobalt violet": (30.59, 0.295, 0.216),
    "phthalo green": (4.19, 0.236, 0.320),
    "emerald green": (47.54, 0.259, 0.411),
    "cadmium yellow": (52.92, 0.502, 0.456),
    "chrome yellow": (75.33, 0.455, 0.484),
    "carbon black": (4.61, 0.308, 0.313),
    "lead white": (91.09, 0.314, 0.321),
    "kaolin": (82.93, 0.319, 0.328),
}
"""Y, x and y under illuminant C. The thesis shows its spectra only as a figure."""
WHITE_OF_C = np.array([0.98074, 1, 1.18232])
COATS = np.r_[0, np.geomspace(1e-3, 1, 40)][:, None]
SHARPNESSES = np.linspace(0, 1, 6)
PINK, ITS_COMPLEMENT = (50, 20, 4), (70, -20, -4)


def thesis_paint(name, model="saito"):
    luminance, x, y = TABLE_5_3[name]
    xyz = np.array([x, y, 1 - x - y]) / y * luminance / 100
    return Pigment.from_lab(spaces.xyz_to_lab(xyz / WHITE_OF_C * spaces.WHITE_XYZ), model=model)


def k_and_s(reflectance):
    s = saito.scattering(reflectance)
    return ((1 + reflectance**2) / (2 * reflectance) - 1) * s, s


def first_algorithm(lab, sharpness):
    xyz = solid.nearest_inside(np.array(lab, float))
    return Pigment(*k_and_s(saito.stepped_spectra(xyz, np.array([sharpness]))[0].clip(1e-5, 1)))


def improved_algorithm(lab, sharpness):
    return Pigment.from_lab(lab, sharpness, model="saito")


def bow(path):
    """How far a path strays from a straight line in the a*b* plane."""
    a, b = (path[:, 1:] - path[0, 1:]).T
    return np.abs(a * b[-1] - b * a[-1]).max() / max(np.hypot(a[-1], b[-1]), 1e-6)


def muddying(path):
    """How far the lightness falls below that of both ends."""
    return min(path[0, 0], path[-1, 0]) - path[:, 0].min()


def test_a_coat_just_hides_white_as_eq_5_6_defines():
    deep = np.linspace(0.001, 0.99, 18)
    assert layer(*k_and_s(deep), 1.0) - deep == pytest.approx((1 - deep) * 1e-4, rel=1e-3)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("sharpness", [0, 0.5, 1])
def test_colours_come_back_even_where_eq_5_6_is_singular(sharpness):
    corners = np.array(list(np.ndindex(3, 3, 3))) / 2
    blocks = [np.roll(np.arange(18) < width, at) for width in (2, 9, 16) for at in range(0, 18, 2)]
    for lab in np.r_[spaces.srgb_to_lab(corners), lab_of(blocks)]:
        assert delta_e(improved_algorithm(lab, sharpness).lab, lab) < 0.25


def test_the_lighter_paint_wins_so_blue_and_yellow_make_tan():
    mixture = mix((Pigment.from_srgb(c, model="saito"), 1) for c in ("#002185", "#fcd200"))
    assert delta_e(mixture.lab, spaces.srgb_to_lab(spaces.hex_to_srgb("#e0b95a"))) < 1


@pytest.mark.parametrize("source", ["ntu", "kimera"])
def test_5_6_eighteen_bands_stray_less_than_2_24_from_the_full_spectrum(shared_data, source):
    if source == "ntu":
        washes = measured_paint.ntu_paints(shared_data / "paint")
        spectra = np.array([spectrum for (_, ml), spectrum in washes.items() if ml == 0.16])
    else:
        spectra = np.array(list(measured_paint.kimera_paints(shared_data / "paint").values()))
    assert len(spectra) == 13
    paints = [Pigment.from_spectrum(NM, spectrum, model="saito") for spectrum in spectra]
    banded = np.array([paint.k for paint in paints]), np.array([paint.s for paint in paints])
    # The thesis goes up to 0.00147 cm, and its coat is 0.002 cm.
    coats = np.r_[0, np.geomspace(0.015, 0.735, 6)][:, None, None]
    shares = np.linspace(0, 1, 11)[:, None, None, None]

    def layered(k, s):
        under = layer(k, s, 1.0, coats)[:, :, None, None]
        return lab_of(layer(k, s, under, coats))

    def stirred(k, s):
        k, s = (shares * one + (1 - shares) * one[:, None] for one in (k, s))
        return lab_of(layer(k, s, 1.0, 1e4))

    for experiment in (layered, stirred):
        errors = np.linalg.norm(experiment(*banded) - experiment(*k_and_s(spectra)), axis=-1)
        assert 0.01 < errors.max() <= 2.24


def test_5_7_3_a_thickening_coat_on_white_runs_straight_to_its_colour():
    def bows(model):
        paints = [thesis_paint(name, model) for name in TABLE_5_3]
        return np.array([bow(lab_of(layer(paint.k, paint.s, 1.0, COATS))) for paint in paints])

    assert bows("saito").max() < 7
    assert bows("saito").mean() < bows("natural").mean() / 3


@pytest.mark.parametrize("name", TABLE_5_3)
def test_5_7_3_phthalo_green_covers_any_paint_without_muddying(name):
    green = thesis_paint("phthalo green")
    path = lab_of(layer(green.k, green.s, thesis_paint(name).reflectance, COATS))
    assert delta_e(path[-1], green.lab) < 0.1
    assert muddying(path) < 0.01


def test_5_7_3_mixtures_with_rhodamine_run_nearly_straight_without_muddying():
    def paths(model):
        lake = thesis_paint("rhodamine lake", model)
        for paint in (thesis_paint(name, model) for name in TABLE_5_3):
            yield np.array([mix([(lake, t), (paint, 1 - t)]).lab for t in np.linspace(0, 1, 21)])

    for path in paths("saito"):
        assert bow(path) <= 0.25 * np.linalg.norm(path[-1] - path[0]) + 0.01
        assert muddying(path) < 0.01
    assert max(map(muddying, paths("natural"))) > 5


@pytest.mark.parametrize("algorithm", [first_algorithm, improved_algorithm])
def test_6_5_1_sharpness_narrows_the_one_hump_and_keeps_the_colour(algorithm):
    paints = [algorithm(PINK, sharpness) for sharpness in SHARPNESSES]
    spectra = np.array([paint.reflectance for paint in paints])
    assert delta_e([paint.lab for paint in paints], PINK).max() < 0.05
    assert {turns(spectrum) for spectrum in spectra} == {1}
    assert spectra[0].max() < 0.35 and spectra[-1].max() > 0.99
    widths = (spectra > (spectra.max(axis=1) + spectra.min(axis=1))[:, None] / 2).sum(axis=1)
    assert widths[0] > 2 * widths[-1]


def test_6_5_1_the_improved_spectra_are_less_sheer():
    def sheerness(algorithm):
        spectra = [algorithm(PINK, sharpness).reflectance for sharpness in SHARPNESSES]
        return np.abs(np.diff(spectra)).max(axis=1).mean()

    assert sheerness(improved_algorithm) < 0.85 * sheerness(first_algorithm)


@pytest.mark.parametrize("algorithm", [first_algorithm, improved_algorithm])
@pytest.mark.parametrize("parts", [0.5, 1, 3])
def test_6_5_2_a_sharper_paint_keeps_more_of_its_colour_against_its_complement(algorithm, parts):
    other = algorithm(ITS_COMPLEMENT, 0.5)
    redness = [mix([(algorithm(PINK, s), parts), (other, 1)]).lab[1] for s in SHARPNESSES]
    assert np.diff(redness).min() > -0.05
    assert redness[-1] > redness[0] + 3


@pytest.mark.parametrize("sharpness", [0, 0.5, 1])
def test_6_5_3_the_improved_paints_mix_more_evenly_round_the_hues(sharpness):
    def unevenness(algorithm):
        red, hues = algorithm((65, 50, 10), sharpness), np.radians(np.arange(0, 360, 5))
        wheel = [algorithm((65, 30 * np.cos(hue), 30 * np.sin(hue)), 0.2) for hue in hues]
        labs = np.array([mix([(paint, 1), (red, 1)]).lab for paint in wheel])
        return np.linalg.norm(np.diff(np.r_[labs, labs[:2]], 2, axis=0), axis=1).mean()

    assert unevenness(improved_algorithm) < unevenness(first_algorithm)
