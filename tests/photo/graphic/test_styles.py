import numpy as np
import pytest

from pwpaint.photo.graphic import STYLES
from tests.photo.graphic.pictures import disc, outlines, painted, seen

QUICK = {"strokes": 400, "detail": 0.0}
every_style = pytest.mark.parametrize("style", STYLES)
ODD = {
    "one pixel": np.array([[[200, 40, 40]]]),
    "a thread": np.arange(3000)[None] % 256,
    "a column": np.arange(40)[:, None] * 6,
    "nothing": np.zeros((5, 5, 4)),
}


@every_style
@pytest.mark.parametrize("photo", ODD)
def test_odd_photos_stay_in_their_box(style, photo):
    rows, columns = ODD[photo].shape[:2]
    shapes = outlines(painted(style, ODD[photo], **QUICK))
    assert all(s.min() >= 0 and (s <= (100, 100 * rows / columns + 0.01)).all() for s in shapes)
    assert not shapes or photo != "nothing"


@every_style
def test_what_is_transparent_stays_bare_and_progress_runs_to_the_end(style):
    shares = []
    photo = disc([120, 40, 40, 255], [0, 90, 0, 0])
    inked = seen(painted(style, photo, progress=shares.append, **QUICK), 200).min(axis=2) < 250
    assert inked.sum() > 100
    assert not inked[disc(1, 0, radius=64)[..., 0] == 0].any()
    assert shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("style", ["pointillist", "mosaic", "stipple", "stipple-colour"])
def test_a_seed_repeats_a_run(style):
    first, again, other = (
        list(painted(style, disc(90, 200), seed=seed, strokes=100).in_effect())
        for seed in (1, 1, 2)
    )
    assert first == again != other
