import numpy as np
import pytest

from pwpaint.photo.graphic import tracing


def test_a_ring_cut_into_pieces_keeps_its_area():
    y, x = np.indices((700, 600))
    pieces = list(tracing.trace(40 - np.abs(np.hypot(x - 300, y - 350) - 250)))
    area = sum(tracing.area(outline) for piece in pieces for outline in piece)
    assert len(pieces) > 1
    assert abs(area) == pytest.approx(np.pi * (290**2 - 210**2), rel=1e-3)


def test_a_full_field_reaches_the_edges_of_its_pixels():
    [[outline]] = tracing.trace(np.ones((3, 5)))
    assert abs(tracing.area(outline)) == 15
