"""Plays the events in effect, keeping the brush, each layer's wet paint and the clock."""

import math
from collections.abc import Collection, Iterable, Iterator

import numpy as np

from pwpaint import events
from pwpaint.engine import marks
from pwpaint.engine.marks import CoatBatch, Floats32, Record, Records
from pwpaint.engine.simulate import fill, grid, spine, stroke
from pwpaint.engine.simulate.brush import Load
from pwpaint.engine.simulate.brush_pair import BrushPair
from pwpaint.engine.simulate.buffer import CoatBuffer
from pwpaint.engine.simulate.flowing import Flowing, Provisional
from pwpaint.engine.simulate.masks import Masks
from pwpaint.engine.simulate.savepoints import Savepoint, packed, parts_of, prefixed, unpacked
from pwpaint.engine.simulate.wet_grids import WetGrid, WetGrids
from pwpaint.errors import InputError
from pwpaint.events.codec import type_name
from pwpaint.events.layer_stack import FILM, LayerStack
from pwpaint.events.variation import Variation
from pwpaint.progress import check, report, reporting

_ALL_DRY_S = 86_401.0
_LONGEST_STROKE_S = 3.0
"""A stroke is laid at one moment, and then the clock moves on. Were it to move by all of a long
stroke's time, the paint would be half dry at the lift."""
_GLANCE_S = 5.0
_BATCH_BYTES = 2**22
_SAMPLES_A_CALL = 64
"""So that a long stroke can be stopped."""
_PASSES_A_COAT = 2**32


def work_of(event: events.Event) -> float:
    """Its weight in the progress of a replay."""
    return float(isinstance(event, events.Pen | events.Fill | events.Dry))


