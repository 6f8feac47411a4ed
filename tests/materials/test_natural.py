"""The default model gives the colour asked for, and mixes as paint does."""

from itertools import product

import numpy as np
import pytest

from pwpaint import Pigment, mix
from pwpaint.colour import spaces
from pwpaint.colour.difference import delta_e
from pwpaint.events import Bands
from tests.optics import chroma_and_hue, lab_of, layer, turns
from tools import measured_paint
from tools.bench_mixing import mean_error, natural_lab

pytestmark = pytest.mark.filterwarnings("error")

CORNERS = np.array(list(product([0, 2, 60, 180, 255], repeat=3)))
COLOURS = np.r_[CORNERS, np.random.default_rng(0).integers(0, 256, (100, 3))]


def stir(first, second, share=0.5):
    return mix([(Pigment.from_srgb(first), 1 - share), (Pigment.from_srgb(second), share)])


@pytest.mark.parametrize("sharpness", [0, 0.3, 0.5, 1])
def test_any_srgb_colour_comes_back_with_one_hump_or_dip(sharpness):
    paints = [Pigment.from_srgb(colour, sharpness) for colour in COLOURS]
    assert delta_e([paint.lab for paint in paints], spaces.srgb_to_lab(COLOURS / 255)).max() < 0.1
    assert [paint.srgb for paint in paints] == [spaces.srgb_to_hex(c / 255) for c in COLOURS]
    assert max(turns(paint.reflectance) for paint in paints) == 1


@pytest.mark.parametrize("sharpness", [0, 0.5, 1])
def test_any_colour_of_a_surface_comes_back_with_one_hump_or_dip(sharpness):
    random = np.random.default_rng(1)
    blocks = [np.roll(np.arange(18) < n, at) for n in (1, 2, 5, 9, 14, 17) for at in range(18)]
    jagged = random.random((60, 18)) < random.random((60, 1))
    spectra = np.r_[blocks, jagged, random.random((60, 18)) ** 4]
    labs = lab_of(np.r_[spectra, spectra[::3] * 0.03])
    paints = [Pigment.from_lab(lab, sharpness) for lab in labs]
    assert delta_e([paint.lab for paint in paints], labs).max() < 0.25
    assert max(turns(paint.reflectance) for paint in paints) == 1


def test_spectra_are_smooth_unless_the_colour_forbids_it():
    muted = np.random.default_rng(2).integers(40, 216, (100, 3))
    for sharpness in (0, 0.5, 1):
        spectra = np.array([Pigment.from_srgb(colour, sharpness).reflectance for colour in muted])
        assert np.abs(np.diff(spectra, 2)).max() < 0.25
    assert np.ptp(Pigment.from_srgb("#777777", 1).reflectance) < 1e-4


@pytest.mark.parametrize("hue", range(0, 360, 30))
def test_a_sharper_paint_keeps_more_of_its_hue(hue):
    towards = np.array([0, np.cos(np.radians(hue)), np.sin(np.radians(hue))])
    paints = [Pigment.from_lab([50, 0, 0] + 25 * towards, s) for s in np.linspace(0, 1, 5)]
    for other in ([70, 0, 0] - 20 * towards, [50, 0, 0], [98, 0, 0]):
        kept = [mix([(paint, 1), (Pigment.from_lab(other), 1)]).lab @ towards for paint in paints]
        assert np.diff(kept).min() > 0
        assert kept[-1] > kept[0] + 3


@pytest.mark.parametrize("lab", [(50, 20, 4), (50, -25, 0), (41, 64, 25), (45, 45, -35)])
def test_a_sharper_paint_has_a_higher_peak(lab):
    peaks = [Pigment.from_lab(lab, sharpness).reflectance.max() for sharpness in (0, 0.5, 1)]
    assert peaks[2] > max(peaks[1], 1.05 * peaks[0])


def test_blue_and_yellow_make_green():
    chroma, hue = chroma_and_hue(stir("#002185", "#fcd200").lab)
    assert 130 <= hue <= 175 and chroma >= 28


def test_crimson_and_blue_make_violet():
    chroma, hue = chroma_and_hue(stir("#c0143c", "#2030a0").lab)
    assert 300 <= hue <= 335 and chroma >= 20


@pytest.mark.parametrize("black", ["#000000", "#101010", "#151518"])
def test_black_and_white_make_a_middle_grey(black):
    lightness, a, b = stir(black, "#ffffff").lab
    assert 35 <= lightness <= 60 and np.hypot(a, b) < 5


@pytest.mark.parametrize("colour", ["#002185", "#c0143c", "#0c7560", "#fcd200", "#44207a"])
def test_a_tint_is_more_saturated_than_a_blend_of_light_as_pale_as_it(colour):
    tint = stir(colour, "#ffffff").lab
    own = spaces.srgb_to_xyz(spaces.hex_to_srgb(colour))
    white = (spaces.lab_to_xyz(tint)[1] - own[1]) / (1 - own[1])
    blend = spaces.xyz_to_lab(own + white * (spaces.WHITE_XYZ - own))
    assert chroma_and_hue(tint)[0] > max(25, 1.1 * chroma_and_hue(blend)[0])


def test_the_ramp_from_pure_black_to_pure_white_has_no_step():
    black, white = Pigment.from_srgb("#000"), Pigment.from_srgb("#fff")
    shares = np.sin(np.linspace(0, np.pi / 2, 400)) ** 2
    ramp = np.array([mix([(black, 1 - share), (white, share)]).lab for share in shares])
    steps = np.diff(ramp[:, 0])
    assert steps.min() > 0 and steps.max() < 1.2
    assert np.abs(ramp[:, 1:]).max() < 0.05


def test_colours_next_to_pure_black_and_white_mix_nearly_as_those_do():
    for levels in (range(12), range(244, 256)):
        for other in ("#ffffff", "#000000", "#c0143c"):
            labs = np.array([stir((level,) * 3, other).lab for level in levels])
            assert delta_e(labs[1:], labs[:-1]).max() < 0.7


@pytest.mark.parametrize("ground", [0.0, 1.0])
def test_one_coat_hides_black_and_white(ground):
    for paint in map(Pigment.from_srgb, COLOURS):
        assert delta_e(lab_of(layer(paint.k, paint.s, ground)), paint.lab) < 1.2


def test_the_most_vivid_colours_do_not_swamp_a_mix():
    block = lab_of(np.abs(np.arange(18) - 6) < 2)
    tint = mix([(Pigment.from_lab(block), 1), (Pigment.from_srgb("#fff"), 100)])
    assert tint.reflectance.min() > 0.5


def test_scattering_is_stored_as_one_number_for_all_but_the_most_vivid_colours():
    muted = np.random.default_rng(3).integers(25, 231, (100, 3))
    assert {len(Bands(Pigment.from_srgb(colour).s).pack()) for colour in muted} == {4}


def test_measured_watercolours_are_predicted_from_their_srgb_colours(shared_data):
    mixtures = measured_paint.ntu_mixtures(shared_data / "paint")
    assert len(mixtures) == 780
    assert mean_error(natural_lab, mixtures) <= 11


def test_measured_acrylic_tints_are_predicted_from_their_srgb_colours(shared_data):
    mixtures = measured_paint.kimera_mixtures(shared_data / "paint")
    assert len(mixtures) == 12
    assert mean_error(natural_lab, mixtures) <= 17
