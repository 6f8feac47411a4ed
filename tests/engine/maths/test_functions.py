import numpy as np
import pytest

from pwpaint.engine.maths import functions
from pwpaint.engine.maths.noise import bumps, noise
from tests.engine.lanewise import lanewise


def test_exp_is_numpys():
    x = np.linspace(-40, 10, 4096, dtype=np.float32)
    assert lanewise(functions.exp, x) == pytest.approx(np.exp(x), rel=1e-5, abs=0)


def test_log_is_numpys():
    x = np.geomspace(1e-12, 1e9, 4096, dtype=np.float32)
    assert lanewise(functions.log, x) == pytest.approx(np.log(x), abs=4e-6)


def test_clamping_turns_nan_into_zero():
    assert lanewise(functions.unit, np.resize([np.nan, -1, 0.5, np.inf], 16))[:4].tolist() == [
        0,
        0,
        0.5,
        1,
    ]


def test_sine_is_numpys():
    degrees = np.linspace(-90, 90, 181)
    assert functions.sine(degrees) == pytest.approx(np.sin(np.radians(degrees)), abs=4e-6)


def test_noise_has_unit_variance_and_no_period():
    y, x = np.mgrid[-128:128, -128:128] * 0.77
    values = lanewise(noise, x, y, constants=(5,))
    assert abs(values.mean()) < 0.03 and values.std() == pytest.approx(1, abs=0.12)
    likeness = np.fft.ifft2(np.abs(np.fft.fft2(values)) ** 2).real / (values**2).sum()
    assert np.abs(likeness[3:-3, 3:-3]).max() < 0.04


def test_bumps_smaller_than_a_pixel_vanish():
    x = np.linspace(0, 50, 256)
    assert lanewise(bumps, x, x, constants=(1.0, 0.1, 1)).std() > 0.7
    assert not lanewise(bumps, x, x, constants=(1.0, 1.2, 1)).any()
