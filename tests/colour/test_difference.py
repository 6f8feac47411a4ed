import numpy as np
import pytest

from pwpaint.colour.difference import delta_e
from tools.measured_paint import colour_science


@pytest.mark.parametrize("spread", [1, 10, 100])
def test_the_difference_is_that_of_colour_science(spread):
    random = np.random.default_rng(spread)
    first = random.uniform([0, -100, -100], [100, 100, 100], (2000, 3))
    second = first + random.normal(0, spread, first.shape)
    first[:100, 1:] = second[50:150, 1:] = 0  # greys have no hue
    expected = colour_science().delta_E(first, second, method="CIE 2000")
    assert delta_e(first, second) == pytest.approx(expected, abs=1e-9)


def test_one_colour_is_compared_with_many():
    differences = delta_e([50, 10, 10], [[50, 10, 10], [51, 10, 10]])
    assert differences == pytest.approx([0, 1], abs=0.01)
