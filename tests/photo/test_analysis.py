import numpy as np
import pytest

from pwpaint.photo import analysis

MIDDLE = np.s_[3:-3, 3:-3]


def stripes(degrees, wavelength=5.3, noise=0.0):
    y, x = np.mgrid[:72, :72]
    across = y * np.cos(np.radians(degrees)) - x * np.sin(np.radians(degrees))
    grey = 0.5 + 0.25 * np.sin(2 * np.pi * across / wavelength)
    return (grey + np.random.default_rng(1).normal(0, noise, grey.shape)).astype(np.float32)


def flow_of(grey):
    return analysis.Flow(*(plane[MIDDLE] for plane in analysis.local_flow(grey, 3)))


def miss_degrees(grey, degrees):
    return np.abs((np.degrees(flow_of(grey).direction) - degrees + 90) % 180 - 90)


@pytest.mark.parametrize("degrees", [0, 10, 30, 45, 67, 90, -15, -52, -80])
@pytest.mark.parametrize("wavelength", [3.1, 5.3])
@pytest.mark.parametrize(("noise", "allowed"), [(0, 5), (0.15, 6)])
def test_flow_runs_along_stripes(degrees, wavelength, noise, allowed):
    assert np.median(miss_degrees(stripes(degrees, wavelength, noise), degrees)) < allowed


def test_the_axis_correction_keeps_shading_from_capturing_the_flow(monkeypatch):
    shaded = 0.25 * stripes(40) + np.linspace(0, 0.8, 72, dtype=np.float32)
    assert np.median(miss_degrees(shaded, 40)) < 8
    monkeypatch.setattr(analysis, "_AXIS_LIMIT", 1.0)
    assert np.median(miss_degrees(shaded, 40)) > 15


def test_stripes_are_trusted_and_lattices_noise_and_blanks_are_not():
    lattice = (stripes(30) + stripes(120)) / 2
    noise = np.random.default_rng(0).random((72, 72), np.float32)
    assert flow_of(stripes(30)).confidence.mean() > 0.5
    for aimless in (lattice, noise, np.zeros_like(noise)):
        assert flow_of(aimless).confidence.mean() < 0.25


def test_wavelength_rises_with_the_stripes_and_is_short_in_the_open():
    fine, middling, broad = (flow_of(stripes(30, n)).wavelength.mean() for n in (3, 6, 12))
    assert fine < middling < broad
    assert flow_of(np.zeros((72, 72), np.float32)).wavelength.mean() < middling


def test_outline_proximity_peaks_on_an_edge_between_colours_of_one_luminance():
    rgb = np.zeros((9, 40, 3), np.float32)
    rgb[:, :20, 0], rgb[:, 20:, 1] = 0.587, 0.299
    row = analysis.outline_proximity(rgb)[4]
    peak = 255 * (0.587 + 0.299) / (1.5616 * np.sqrt(2 * np.pi))
    assert row[19] == pytest.approx(peak, rel=0.06)
    assert (np.diff(row[13:20]) > 0).all() and row[:10].max() < 1e-3


def test_a_stride_gives_the_same_values_at_fewer_places():
    grey = stripes(20, noise=0.1)[:30, :21]
    for dense, sparse in zip(analysis.local_flow(grey), analysis.local_flow(grey, 4), strict=True):
        assert dense.shape == grey.shape
        np.testing.assert_allclose(dense[::4, ::4], sparse, atol=1e-3)
