import pytest
from hypothesis import given
from hypothesis import strategies as st

from pwpaint import InputError, document
from pwpaint.events import Dry, Pen

CANVAS = {"type": "canvas", "width_mm": 9, "height_mm": 9}
UNDO, REDO = {"type": "undo"}, {"type": "redo"}


def act(number, **fields):
    return {"type": "dry", "seconds": number, **fields}


def numbers(*events, at=None):
    history = document.rehearse([CANVAS, *events])
    return [
        event.seconds for event in history.in_effect(history.count_at(at)) if isinstance(event, Dry)
    ]


@given(
    st.lists(
        st.sampled_from(["act", "act", "undo", "undo", "redo", "checkpoint", "restore"]),
        max_size=30,
    )
)
def test_history_is_what_a_stack_of_whole_states_would_give(moves):
    events, past, now, future, saved = [], [], [], [], None
    for number, move in enumerate(moves):
        if move == "act":
            past, now, future = [*past, now], [*now, number], []
            events.append(act(number))
        elif move == "undo" and past:
            future, now = [*future, now], past.pop()
            events.append(UNDO)
        elif move == "redo" and future:
            past, now = [*past, now], future.pop()
            events.append(REDO)
        elif move == "checkpoint":
            saved = now
            events.append({"type": "checkpoint", "name": "a"})
        elif move == "restore" and saved is not None:
            past, now, future = [*past, now], saved, []
            events.append({"type": "restore", "name": "a"})
    assert numbers(*events) == now


def test_joined_actions_are_undone_as_one():
    assert numbers(act(1), act(2), act(3, joined=True), UNDO) == [1]


def test_an_earlier_moment_is_seen_as_it_was_then():
    events = act(1), {"type": "checkpoint", "name": "7"}, act(2), UNDO, UNDO
    assert [numbers(*events, at=at) for at in (None, 4, "4", "7", 0)] == [
        [],
        [1, 2],
        [1, 2],
        [1],
        [],
    ]
    with pytest.raises(InputError, match="no event 7"):
        numbers(*events, at=7)


def test_the_runs_of_a_stroke_are_one_action():
    runs = [{"type": "pen", "samples": [[t, t, 1, 1]], "lift": t == 2} for t in range(3)]
    (stroke,) = (e for e in document.rehearse([CANVAS, *runs]).in_effect() if isinstance(e, Pen))
    assert len(stroke.samples) == 3 and stroke.lift
    assert len(list(document.rehearse([CANVAS, *runs, UNDO]).in_effect())) == 1
