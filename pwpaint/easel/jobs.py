"""Long work on a thread of its own, with progress and a way to stop it."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from msgspec.structs import replace

from pwpaint.easel.kit import UNNAMED
from pwpaint.errors import PwpaintError
from pwpaint.events import Canvas, Dip, Dry, Event, Fill, Pen, Pigment

Progress = Callable[[float], None]
"""Takes the share done. It raises once the job has been cancelled."""
Producer = Callable[[Progress], Iterable[Event]]


class _CancelledError(Exception):
    pass


class Job:
    """Starts at once. Views poll `share` and `is_done`, and then show `error` if there is one."""

    def __init__(self, title: str, work: Callable[[Progress], object]) -> None:
        self.title = title
        self.share = 0.0
        self.error: str | None = None
        self.is_cancelled = False
        self._thread = threading.Thread(target=self._run, args=[work], name=title, daemon=True)
        self._thread.start()

    @property
    def is_done(self) -> bool:
        return not self._thread.is_alive()

    def cancel(self) -> None:
        self.is_cancelled = True

    def wait(self) -> None:
        self._thread.join()

    def _progress(self, share: float) -> None:
        if self.is_cancelled:
            raise _CancelledError
        self.share = share

    def _run(self, work: Callable[[Progress], object]) -> None:
        try:
            work(self._progress)
        except _CancelledError:
            pass
        except (PwpaintError, OSError) as error:
            self.error = str(error)
        except MemoryError:
            self.error = "there is not enough memory"
        except Exception as error:
            self.error = f"{self.title} failed: {error!r}"
            raise


class Production(Job):
    """A producer's events, made on a thread and handed over as one step for undo.

    Its `share` is that of the events handed over, which may lag behind those made.
    """

    def __init__(self, title: str, producer: Producer) -> None:
        self._waiting: deque[tuple[Event, float]] = deque()
        self._share_made = 0.0
        self._has_acted = False
        self._renamed: set[str] = set()
        super().__init__(title, lambda progress: self._produce(producer, progress))

    @property
    def is_done(self) -> bool:
        return self.is_cancelled or (super().is_done and not self._waiting)

    def _progress(self, share: float) -> None:
        self._share_made = share
        super()._progress(self.share if self._waiting else share)

    def _produce(self, producer: Producer, progress: Progress) -> None:
        for event in producer(progress):
            progress(self._share_made)
            if not isinstance(event, Canvas):
                self._waiting.append((self._adapted(event), self._share_made))

    def _adapted(self, event: Event) -> Event:
        """Its actions are joined, and its paints get no wells nor take those of the painter's."""
        if isinstance(event, Pen | Fill | Dry):
            event, self._has_acted = replace(event, joined=self._has_acted), True
        elif isinstance(event, Pigment):
            self._renamed.add(event.id)
            event = replace(event, id=UNNAMED + event.id[-199:])
        elif isinstance(event, Dip) and event.pigment in self._renamed:
            event = replace(event, pigment=UNNAMED + event.pigment[-199:])
        return event

    def ready(self, deadline: float) -> Iterator[Event]:
        """The events that have been made, until `deadline`; at least one if there is any."""
        while self._waiting and not self.is_cancelled:
            event, self.share = self._waiting.popleft()
            yield event
            if time.perf_counter() > deadline:
                return
