import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pwpaint.tablet.contact import Contact
from pwpaint.tablet.samples import Reading


def samples_of(readings):
    contact = Contact(px_per_mm=4)
    return [sample for reading in readings for sample in contact.feed(reading)] + [*contact.lift()]


def drag(mm_per_s, every_ms=8):
    times = range(0, 800, every_ms)
    readings = [Reading("mouse", True, 4 * mm_per_s * t / 1000, 0, t) for t in times]
    return [sample.pressure for sample in samples_of(readings)[:-1]]


def test_a_mouse_lands_lightly_then_bears_down_when_slow_and_skims_when_quick():
    slow, quick = drag(40), drag(600)
    assert slow[0] < 0.35
    assert slow == sorted(slow)
    assert slow[-1] > 0.75 > 0.3 > quick[-1] > 0.1


def test_the_rate_of_the_mouse_does_not_change_its_pressure():
    assert drag(200, every_ms=1)[-1] == pytest.approx(drag(200, every_ms=16)[-1], abs=0.01)


def test_a_click_leaves_a_firm_dot():
    samples = samples_of([Reading("mouse", True, 5, 5, 0), Reading("mouse", False, 5, 5, 80)])
    assert [(s.phase, s.pressure > 0.5) for s in samples] == [("down", 0), ("move", 1), ("up", 0)]


def test_time_goes_on_through_repeats_wraps_and_disorder():
    stamps = [2**32 - 5, 2**32 - 5, 3, 1, 10]
    times = [s.t_ms for s in samples_of(Reading("pen", False, 0, 0, t, 0) for t in stamps)]
    assert [t - times[0] for t in times] == [0, 0, 8, 8, 15]


@given(
    st.lists(
        st.builds(
            Reading,
            st.sampled_from(["pen", "eraser", "mouse"]),
            st.booleans(),
            st.floats(-99, 99),
            st.floats(-99, 99),
            st.integers(0, 2**32 - 1),
            st.none() | st.floats(-1, 2),
        ),
        max_size=60,
    )
)
def test_any_jumble_of_devices_gives_whole_strokes_one_at_a_time(readings):
    samples = samples_of(readings)
    story = "".join(sample.phase[0] + sample.tool[0].upper() for sample in samples)
    assert re.fullmatch(r"(h.|d(.)(m\2)*u\2)*", story)
    assert all(0 <= sample.pressure <= 1 for sample in samples)
    assert [s.t_ms for s in samples] == sorted(s.t_ms for s in samples)
