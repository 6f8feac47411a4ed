import numpy as np
from PIL import Image

import pwpaint
from pwpaint import document
from tests.painting import every_medium, sheet


def test_the_film_ends_on_what_render_gives(cli):
    document.write("a.pwp", every_medium())
    assert cli("replay", "a.pwp", "-o", "a.webp", "--width", 150, "--seconds", 1) == (0, "", "")
    with Image.open("a.webp") as film:
        assert 15 < film.n_frames <= 25
        film.seek(film.n_frames - 1)
        assert np.array_equal(film.convert("RGB"), pwpaint.render("a.pwp", width=150))


def test_without_a_width_a_tall_sheet_is_fitted_by_its_height(cli):
    document.write("a.pwp", sheet(20, 200))
    cli("replay", "a.pwp", "-o", "a.gif")
    with Image.open("a.gif") as film:
        assert film.size == (72, 720)
