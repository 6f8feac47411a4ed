import subprocess
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest

from pwpaint import InputError, Pigment, document, events, mix
from pwpaint.colour.difference import delta_e
from pwpaint.materials import ImpossibleColourWarning
from pwpaint.materials.pigments import pigment_of
from tests import painting
from tests.optics import NM, lab_of

BLUE, YELLOW = Pigment.from_srgb("#2030a0"), Pigment.from_srgb("#fcd200", hiding=0.4)
ORANGE = 0.05 + 0.8 / (1 + np.exp((580 - NM) / 12))
NAN = float("nan")


def stored(**fields):
    history = document.rehearse([painting.sheet()[0], {"type": "pigment", "id": "p", **fields}])
    return history.pigments["p"]


@pytest.mark.parametrize(
    "srgb",
    [
        "#ff8800",
        "FF8800",
        "#f80",
        (255, 136, 0),
        np.array([255, 136, 0], np.uint8),
        [1, 136 / 255, 0],
        np.array([1, 136 / 255, 0], np.float32),
    ],
)
def test_srgb_is_hex_or_integers_or_shares(srgb):
    assert Pigment.from_srgb(srgb).srgb == "#ff8800"


def test_integers_are_always_out_of_255():
    assert Pigment.from_srgb((1, 1, 1)).srgb == "#010101"


def test_a_paint_neither_shares_nor_changes_its_callers_arrays():
    k, colour = np.ones(18), np.array([255, 0, 0])
    paint, _ = Pigment(k, k), Pigment.from_srgb(colour)
    k[:] = 2
    assert paint.k[0] == 1 and colour[0] == 255
    with pytest.raises(ValueError, match="read-only"):
        paint.k[0] = 3


def test_paint_that_neither_absorbs_nor_scatters_looks_white():
    assert Pigment(np.zeros(18), np.zeros(18)).srgb == "#ffffff"
    assert Pigment(np.ones(18), np.zeros(18)).srgb == "#000000"


def test_a_mixture_has_the_mean_k_s_and_hiding_by_volume():
    mixture = mix([(BLUE, 1), (YELLOW, 3)])
    assert mixture.k == pytest.approx((BLUE.k + 3 * YELLOW.k) / 4)
    assert mixture.s == pytest.approx((BLUE.s + 3 * YELLOW.s) / 4)
    assert mixture.hiding == pytest.approx(0.55)


@pytest.mark.parametrize("parts", [(1e-300, 3e-300), (5e307, 1.5e308), (Fraction(1, 3), 1)])
def test_only_the_ratio_of_the_parts_counts(parts):
    mixture = mix(zip([YELLOW, BLUE], parts, strict=True))
    assert mixture.lab == pytest.approx(mix([(BLUE, 3), (YELLOW, 1), (YELLOW, 0)]).lab)


def test_mixing_in_stages_equals_mixing_at_once():
    staged = mix([(mix([(BLUE, 1), (YELLOW, 1)]), 2), (YELLOW, 1)])
    assert staged.lab == pytest.approx(mix([(BLUE, 1), (YELLOW, 2)]).lab)


@pytest.mark.parametrize("model", ["natural", "saito"])
@pytest.mark.parametrize("colour", ["#000000", "#ffffff", "#c0143c"])
def test_mixing_a_paint_with_itself_changes_no_bit(colour, model):
    paint = mixture = Pigment.from_srgb(colour, model=model, hiding=0.7)
    for turn in range(100):
        mixture = mix([(mixture, 0.1 + turn), (mixture, 0.7), (paint, 1 / 3)])
    assert (mixture.k == paint.k).all() and (mixture.s == paint.s).all()
    assert mixture.hiding == 0.7


@pytest.mark.parametrize("model", ["natural", "saito"])
@pytest.mark.parametrize("lab", [(50, 200, 0), (100, 40, 40), (0, -30, 0), (120, 0, 0), (-5, 0, 0)])
def test_an_impossible_colour_gives_a_possible_one_and_one_notice(lab, model):
    with pytest.warns(ImpossibleColourWarning, match=rf"lab\({lab[0]}, .*nearest") as notices:
        paint = Pigment.from_lab(lab, model=model)
    assert [notice.filename for notice in notices] == [__file__]
    with warnings.catch_warnings(action="error"):
        assert delta_e(Pigment.from_lab(paint.lab).lab, paint.lab) < 0.2


def test_an_emitted_impossible_colour_gives_one_notice_and_reading_it_gives_none(tmp_path):
    with (
        pytest.warns(ImpossibleColourWarning) as notices,
        document.create(tmp_path / "a.pwp", width_mm=10, height_mm=10) as doc,
    ):
        doc.emit({"type": "pigment", "id": "p", "lab": [50, 200, 0]})
    assert len(notices) == 1
    with warnings.catch_warnings(action="error"):
        assert pigment_of(document.read(tmp_path / "a.pwp").pigments["p"]).lab[1] < 110


@pytest.mark.parametrize("model", ["natural", "saito"])
def test_a_measured_paint_keeps_its_colour_and_its_curve(model):
    paint = Pigment.from_spectrum(NM[::10], ORANGE[::10], model=model)
    assert delta_e(paint.lab, lab_of(ORANGE)) < 0.3
    assert paint.reflectance == pytest.approx(ORANGE[20:327:18], abs=0.02)


def test_readings_a_little_beyond_0_and_1_are_taken_as_noise():
    paint = Pigment.from_spectrum(NM, np.where(NM > 560, 1.1, -0.02))
    assert paint.reflectance[[0, -1]] == pytest.approx([0, 1], abs=1e-3)
    assert mix([(paint, 1), (Pigment.from_srgb("#fff"), 100)]).reflectance.min() > 0.5


