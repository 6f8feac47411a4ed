"""Long work on a thread of its own, with progress and a way to stop it."""

import threading
from collections.abc import Callable

from pwpaint.errors import PwpaintError
from pwpaint.progress import POLL_S, Progress, Stopped, Task, report


class Job:
    """Starts at once. Views poll `share` and `is_done`, and then show `error` if there is one."""

    def __init__(self, title: str, work: Callable[[Progress], object]) -> None:
        self.title = title
        self.error: str | None = None
        self._task = Task()
        self._thread = threading.Thread(target=self._run, args=[work], name=title, daemon=True)
        self._thread.start()

    @property
    def share(self) -> float:
        return self._task.stages[-1].share

    @property
    def words(self) -> str:
        """How far it is, and how long that will yet take."""
        stage = self._task.stages[-1]
        return f"{stage.title.lower()} {stage.estimate.words(stage.share)}".lstrip()

    @property
    def is_cancelled(self) -> bool:
        return self._task.stopped_at is not None

    @property
    def is_done(self) -> bool:
        return self._has_ended

    @property
    def _has_ended(self) -> bool:
        """Once cancelled it is done very soon, whatever its thread is in the middle of."""
        if self._task.is_overdue:
            self._task.abandon()
            return True
        return not self._thread.is_alive()

    def cancel(self) -> None:
        self._task.stop()

    def wait(self) -> None:
        """If the one who waits is stopped, so is this job."""
        try:
            while not self._has_ended:
                self._thread.join(POLL_S)
                report(self.share)
        except Stopped:
            self.cancel()
            raise

    def _run(self, work: Callable[[Progress], object]) -> None:
        try:
            with self._task.running() as progress:
                work(progress)
        except Stopped:
            pass
        except (PwpaintError, OSError) as error:
            self.error = None if self.is_cancelled else str(error)
        except MemoryError:
            self.error = "there is not enough memory"
        except Exception as error:
            self.error = f"{self.title} failed: {error!r}"
            raise
