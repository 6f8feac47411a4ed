"""Where `import`, `write` and `photo` put their events: a new document, or an old one's layer."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from msgspec.structs import replace

from pwpaint import document
from pwpaint.cli.messages import notice
from pwpaint.document import History, Placing
from pwpaint.errors import InputError
from pwpaint.events import Canvas, Dry, Event, Fill, Layer, Pen, limits
from pwpaint.events.layer_stack import LayerStack


class Destination:
    """What the options rule out is refused as this is made, before the long work."""

    def __init__(
        self,
        path: Path,
        *,
        force: bool,
        layer: str | None,
        paper: str | None,
        move_mm: tuple[float, float] | None = None,
    ) -> None:
        self._path, self._force, self._layer = path, force, layer
        self._placing = Placing(1.0, 0.0, *move_mm or ())
        self._old: History | None = None
        if layer is not None and not (layer.strip() and layer.isprintable() and len(layer) <= 200):
            raise InputError(f"--layer is {layer!r:.40}; give a name of up to 200 letters")
        if layer and "," in layer:
            raise InputError(f"--layer is {layer!r:.40}; leave out the comma, which parts layers")
        if not all(abs(part) <= limits.SHEET_MM for part in move_mm or ()):
            raise InputError(f"--move is at most {limits.SHEET_MM:g} mm each way")
        if layer is None or not os.path.lexists(path):
            document.refuse_to_replace(path, force)
            if move_mm:
                raise InputError("--move goes with --layer, in a document that exists")
            return
        if force:
            raise InputError(f"--layer adds to {path}, and --force would replace it; give only one")
        if paper is not None:
            raise InputError(f"{path} has its paper; leave out --paper, or use restyle")
        with document.LiveDocument(path) as opened:  # which fails if another is painting in it
            self._old = opened.history
        self._refuse_if_taken(self._old.layers)

    @property
    def canvas(self) -> Canvas | None:
        """That of the document which is added to."""
        return self._old.canvas if self._old else None

    def rehearse(self, events: Iterable[Event]) -> History:
        """The document as `write` would leave it. `events` begin with a canvas of their own."""
        before = self._old and History(self._old.events)
        return document.rehearse(self._placed(events), before)

    def write(self, events: Iterable[Event]) -> History:
        """If an event is refused, nothing is written. What is added is one step of undo."""
        if not self._old:
            return document.write(self._path, self._placed(events), force=self._force)
        added = self.rehearse(events).events[len(self._old.events) :]
        with document.LiveDocument(self._path) as opened:
            self._refuse_if_taken(opened.history.layers)
            for event in added:
                opened.emit(event)
        self._say_if_off_the_sheet(opened.history, len(added))
        return opened.history

    def own_events(self, history: History) -> list[Event]:
        """The canvas and what was written, as if it were alone on the sheet."""
        written = history.events[len(self._old.events) if self._old else 1 :]
        return [history.canvas, *(one for one in written if not isinstance(one, Layer))]

    def _refuse_if_taken(self, layers: LayerStack) -> None:
        if self._layer and self._layer in layers:
            raise InputError(f"{self._path} has a layer {self._layer!r}; give --layer a new name")

    def _placed(self, events: Iterable[Event]) -> Iterator[Event]:
        for event in events:
            if isinstance(event, Canvas):
                yield from [] if self._old else [event]
                yield from [Layer(id=self._layer)] if self._layer else []
            elif self._old and isinstance(event, Pen | Fill):
                yield replace(self._placing.stroke(event), joined=True)
            elif self._old and isinstance(event, Dry):
                yield replace(event, joined=True)
            else:
                yield event

    def _say_if_off_the_sheet(self, history: History, added: int) -> None:
        first, sheet = len(history.events) - added, history.canvas
        steps = (one for one in history.steps_in_effect() if one.first >= first and one.is_stroke)
        boxes = [step.box_mm() for step in steps]
        off = sum(
            min(right, bottom) < 0 or left > sheet.width_mm or top > sheet.height_mm
            for left, top, right, bottom in boxes
        )
        if off:
            notice(f"{self._path}: {off:,} of {len(boxes):,} new strokes lie off the sheet")