@pytest.mark.parametrize("model", ["natural", "saito"])
def test_events_resolve_to_the_same_paints(model):
    spectrum = {"nm": NM.tolist(), "reflectance": ORANGE.tolist()}
    for fields, paint in [
        ({"srgb": "#123456", "sharpness": 0.9}, Pigment.from_srgb("#123456", 0.9, model=model)),
        ({"lab": [45, 5, -45]}, Pigment.from_lab((45, 5, -45), model=model)),
        ({"spectrum": spectrum}, Pigment.from_spectrum(NM, ORANGE, model=model)),
    ]:
        found = pigment_of(stored(**fields, model=model, hiding=0.25))
        assert np.r_[found.k, found.s] == pytest.approx(np.r_[paint.k, paint.s], rel=1e-6)
        assert found.hiding == 0.25


def test_stored_k_and_s_outrank_the_colour_beside_them():
    event = events.Pigment(id="p", srgb="#f00", k=events.Bands(BLUE.k), s=events.Bands(BLUE.s))
    assert pigment_of(event).srgb == "#2030a0"


def test_hiding_runs_from_a_glaze_to_a_cover_on_the_canvas():
    def on_white_and_black(hiding):
        made = [*painting.sheet(20, 10), *painting.brush("round", 4, "black")]
        made += [painting.rectangle(10, 0, 20, 10), painting.DRY]
        made += [{"type": "pigment", "id": "p", "srgb": "#f57c14", "hiding": hiding}]
        made += [*painting.brush("round", 4, "p"), painting.rectangle(0, 0, 20, 10), painting.DRY]
        return painting.lab(painting.picture(made, dpi=50.8)[10, [10, 30]])

    on_white, on_black = np.stack([on_white_and_black(h) for h in (0, 0.3, 0.6, 1)], axis=1)
    own = Pigment.from_srgb("#f57c14").lab
    assert delta_e(on_white[[0, -1]], own).max() < 4
    assert on_black[0, 0] < 8 and np.diff(on_black[:, 0]).min() > 2
    assert delta_e(on_black[-1], own) < 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Pigment.from_lab((50, NAN, 0)), "finite.*nan"),
        (lambda: Pigment.from_lab((50, 0)), "lab must be 3 numbers"),
        (lambda: Pigment.from_lab("50,0,0"), "lab must be 3 numbers"),
        (lambda: Pigment.from_lab((50, [0], 0)), "lab must be 3 numbers"),
        (lambda: Pigment.from_lab((50, 10**400, 0)), "lab must be 3 numbers"),
        (lambda: Pigment.from_lab((1e200, 0, 0)), "not a colour"),
        (lambda: Pigment.from_lab((50, 0, 0), 1.1), "sharpness must be"),
        (lambda: Pigment.from_lab((50, 0, 0), NAN), "sharpness must be"),
        (lambda: Pigment.from_lab((50, 0, 0), 10**400), "sharpness must be"),
        (lambda: Pigment.from_lab((50, 0, 0), hiding="1"), "hiding must be"),
        (lambda: Pigment.from_lab((50, 0, 0), model="oil"), "natural, saito"),
        (lambda: Pigment.from_srgb("#12345"), "'#12345' is not a colour"),
        (lambda: Pigment.from_srgb("blue"), "'blue' is not a colour"),
        (lambda: Pigment.from_srgb((256, 0, 0)), "0 to 255"),
        (lambda: Pigment.from_srgb((2.0, 0.0, 0.0)), "floats from 0 to 1"),
        (lambda: Pigment.from_srgb(None), "srgb must be 3 numbers"),
        (lambda: Pigment.from_spectrum([400, 700], [0.5]), "2 wavelengths but 1"),
        (lambda: Pigment.from_spectrum([700, 400], [0.5, 0.5]), "400 nm follows 700"),
        (lambda: Pigment.from_spectrum([500, 700], [0.5, 0.5]), "must cover"),
        (lambda: Pigment.from_spectrum([], []), "is empty"),
        (lambda: Pigment.from_spectrum([400, 700], [0.5, 50]), "700 nm is 50"),
        (lambda: Pigment(np.ones(17), np.ones(18)), "k must be 18 numbers"),
        (lambda: Pigment(np.ones(18), -np.ones(18)), "s must not be negative"),
        (lambda: mix([]), "nothing to mix"),
        (lambda: mix([(BLUE, 0), (YELLOW, 0)]), "every paint has 0 parts"),
        (lambda: mix([(BLUE, 2), (YELLOW, -1)]), "negative"),
        (lambda: mix([(BLUE, float("inf"))]), "finite"),
        (lambda: mix([(BLUE, "1")]), "parts must be"),
        (lambda: mix([BLUE, YELLOW]), "pairs"),
        (lambda: mix([("#fff", 1)]), "'#fff' is not a Pigment"),
        (lambda: mix((Pigment.from_srgb(c), 1) for c in ["#zzz"]), "'#zzz' is not a colour"),
        (lambda: stored(), "one of lab, srgb or spectrum"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_mixing_loads_neither_numba_nor_scipy():
    script = (
        "import sys, pwpaint, pwpaint.materials.palette; pwpaint.Pigment.from_srgb('#123');"
        "print(*{'numba', 'scipy'} & set(sys.modules), end='')"
    )
    assert subprocess.check_output([sys.executable, "-c", script]) == b""