class Simulator:
    """Takes resolved events, without undo, redo or restore. Revisions come as variations."""

    def __init__(self, canvas: events.Canvas) -> None:
        self.canvas = canvas
        self.underlay: events.Underlay | None = None
        self.stroke_is_open = False
        self.layers = LayerStack()
        """Once a savepoint has been restored, they lack the pixels of their images."""
        self._saved_layers = self.layers, packed(self.layers)
        self._layer = 0
        """The number of the one that the next stroke goes on."""
        self._grids = WetGrids(canvas)
        self._grid = self._grids.of(0, 0.0, 0)
        rows, columns = self._grid.cells.times.shape
        self._areas = np.zeros((rows, columns + 1), np.int64)
        self._grips = np.zeros(stroke.GRIPS, spine.GRIP)
        self._pigments: dict[str, events.Pigment] = {}
        self._buffer = CoatBuffer()
        self._flowing = Flowing(canvas, self._buffer)
        self._brushes = BrushPair(canvas)
        self._masks = Masks(canvas)
        self.peels = 0
        self._clock_s = 0.0
        self._longest_s = _LONGEST_STROKE_S
        self._begun = 0
        """How many strokes and fills there have been. It seeds the next one's texture."""

    def play(self, event: events.Event) -> None:
        """Any event but a run of samples lifts a stroke that is under way."""
        if isinstance(event, events.Pen):
            self._run(event)
            return
        self.lift()
        match event:
            case events.Pigment():
                self._pigments[event.id] = event
            case events.Brush():
                self._brushes.take(event)
            case events.Wash():
                self._brushes.rinse()
            case events.Dip():
                self._brushes.load((event, self._pigments[event.pigment]))
            case events.Dilute():
                self._brushes.load(event)
            case events.Layer():
                self.layers = self.layers.after(event)
                self._layer = self.layers.current.number
            case Variation():
                self._vary(event)
            case events.Fill():
                self._fill(event)
            case events.Dry():
                self._wait(_ALL_DRY_S if event.seconds is None else event.seconds)
            case events.Tilt():
                self._flowing.tilt(event)
            case events.Stencil():
                self._mask(self._masks.with_stencil(event))
            case events.Peel():
                self.peels += 1
                if self.has_fluid:
                    self._mask(self._masks.peeled())
            case events.Underlay():
                self.underlay = event if event.scan else None
            case events.Canvas():
                pass
            case _:
                raise InputError(f"the simulator cannot play a {type_name(event)} event")

    def batches(
        self, played: Iterable[events.Event], *, singly: bool = False
    ) -> Iterator[CoatBatch]:
        """Play events to the end, lifting the last stroke, and yield the coats in batches."""
        work = sum(map(work_of, played)) if isinstance(played, Collection) else 0
        done = 0.0
        for event in played:
            with reporting(None, done, done := done + work_of(event) / (work or math.inf)):
                check()
                self.play(event)
            if (self.is_full or (singly and self.coats_waiting)) and not self.stroke_is_open:
                yield self.take()
        self.lift()
        yield self.take()

    @property
    def coats_waiting(self) -> int:
        """How many `take` would give."""
        return self._buffer.coats.used

    @property
    def is_full(self) -> bool:
        """Whether the coats waiting make a batch of a good size."""
        return self._buffer.nbytes > _BATCH_BYTES

    def lift(self) -> None:
        if self.stroke_is_open:
            self._advance(np.empty((0, 6)), lift=True)

    def peek(self) -> CoatBatch:
        """The coats since the last `take`, a stroke under way too. The next event spoils it."""
        return self._buffer.view()

    def take(self) -> CoatBatch:
        """Hand over the coats since the last call. No stroke may be under way."""
        assert not self.stroke_is_open
        batch = CoatBatch(
            *(rows.view(np.uint8).copy().view(rows.dtype) for rows in self._buffer.view())
        )
        self._buffer.clear()
        return batch

    @property
    def brush(self) -> events.Brush:
        return self._brushes.in_hand.event

    @property
    def load(self) -> Load:
        """What the brush would lay next, with the paint it has picked up."""
        return self._brushes.in_hand.load()

    def wetness(self, after_s: float = 0.0) -> Floats32:
        """How wet the layer is, or will be, from 0 to 1, in cells of the canvas's `grid_mm`."""
        cells = self._wake_grid().cells
        wet = grid.wetness(cells, self._clock_s + after_s)
        if water := self._flowing.waters.get(self._layer):
            y, x = ((np.arange(count) + 0.5) * cells.pitch_mm for count in wet.shape)
            return np.maximum(wet, water.wetness(x, y[:, None]))
        return wet

    @property
    def has_fluid(self) -> bool:
        return self._masks.has_fluid

    @property
    def is_flowing(self) -> bool:
        """Whether waiting would change the picture."""
        return self._flowing.is_flowing

    def expect_stroke(self) -> None:
        """Do now what the first stroke on the present layer would have to. It changes nothing."""
        self._wake_grid()

    def run_ahead(self, seconds: float) -> None:
        """Let water go on as if so long had passed. The next event must wait at least as long."""
        self._flowing.run_ahead(seconds)

    def provisional(self, most: int | None = None) -> Provisional:
        """Coats that lie over the finished ones for now, and that later events will replace.

        With `most`, only about so many of a large wash's coats are brought up to date: those that
        have changed most.
        """
        return self._flowing.provisional(most)

    @property
    def has_provisional(self) -> bool:
        return self.is_flowing

    def savepoint(self) -> Savepoint:
        """The state between strokes, but for the pigments and the underlay."""
        assert not self.stroke_is_open
        if self._saved_layers[0] is not self.layers:
            self._saved_layers = self.layers, packed(self.layers.without_images())
        return {
            "time": np.array([self._clock_s, self._begun, self.peels]),
            "layers": self._saved_layers[1],
            **prefixed("brushes", self._brushes.save()),
            **prefixed("grids", self._grids.save(self._clock_s, self._passes_so_far)),
            **prefixed("masks", self._masks.save()),
            **prefixed("flowing", self._flowing.save()),
        }

    def restore(self, saved: Savepoint) -> None:
        """Take up any savepoint of this canvas. Coats not yet taken are dropped."""
        self._clock_s, self._begun = float(saved["time"][0]), int(saved["time"][1])
        parts, self.layers = parts_of(saved), unpacked(saved["layers"], LayerStack)
        self._saved_layers, self._layer = (self.layers, saved["layers"]), self.layers.current.number
        self._brushes.restore(parts["brushes"])
        self._grids.restore(parts.get("grids", {}), self._passes_so_far)
        self._masks, self.peels = self._masks.restored(parts["masks"]), int(saved["time"][2])
        self._flowing.restore(parts["flowing"], self._masks)
        self.stroke_is_open = False
        self._buffer.clear()

    @property
    def _passes_so_far(self) -> int:
        """No cell has been met later than this."""
        return (self._begun + 1) * _PASSES_A_COAT - 1

    def _wait(self, seconds: float) -> None:
        self._clock_s += min(seconds, _ALL_DRY_S)
        self._flowing.wait(min(seconds, _ALL_DRY_S))

    def _wake_grid(self) -> WetGrid:
        if not self.stroke_is_open:
            self._grid = self._grids.of(self._layer, self._clock_s, self._passes_so_far)
        return self._grid

    def _mask(self, masks: Masks) -> None:
        self._let_water_rest()
        self._masks = masks
        self._flowing.hold_back(masks)

    def _let_water_rest(self) -> None:
        while self.is_flowing:
            self._wait(_GLANCE_S)

    @property
    def _cells(self) -> grid.Grid:
        cells = self._grid.cells
        if self._masks.is_empty or self._brushes.in_hand.masks:
            return cells
        return cells._replace(open=self._masks.openness(cells.pitch_mm))

    def _shield(self) -> None:
        """The last coat, as far as it has come."""
        if not self._masks.is_empty:
            box = self.peek().coats[["left", "top", "right", "bottom"]][-1].tolist()
            self._buffer.shield(self._masks.shield_in(box, for_fluid=self._brushes.in_hand.masks))

    def _vary(self, variation: Variation) -> None:
        """A stroke that is removed keeps its number and its time."""
        run = variation.stroke if isinstance(variation.stroke, events.Pen) else None
        seconds = self._mime(run) if run and (variation.removed or variation.changes_brush) else 0.0
        if variation.removed:
            self._wait(run.pause_ms / 1000 if run else 0.0)
            self._wait(seconds)
            self._begun += 1
            self._brushes.end_stroke()
            return
        if variation.changes_brush:
            self._brushes.swap_for(variation)
        if variation.layer_number is not None:
            self._layer = variation.layer_number

    def _mime(self, run: events.Pen) -> float:
        """Let a stroke change the painter's brush and nothing else. Returns how long it takes."""
        wet_grid, clock_s, passes = self._wake_grid(), self._clock_s, self._passes_so_far
        before = wet_grid.save(clock_s, passes)
        self._clock_s += min(run.pause_ms / 1000, _ALL_DRY_S)
        self._begin_stroke(run)
        self._sweep(run.samples.array, lift=True)
        self._buffer.pop()
        wet_grid.restore(before, passes)
        self._clock_s, self._begun = clock_s, self._begun - 1
        return self._stroke_s

    def _begin_coat(self) -> Record:
        buffer, brush = self._buffer, self._brushes.in_hand
        self._wake_grid()
        index = buffer.coats.extend(1)
        # As bytes, since numpy copies a record field by field, which takes far longer.
        buffer.coats.array[index : index + 1].view(np.uint8)[:] = brush.coat.view(np.uint8)
        coat = buffer.coats.array[index]
        self._begun += 1
        brush.hand["passes"] = self._begun * _PASSES_A_COAT
        coat["clock_s"] = self._clock_s
        coat["layer"] = FILM + self.peels if brush.masks else self._layer
        coat["seed"] = (self.canvas.seed * 7919 + self._begun * 101) % 2**30
        coat["first_mark"], coat["first_paint"] = buffer.marks.used, buffer.paints.used
        return coat

    def _end_coat(self, seconds: float) -> None:
        if self._brushes.in_hand.masks:
            self._mask(self._masks.with_fluid(self.peek()))
        self._clock_s += seconds
        self._flowing.end_coat(self._brushes.in_hand, self._layer, seconds, self._clock_s)
        self._brushes.end_stroke()
        self._layer = self.layers.current.number

    def _run(self, run: events.Pen) -> None:
        if not self.stroke_is_open:
            self._wait(run.pause_ms / 1000)
            if self._brushes.in_hand.masks:
                self._let_water_rest()
            self._begin_stroke(run)
        self._advance(run.samples.array, run.lift)

    def _begin_stroke(self, run: events.Pen) -> None:
        self._begin_coat()
        self._longest_s = 0.0 if run.paused else _LONGEST_STROKE_S
        self._grips["x"], self._grips["y"] = run.samples[:1].array[0, 1:3]

    @property
    def _stroke_s(self) -> float:
        return min(float(self._grips["t_ms"][0]) / 1000, self._longest_s)

    def _advance(self, samples: Records, lift: bool) -> None:
        self._sweep(samples, lift)
        self._shield()
        self.stroke_is_open = not lift
        if lift:
            self._end_coat(self._stroke_s)

    def _sweep(self, samples: Records, lift: bool) -> None:
        buffer, brush, done = self._buffer, self._brushes.in_hand, 0
        coats = buffer.coats.array[: buffer.coats.used]
        while True:
            end = done + _SAMPLES_A_CALL
            done = stroke.advance(
                samples[:end], done, lift and end >= len(samples), brush.hand, self._grips,
                brush.tuft, *self._cells, coats, buffer.marks.array, buffer.paints.array,
            )  # fmt: skip
            if done == len(samples):
                break
            report(done / len(samples))
            buffer.marks.reserve(int(brush.hand["marks_wanted"][0]))
            buffer.paints.reserve(int(brush.hand["paints_wanted"][0]))
        coat = coats[-1]
        buffer.marks.used = int(coat["first_mark"] + coat["marks"])
        buffer.paints.used = int(coat["first_paint"] + coat["stations"] * coat["tanks"])

    def _fill(self, event: events.Fill) -> None:
        buffer, brush, points = self._buffer, self._brushes.in_hand, event.outlines.points
        if brush.masks:
            self._let_water_rest()
        coat = self._begin_coat()
        coat["first_outline"] = buffer.outlines.extend(len(event.outlines))
        coat["evenodd"] = event.rule == "evenodd"
        first_point = buffer.points.extend(len(points))
        buffer.points.array[first_point : buffer.points.used] = points
        buffer.paints.extend(1)
        fill.spread(
            event.outlines.sizes, first_point, brush.hand, brush.tuft.copy(),
            *self._cells, buffer.coats.array[: buffer.coats.used], buffer.paints.array,
            buffer.outlines.array, buffer.points.array, self._areas,
        )  # fmt: skip
        if coat["drying_s"] > 0 or coat["action"] == marks.ERASE:
            _, times = self._grid.part(coat[["left", "top", "right", "bottom"]].tolist())
            times["met_at"] = self._begun * _PASSES_A_COAT
        self._shield()
        self._end_coat(0.0)
