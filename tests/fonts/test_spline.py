from unittest import mock

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicHermiteSpline

from pwpaint.fonts import spline


def wandering(seed, rows=200):
    chance, t = np.random.default_rng(seed), np.linspace(0, 1, rows)
    waves = np.sin(t[:, None, None] * chance.uniform(1, 12, (6, 3)) + chance.uniform(0, 6, (6, 3)))
    return waves.mean(axis=2) * (0.5, 0.5, 0.4, 30, 30, 2) + (0.5, -0.4, 0.5, 0, 0, 6)


def test_the_curve_is_the_one_that_the_format_describes():
    knots = wandering(1, rows=7)
    v = knots[:, :3]
    d = np.linalg.norm(np.diff(v, axis=0) * (1, 1, 0.05), axis=1)
    s = np.diff(v, axis=0) / d[:, None]
    inner = (v[2:] - v[:-2]) / (d[1:] + d[:-1])[:, None]
    inner[:, 2] = np.where(s[1:, 2] * s[:-1, 2] > 0, 2 / (1 / s[1:, 2] + 1 / s[:-1, 2]), 0)
    slopes = np.vstack([(3 * s[0] - inner[0]) / 2, inner, (3 * s[-1] - inner[-1]) / 2])
    ends, counts = np.append(0, d.cumsum()), np.ceil(d / 0.01)
    at = np.interp(np.arange(counts.sum() + 1), np.append(0, counts.cumsum()), ends)
    rows = spline.sampled(knots)
    assert np.allclose(rows[:, :3], CubicHermiteSpline(ends, v, slopes)(at))
    assert np.allclose(rows[:, 5], np.interp(at, ends, knots[:, 5]))


@given(st.integers(0, 10_000))
def test_a_fitted_stroke_has_few_knots_and_keeps_within_the_tolerance(seed):
    dense, weight = wandering(seed), 0.06
    knots = spline.fitted(dense, weight, spline.RECORDED)
    with mock.patch.object(spline, "_SAMPLE_EM", 0.0003):
        x, y, pressure = spline.sampled(knots).T[:3]
    errors = np.hypot(dense[:, :1] - x, dense[:, 1:2] - y)
    errors += np.abs(dense[:, 2:3] - pressure) * weight / 0.6 / 2
    assert errors.min(axis=1).max() < spline.RECORDED.edge_em + 0.0002
    assert len(knots) < len(dense) / 5


def test_a_corner_stays_sharp():
    side = np.linspace(0, 0.5, 60)
    dense = np.zeros((119, 6)) + np.array([0, 0, 0.5, 0, 0, 6])
    dense[:, 0], dense[60:, 1] = np.append(side, [0.5] * 59), side[1:]
    rows = spline.sampled(spline.fitted(dense, 0.06, spline.RECORDED))
    assert np.hypot(rows[:, 0] - 0.5, rows[:, 1]).min() < 0.006
    assert rows[:, 0].max() < 0.504 and rows[:, 1].min() > -0.004


def test_a_touch_and_a_dab_in_one_place_survive():
    touch = np.array([[0.25, 0.25, 0.5, 0, 0, 6]])
    assert spline.sampled(spline.fitted(touch, 0.06, spline.RECORDED)).tolist() == touch.tolist()
    dab = touch.repeat(21, axis=0)
    dab[:, 2] = np.sin(np.linspace(0, np.pi, 21))
    assert spline.sampled(spline.fitted(dab, 0.06, spline.RECORDED))[:, 2].max() > 0.94
