import numpy as np
import pytest

from pwpaint.events import Scan
from tests.painting import brush, dip, lightness, line, linear, picture, rectangle, sheet


def test_plain_paper_is_white_and_the_others_have_grain():
    assert (picture(sheet()) == 255).all()
    smooth, rough, linen = (
        lightness(picture(sheet(paper=p))).std() for p in ("smooth", "rough", "linen")
    )
    assert 0.3 < smooth < rough < 4 and smooth < linen < 6


def test_the_seed_changes_the_grain():
    assert not np.array_equal(*(picture(sheet(paper="rough", seed=seed)) for seed in (1, 2)))


def test_linen_has_threads():
    pixels = lightness(picture(sheet(70, 70, "linen")))
    strength = np.abs(np.fft.rfft(pixels - pixels.mean(), axis=1)).mean(axis=0)
    assert 70 / (strength[70:].argmax() + 70) == pytest.approx(0.7, abs=0.03)


def test_a_dry_brush_catches_the_high_places_of_a_scanned_paper():
    ridges = np.tile(np.repeat([40, 220], 10), (20, 2)).astype(np.uint8)
    paper = sheet(paper="rough", scan=Scan.from_pixels(ridges), scan_width_mm=8)
    events = [*paper, *brush("watercolour", 12), dip("black", amount=0.17), line((4, 20), (56, 20))]
    row = lightness(picture(events))[180:220].mean(axis=0)
    assert row[165:175].mean() > row[185:195].mean() + 3


def drawing():
    pixels = np.full((40, 60, 3), 255, np.uint8)
    pixels[:, 28:32], pixels[:10, :10] = 0, (200, 60, 40)
    return {"type": "underlay", "scan": Scan.from_pixels(pixels)}


def test_an_underlay_keeps_its_colours_and_can_be_faded_or_removed():
    pixels = picture([*sheet(), drawing()])
    assert pixels[50, 50].tolist() == pytest.approx([200, 60, 40], abs=3)
    assert pixels[200, 300].max() < 5 and pixels[200, 450].min() == 255
    assert linear(picture([*sheet(), drawing() | {"opacity": 0.5}]))[200, 300] == pytest.approx(
        0.5, abs=0.01
    )
    assert (picture([*sheet(), drawing(), {"type": "underlay"}]) == 255).all()


def test_an_underlay_lies_under_all_paint_and_is_not_erased():
    paint = [
        *brush("oil", 6, "yellow"),
        rectangle(5, 12, 55, 18),
        *brush("watercolour", 6, "yellow"),
    ]
    paint += [rectangle(5, 22, 55, 28), *brush("eraser"), rectangle(5, 32, 55, 38)]
    pixels = lightness(picture([*sheet(), *paint, drawing()]))
    assert pixels[150, 300] > 80 and pixels[250, 300] < 5 and pixels[350, 300] < 5
