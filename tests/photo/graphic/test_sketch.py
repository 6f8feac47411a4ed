import numpy as np

from pwpaint.photo.graphic import sketch
from tests.photo.graphic.pictures import painted, seen

STEPS = np.repeat([[250, 40, 40, 70]], 40, 1).repeat(30, 0).astype(np.float32)
"""A strong edge at x = 40 and a weak one at x = 120."""


def test_lines_fall_on_the_dark_side_and_stronger_edges_get_thicker_ones():
    row = sketch.drawing(STEPS)[15]
    assert np.flatnonzero(row < sketch.THRESHOLD).tolist() == [40, 41, 119]
    assert row[40] == 0


def test_the_plain_lines_are_black_and_the_sketch_shades_by_strength():
    plain, grey = (
        seen(painted(style, STEPS.repeat(6, 0).repeat(6, 1), detail=0.4), 2400)[200, :, 1]
        for style in ("lineart-plain", "sketch")
    )
    assert plain[:1200].min() < 25 and plain[1200:].min() < 25
    assert grey[:1200].min() + 60 < grey[1200:].min() < 220
