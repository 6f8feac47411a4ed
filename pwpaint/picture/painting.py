"""`Painting`: the marks of a document at one moment, which is all that its pixels depend on."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pwpaint.engine import Box, CoatBatch, Simulator
from pwpaint.events import Canvas, Event, Underlay
from pwpaint.events.layer_stack import LayerStack
from pwpaint.picture.coat_store import CoatStore
from pwpaint.picture.spool import Counts, Spool


class OpenStroke(NamedTuple):
    """A stroke under way, as the only coat of a batch that the next sample may spoil."""

    batch: CoatBatch
    identity: object
    """The same while it is the same stroke, grown."""


@dataclass(frozen=True, eq=False)
class Painting:
    canvas: Canvas
    underlay: Underlay | None = None
    coats: CoatStore = field(default_factory=CoatStore)
    provisional: int = 0
    """How many of the last coats are open water, which the next moment will replace."""
    layers: LayerStack = field(default_factory=LayerStack)

    def near(self, box: Box) -> "Painting":
        """With only the coats that may touch a box."""
        return self.only(self.coats.near(box))

    def only(self, numbers: Counts) -> "Painting":
        firm = int(numbers.searchsorted(len(self.coats) - self.provisional))
        return replace(self, coats=self.coats.only(numbers), provisional=len(numbers) - firm)


class OpenWater:
    """Puts a simulator's provisional coats on a painting. Most stay from one time to the next."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[CoatBatch, CoatStore]] = {}

    def over(self, painting: Painting, simulator: Simulator, most: int | None = None) -> Painting:
        batches, numbers = simulator.provisional(most)
        self._known = {
            id(batch): self._known.get(id(batch)) or (batch, CoatStore.of(batch))
            for batch in batches
        }
        if not batches:
            return painting
        water = CoatStore.joined([store for _, store in self._known.values()]).taken(numbers)
        return replace(painting, coats=painting.coats + water, provisional=len(water))


def simulate(canvas: Canvas, events: Iterable[Event]) -> Painting:
    """Play resolved events that are all in effect."""
    simulator, spool, coats = Simulator(canvas), Spool(), CoatStore()
    for batch in simulator.batches(events):
        coats += CoatStore.of(batch, spool.keep(batch))
    layers = simulator.layers.for_export().with_film(simulator.peels)
    painting = Painting(canvas, simulator.underlay, coats, layers=layers)
    return OpenWater().over(painting, simulator)
