from pathlib import Path

import pytest
from PIL import Image
from skimage import data

from pwpaint import document
from pwpaint.events import Pen
from pwpaint.photo.styles import STYLES


@pytest.fixture
def photo(cli):
    Image.fromarray(data.coffee()[::5, ::5]).save("cup.png")
    return lambda *options: cli("photo", "cup.png", "-o", "cup.pwp", *options)


def test_a_photo_becomes_a_document_a_picture_and_maps(photo):
    assert photo("--strokes", 60, "--png", "out.png", "--maps", "maps.png").code == 0
    history = document.read("cup.pwp")
    assert 30 < sum(isinstance(event, Pen) for event in history.events) <= 60
    assert history.canvas.width_mm / history.canvas.height_mm == pytest.approx(1.5, rel=1e-4)
    assert Image.open("out.png").size == (120, 80) and Image.open("maps.png").width > 600


def test_a_palette_is_split_at_commas_outside_brackets(photo):
    options = "--palette", "white,rgb(200, 60, 20)", "--palette", "#201008", "--paper", "rough"
    assert photo("--strokes", 40, *options).code == 0
    history = document.read("cup.pwp")
    assert set(history.pigments) == {"white", "rgb(200, 60, 20)", "#201008"}
    assert history.canvas.paper == "rough"


def test_its_pigments_can_be_restyled(photo, cli):
    photo("--strokes", 20)
    name = next(iter(document.read("cup.pwp").pigments))
    assert cli("restyle", "cup.pwp", "-o", "b.pwp", "--pigment", f"{name}=#00f").code == 0
    assert document.read("b.pwp").pigments[name].k != document.read("cup.pwp").pigments[name].k


def test_a_flat_style_is_written_as_svg(photo):
    assert photo("--style", "mosaic", "--strokes", 50, "--svg", "cup.svg").code == 0
    assert "<path" in Path("cup.svg").read_text()


def test_help_names_every_style(cli):
    text = "".join(cli("photo", "--help").out.split())
    assert all(name in text for name in STYLES)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--style", "oils"], "unknown style 'oils'"),
        (["--svg", "a.svg"], "--svg cannot hold the brushwork of oil"),
        (["--strokes", "0"], "strokes is 0"),
        (["--seed", "-1"], "seed"),
        (["--palette", "blurple"], "blurple"),
        (["--mask", "gone.png"], "gone.png"),
        (["--png", "cup.png"], "same file as the input"),
        (["--png", "a.png", "--maps", "a.png"], "two outputs"),
        (["--png", "a.txt"], "ends in .png"),
        (["--png", "nowhere/a.png"], "folder does not exist"),
    ],
)
def test_a_bad_option_is_refused_before_anything_is_written(photo, options, cause):
    outcome = photo(*options)
    assert outcome.code == 1 and cause in outcome.err
    assert [path.name for path in Path().iterdir()] == ["cup.png"]


def test_a_document_is_replaced_only_with_force(photo):
    Path("cup.pwp").write_text("mine")
    assert "--force" in photo().err and Path("cup.pwp").read_text() == "mine"
