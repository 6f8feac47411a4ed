from functools import partial

import numpy as np
import pytest
from skimage import data, transform

from pwpaint.photo.graphic import sketch
from pwpaint.photo.graphic.bilateral.smoothing import ascent, bilateral, simplified


def photo(side):
    return (255 * transform.resize(data.camera()[50:306, 120:376], (side, side))).astype("f4")


def by_definition(image):
    """Eq. 1 with both sigmas 10, on an image no wider than the window."""
    places, levels = np.indices(image.shape, "f4").reshape(2, -1), image.ravel()
    weights = np.exp(-sum((axis - axis[:, None]) ** 2 for axis in (*places, levels)) / 200)
    return (weights @ levels / weights.sum(axis=1)).reshape(image.shape)


def test_the_grid_gives_the_bilateral_filter():
    image = photo(40)
    assert np.abs(bilateral(image) - by_definition(image)).mean() < 0.1
    assert np.abs(image - by_definition(image)).mean() > 1


def test_the_fast_filter_leads_to_the_same_lines():
    image = photo(32)
    exact = list(ascent(image, by_definition))[-1][0]
    ours, theirs = (sketch.drawing(each) < sketch.THRESHOLD for each in (simplified(image), exact))
    assert 2 * np.sum(ours & theirs) / (ours.sum() + theirs.sum()) > 0.97


def test_the_objective_rises_until_it_converges():
    image = photo(96)
    iterates, reported = zip(*ascent(image), strict=True)
    objectives = [np.sum(np.sign(iterates[0] - image) * (each - image)) for each in iterates]
    gains = np.diff(objectives) / objectives[:-1]
    assert reported == pytest.approx(objectives, rel=1e-4)
    assert len(gains) > 10 and (gains > 0).all()
    assert gains[-1] <= 1e-3 < gains[:-1].min()


def test_the_result_keeps_an_edge_that_plain_iteration_flattens():
    image = np.random.default_rng(0).normal(100, 5, (24, 24)).astype("f4")
    image[:, 12:] += 20
    plain = image
    for _ in range(100):
        plain = bilateral(plain)
    result = simplified(image)
    assert np.ptp(plain) < 0.01
    assert result[:, 14:].mean() - result[:, :10].mean() > 5


def test_a_flat_image_converges_at_once():
    [(result, objective)] = ascent(np.full((9, 7), 80, "f4"), partial(bilateral, sigma_px=3))
    assert objective == 0 and (result == 80).all()
