"""A photo, a text or a drawing on its way into an open painting."""

import time
from collections import deque
from collections.abc import Callable, Iterable

from msgspec.structs import replace

from pwpaint.easel.guest_layers import GuestLayers
from pwpaint.easel.jobs import Job
from pwpaint.easel.kit import UNNAMED
from pwpaint.errors import PwpaintError
from pwpaint.events import Canvas, Dip, Dry, Event, Fill, Layer, Peel, Pen, Pigment, Stencil
from pwpaint.progress import Progress

Producer = Callable[[Progress], Iterable[Event]]


class Production(Job):
    """A producer's events, made on a thread and handed over as one step for undo.

    Its `share` is that of the events handed over, which may lag behind those made.
    """

    def __init__(self, title: str, producer: Producer, guests: GuestLayers) -> None:
        self.guests = guests
        self._waiting: deque[tuple[Event, float]] = deque()
        self._share_made = 0.0
        self._has_acted = False
        self._renamed: set[str] = set()
        super().__init__(title, lambda progress: self._produce(producer, progress))

    @property
    def is_done(self) -> bool:
        return self.is_cancelled or (super().is_done and not self._waiting)

    def _produce(self, producer: Producer, progress: Progress) -> None:
        def made(share: float) -> None:
            self._share_made = share
            progress(0.0 if self._waiting else share)

        for event in self.guests.placed(producer(made)):
            made(self._share_made)
            if not isinstance(event, Canvas):
                self._waiting.append((self._adapted(event), self._share_made))

    def _adapted(self, event: Event) -> Event:
        """Its actions are joined, and its paints get no wells nor take those of the painter's."""
        if isinstance(event, Pen | Fill | Dry | Layer | Stencil | Peel):
            event, self._has_acted = replace(event, joined=self._has_acted), True
        elif isinstance(event, Pigment):
            self._renamed.add(event.id)
            event = replace(event, id=UNNAMED + event.id[-199:])
        elif isinstance(event, Dip) and event.pigment in self._renamed:
            event = replace(event, pigment=UNNAMED + event.pigment[-199:])
        return event

    def hand_over(self, append: Callable[[Event], object], deadline: float) -> None:
        """The events made so far, until `deadline`, but at least one. A refusal ends the job."""
        while self._waiting and not self.is_cancelled:
            event, self._task.stages[0].share = self._waiting.popleft()
            try:
                append(event)
            except PwpaintError as error:
                self.error = str(error)
                self.cancel()
            if time.perf_counter() > deadline:
                return
