"""Memory that is used again and again, since fresh pages can take longer than painting on them."""

import numpy as np

from pwpaint.engine.marks import Floats32
from pwpaint.engine.maths.memory import aligned


class Room:
    """It grows, and never shrinks."""

    def __init__(self) -> None:
        self._floats = np.empty(0, np.float32)

    @property
    def nbytes(self) -> int:
        return self._floats.nbytes

    def rows(self, count: int, size: int) -> Floats32:
        """Uninitialised rows that begin on a cache line. They take the place of the last ones."""
        if count * size > len(self._floats):
            self._floats = aligned(np.empty, 4 * count * size).view(np.float32)
        return self._floats[: count * size].reshape(count, size)
