"""A painting being made, as frames of one replay."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import reduce
from itertools import accumulate
from operator import or_

import numpy as np
from msgspec.structs import replace as replace_fields

from pwpaint.document import History
from pwpaint.engine import CoatBatch, Rect, Simulator
from pwpaint.errors import InputError
from pwpaint.events import Canvas, Event, Pen, Underlay
from pwpaint.events.layer_stack import FILM, LayerStack
from pwpaint.files import PathLike, whole_file
from pwpaint.picture import (
    CoatStore,
    LivePicture,
    OpenStroke,
    OpenWater,
    Painting,
    Spool,
    View,
    view_of,
)
from pwpaint.progress import Progress, ignore, reporting
from pwpaint.replay import pacing
from pwpaint.replay.films import film_for
from pwpaint.replay.films.film import FRAMES_A_SECOND, Frame, Showing

MOST_PIXELS, LONGEST_SIDE = 9_000_000, 8192
"""A little over 4K: what H.264 players can show."""
SHORTEST_S, LONGEST_S = 0.1, 600.0

_USUAL_S = 2.0, 15.0
_HOLD_S, _HOLD_SHARE = 1.5, 0.15
"""The finished picture stays for this long, but for no more than this share of the film."""


def save_timelapse(
    history: History,
    path: PathLike,
    *,
    width: int | None = None,
    seconds: float | None = None,
    progress: Progress = ignore,
) -> None:
    """Write MP4, GIF or WebP, as `path` ends. If `progress` raises, no file is left."""
    film, canvas = film_for(path), history.canvas
    if width is None:
        width = max(1, round(film.usual_side * min(1, canvas.width_mm / canvas.height_mm)))
    view = view_of(canvas, width=width)
    size = view.rect.width, view.rect.height
    if size[0] * size[1] > MOST_PIXELS or max(size) > LONGEST_SIDE:
        raise InputError(
            f"{path}: a frame would be {size[0]:,} × {size[1]:,} pixels; "
            f"the limit is {MOST_PIXELS:,} pixels, and {LONGEST_SIDE:,} a side"
        )
    if seconds is not None and not SHORTEST_S <= seconds <= LONGEST_S:
        raise InputError(f"seconds is {seconds:g}; it must be from {SHORTEST_S} to {LONGEST_S:g}")
    with whole_file(path) as draft:
        film.write(
            draft,
            size,
            frames(canvas, list(history.in_effect()), view, seconds, progress),
            Showing(),
        )


def frames(
    canvas: Canvas,
    events: Sequence[Event],
    view: View,
    seconds: float | None = None,
    progress: Progress = ignore,
) -> Iterator[Frame]:
    """From the bare sheet to the finished picture. Each frame's pixels last until the next."""
    replay = _Replay(canvas, events, view)
    if seconds is None:
        seconds = min(max(replay.length_s + _HOLD_S, _USUAL_S[0]), _USUAL_S[1])
    count = max(2, round(seconds * FRAMES_A_SECOND))
    last_step = count - 1 - int(min(_HOLD_S * FRAMES_A_SECOND, _HOLD_SHARE * count))
    with closing(replay):
        yield Frame(replay.pixels, view.rect)
        for step in range(1, count):
            moment_s = replay.length_s * step / last_step if step < last_step else np.inf
            start, end = (min(one / last_step, 1.0) for one in (step - 1, step))
            with reporting(progress, start, end):
                changed = replay.advance(moment_s)
            yield Frame(replay.pixels, changed)
            progress(end)


