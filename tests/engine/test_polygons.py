import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.painting import brush, linear, picture, rectangle, sheet

INK = [*sheet(), *brush("airbrush", 4, "black")]
OUTER, INNER = [[5, 5], [35, 5], [35, 35], [5, 35]], [[15, 15], [25, 15], [25, 25], [15, 25]]


def area_mm2(events, dpi=50):
    black = linear(picture([*INK, rectangle(0, 0, 60, 40)], 10))[5, 5, 1]
    return ((1 - linear(picture(events, dpi))[..., 1]) / (1 - black)).sum() * (25.4 / dpi) ** 2


@given(st.lists(st.tuples(st.integers(1, 59), st.integers(1, 39)), min_size=3, max_size=3))
def test_a_triangle_covers_its_own_area(points):
    (ax, ay), (bx, by), (cx, cy) = points
    expected = abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2
    assert area_mm2([*INK, {"type": "fill", "outlines": [points]}]) == pytest.approx(
        expected, abs=0.3
    )


@pytest.mark.parametrize(
    ("rule", "inner", "expected"),
    [("nonzero", INNER, 900), ("nonzero", INNER[::-1], 800), ("evenodd", INNER, 800)],
)
def test_the_rule_decides_what_is_a_hole(rule, inner, expected):
    fill = {"type": "fill", "outlines": [OUTER, inner], "rule": rule}
    assert area_mm2([*INK, fill]) == pytest.approx(expected, abs=0.5)


def test_dots_smaller_than_a_pixel_keep_their_tone():
    corners = np.random.default_rng(1).permutation(np.mgrid[1:59, 1:39].reshape(2, -1).T)[:1000]
    dots = corners[:, None] + np.array([[0, 0], [0.3, 0], [0.3, 0.3], [0, 0.3]])
    assert area_mm2([*INK, {"type": "fill", "outlines": dots}], 12) == pytest.approx(90, rel=0.03)


def test_wet_fills_that_share_an_edge_leave_no_seam():
    halves = [
        {"type": "fill", "outlines": [[OUTER[0], corner, OUTER[2]]]} for corner in OUTER[1::2]
    ]
    assert picture([*sheet(), *brush("round", 4, "black"), *halves], 77)[20:100, 20:100].max() < 22


def test_outlines_far_off_the_sheet_fill_it():
    assert area_mm2([*INK, rectangle(-1e4, -1e4, 1e4, 1e4)], 25.4) == pytest.approx(2400, abs=1)
