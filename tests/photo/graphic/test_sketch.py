import numpy as np
import pytest

from pwpaint.photo.graphic import sketch
from tests.photo.graphic.pictures import painted, seen

STEPS = np.repeat([[250, 40, 40, 70]], 40, 1).repeat(30, 0).astype(np.float32)
"""A strong edge at x = 40 and a weak one at x = 120."""


def test_lines_fall_on_the_dark_side_and_stronger_edges_get_thicker_ones():
    row = sketch.drawing(STEPS)[15]
    assert np.flatnonzero(row < sketch.THRESHOLD).tolist() == [40, 41, 119]
    assert row[40] == 0


@pytest.mark.parametrize("detail", [0.3, 0.4, 0.5])
def test_the_plain_lines_are_black_and_the_sketch_shades_by_strength(detail):
    steps = np.repeat([[250, 40, 40, 75]], 240, 1).repeat(180, 0).astype(np.float32)
    plain, grey = (
        seen(painted(style, steps, detail=detail), 2400)[200, :, 1]
        for style in ("lineart-plain", "sketch")
    )
    assert plain[:1200].min() < 25 and plain[1200:].min() < 25
    assert grey[:1200].min() + 60 < grey[1200:].min() < 220
