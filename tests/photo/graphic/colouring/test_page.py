import numpy as np
import pytest
from scipy import ndimage
from skimage import data

from pwpaint.colour import spaces
from pwpaint.photo.graphic.colouring.eyes import find_eyes
from pwpaint.photo.graphic.colouring.faces import find_faces
from tests import painting
from tests.photo.graphic.pictures import disc, outlines, painted, seen


def ink(photo, width=600, detail=0.0):
    return seen(painted("lineart", photo, detail=detail), width)[..., 1] < 128


def encloses_the_middle(inked):
    shapes, count = ndimage.label(~inked)
    return count == 2 and shapes[300, 300] != shapes[0, 0]


@pytest.fixture(scope="module")
def astronaut():
    return painted("lineart", data.astronaut())


def test_a_noisy_disc_becomes_one_smooth_closed_line():
    photo = disc(80, 190, 400, 120) + np.random.default_rng(0).normal(0, 12, (400, 400, 3))
    history = painted("lineart", photo, detail=0.0)
    radii = np.hypot(*(np.vstack(outlines(history)) - 50).T)
    assert encloses_the_middle(seen(history, 600)[..., 1] < 128)
    assert radii.mean() == pytest.approx(30, abs=0.15)
    assert max(radii[radii < 30].std(), radii[radii > 30].std()) < 0.08


@pytest.mark.parametrize(("side", "sigma"), [(64, 2), (64, 8), (500, 3), (300, 25)])
def test_a_flat_noisy_image_gives_a_blank_page(side, sigma):
    photo = np.random.default_rng(side).normal(128, sigma, (side // 2, side))
    assert not outlines(painted("lineart", photo, detail=0.0))


def test_smooth_shading_gives_a_blank_page():
    assert not outlines(painted("lineart", np.tile(np.arange(256), (60, 1)), detail=0.0))


def test_an_edge_between_colours_of_equal_lightness_is_found():
    red, green = 255 * spaces.lab_to_srgb([[60, 25, 10], [60, -25, 10]])
    assert encloses_the_middle(ink(disc(red, green)))


def test_a_small_gap_is_closed_and_specks_are_left_out():
    ring = disc(0, 255, 400, 121) + disc(255, 0, 400, 119)
    ring[194:206, :200] = 255
    for y, x in np.random.default_rng(1).integers(5, 70, (12, 2)):
        ring[y : y + 2, 5 * x : 5 * x + 2] = 0
    inked = ink(ring)
    assert encloses_the_middle(inked)
    assert ndimage.label(inked)[1] == 1


@pytest.mark.parametrize(("inside", "outside"), [(22, 8), (236, 250)])
def test_a_very_dark_or_pale_photo_is_still_drawn(inside, outside):
    assert encloses_the_middle(ink(disc(inside, outside)))


def test_a_shape_is_closed_where_its_outline_is_faint_and_soft():
    share, towards = disc(1, 0, 400, 120)[..., 0], np.arange(400) > 200
    photo = 200 - 150 * share * towards + 32 * ndimage.gaussian_filter(share, 1.5) * (1 - towards)
    shapes, _ = ndimage.label(~ink(photo, 1200, detail=0.5))
    assert shapes[600, 400] not in (0, shapes[0, 0])


def test_a_stronger_edge_gets_a_thicker_line():
    row = ink(np.repeat([[250, 40, 40, 80]], 150, 1).repeat(150, 0), 3000)[370]
    assert row[:1500].sum() > 1.3 * row[1500:].sum() > 0


def test_a_photo_has_shapes_to_colour_and_few_loose_marks(astronaut):
    inked = seen(astronaut, 1000)[..., 1] < 128
    marks, shapes = (np.bincount(ndimage.label(each)[0].ravel())[1:] for each in (inked, ~inked))
    assert 0.03 < inked.mean() < 0.13
    assert np.sum(shapes > 1000) > 25 and shapes.max() < 0.4 * inked.size
    assert np.sum(marks < 100) < 8


def test_less_detail_gives_fewer_shapes(astronaut):
    simple = painted("lineart", data.astronaut(), detail=0.0)
    assert 20 < len(outlines(simple)) < 0.6 * len(outlines(astronaut))


def test_a_face_keeps_both_eyes_and_clear_cheeks(astronaut):
    inked = seen(astronaut, 512)[..., 1] < 128
    assert inked[98:105, 198:208].any() and inked[100:107, 242:252].any()
    assert not inked[114:124, 194:206].any() and not inked[118:128, 243:253].any()


def test_a_smile_is_one_shape_with_no_teeth_inked_in(astronaut):
    shapes, _ = ndimage.label(seen(astronaut, 1024)[..., 1] >= 128)
    teeth = shapes[288:294, 436:460]
    assert np.all(teeth == teeth[0, 0]) and 300 < np.sum(shapes == teeth[0, 0]) < 2000


def test_shut_eyes_are_not_drawn_open():
    y, x = np.indices((130, 130)) / 130
    across, down = np.abs(x - 0.5) - 0.22, y - 0.35
    shut, wide = (np.abs(across) < 0.09) & (np.abs(down) < 0.012), np.hypot(across, down) < 0.035
    found = [find_eyes(np.float32(70 - 50 * dark), np.float32(dark)) for dark in (shut, wide)]
    assert found[0] is None and found[1].ink[46, 35] > 0 and found[1].ink[46, 92] > 0


def test_a_face_in_dim_light_keeps_its_features():
    colours = spaces.srgb_to_lab(data.astronaut() / 255).astype(np.float32)
    bright, dim = (np.sum(find_faces(colours * light).features > 0) for light in (1, 0.4))
    assert bright > 200 and dim == pytest.approx(bright, rel=0.1)


def test_watercolour_over_the_page_leaves_the_lines_crisp():
    page = list(painted("lineart", disc(40, 250), detail=0.0).in_effect())
    wash = [{"type": "pigment", "id": "sun", "srgb": "#fcd200"}]
    wash += painting.brush("watercolour", 14, "sun", 0.6)
    wash += [painting.line((5, 50), (95, 50), speed=40), painting.line((95, 52), (5, 48))]
    before, after = (
        painting.picture(events, crop=(120, 460, 160, 80))
        for events in (page, [*page, *wash, painting.DRY])
    )
    assert after[..., 2].mean() < 0.7 * before[..., 2].mean()
    assert after[before[..., 0] < 20].max() < 30
    assert after[before[..., 0] == 255][:, 0].min() > 215