class _Replay:
    """Each stroke is simulated once and whole. One under way is shown up to a point on its path."""

    def __init__(self, canvas: Canvas, events: Sequence[Event], view: View) -> None:
        self._events, self._moving_s = zip(*pacing.with_flow(events), strict=True)
        durations_s = map(pacing.duration_s, self._events, self._moving_s)
        self._starts_s = list(accumulate(durations_s, initial=0.0))
        self.length_s = self._starts_s[-1]
        self._played = 0
        self._simulator, self._spool, self._water = Simulator(canvas), Spool(), OpenWater()
        # The paint is laid over the underlay, so showing another would cost another replay.
        underlay = next((event for event in reversed(events) if isinstance(event, Underlay)), None)
        self._finished = self._shown = Painting(canvas, underlay)
        self._last_layers = LayerStack.of(events)
        self._is_under_way = False
        self._picture = LivePicture(self._shown, view)
        self._picture.finish()
        self.pixels = self._picture.pixels

    def advance(self, moment_s: float) -> Rect:
        """Paint on until a moment, and return the part of the picture that may have changed."""
        with reporting(end=0.5):
            begun = self._simulate(moment_s)
        self._picture.show(self._shown, begun)
        with reporting(start=0.5):
            return reduce(or_, self._picture.finish(), Rect(0, 0, 0, 0))

    def close(self) -> None:
        self._picture.halt()

    def _simulate(self, moment_s: float) -> OpenStroke | None:
        ended, simulator, begun = bisect_right(self._starts_s, moment_s) - 1, self._simulator, None
        if ended > self._played:
            simulator.lift()
            coats = self._finished.coats
            for batch in simulator.batches(self._events[self._played + self._is_under_way : ended]):
                coats += CoatStore.of(batch, self._spool.keep(batch))
            self._finished = replace(self._finished, coats=coats)
            self._shown = self._water.over(self._finished, simulator)
            self._played, self._is_under_way = ended, False
        if ended < len(self._events) and isinstance(stroke := self._events[ended], Pen):
            if not self._is_under_way:
                simulator.play(replace_fields(stroke, lift=False))
                self._is_under_way = True
            share = pacing.share_drawn(stroke, moment_s - self._starts_s[ended])
            begun = OpenStroke(_begun(simulator.peek(), share), stroke)
        elif ended < len(self._events) and self._moving_s[ended] and simulator.is_flowing:
            start_s, end_s = self._starts_s[ended : ended + 2]
            share = (moment_s - start_s) / (end_s - start_s)
            simulator.run_ahead(share * share * self._moving_s[ended])  # It moves most at first.
            self._shown = self._water.over(self._finished, simulator)
        if (layers := self._layers(begun)) != self._shown.layers:
            self._shown = replace(self._shown, layers=layers)
        return begun

    def _layers(self, begun: OpenStroke | None) -> LayerStack:
        """As they are now, and those yet to come, to which revisions may have sent strokes."""
        now = self._simulator.layers
        later = [one for one in self._last_layers.layers if one.number >= now.made]
        layers = (*now.layers, *(replace_fields(one, id=f"\0{one.id}") for one in later))
        number = begun.batch.coats["layer"][0] if begun else now.current.number
        current_id = next((one.id for one in layers if one.number == number), now.current_id)
        stack = LayerStack(layers, current_id).for_export()
        return stack.with_film(self._simulator.peels, is_current=bool(number >= FILM))


def _begun(stroke: CoatBatch, share: float) -> CoatBatch:
    """A whole stroke as if it had come only a share of its way, however few its samples."""
    coats = stroke.coats[-1:].copy()
    stroke = stroke._replace(marks=stroke.marks[coats["first_mark"][0] :])
    travels = stroke.marks["travel"]
    reached = share * travels[-1]
    firm = min(max(1, int(travels.searchsorted(reached, "right"))), len(travels) - 1)
    marks = stroke.marks[: firm + 1].copy()
    coats["first_mark"], coats["firm_marks"], coats["marks"] = 0, firm, firm + 1
    before, head = marks[firm - 1], marks[firm]
    if reached < head["travel"]:
        part = (reached - before["travel"]) / (head["travel"] - before["travel"])
        for name in marks.dtype.names or ():
            head[name] = before[name] + (head[name] - before[name]) * part
    return stroke._replace(coats=coats, marks=marks)
