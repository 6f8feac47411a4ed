"""Loads every kernel that painting needs, compiling those that are not in the cache."""

from pwpaint import document
from pwpaint.events import Canvas, Dip, Fill, Outlines, Pen, Pigment, Samples
from pwpaint.replay.picture import render_events
from pwpaint.replay.view import view_of


def warm_up() -> None:
    history = document.rehearse(
        [
            Canvas(width_mm=4, height_mm=4),
            Pigment(id="grey", srgb="#888"),
            Dip(pigment="grey"),
            Pen(samples=Samples([[0, 1, 1, 1], [9, 3, 3, 1]])),
            Fill(outlines=Outlines([[[0, 0], [2, 0], [0, 2]]])),
        ]
    )
    render_events(history.canvas, history.in_effect(), view_of(history.canvas), jobs=1)
