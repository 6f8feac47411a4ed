"""The signed variation maximising iterative bilateral filter, S-IBF (Inoue and Urahama, ch. 3).

The filter runs on a coarse grid in bilateral space, so its cost does not
grow with the window.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import ndimage

from pwpaint.engine.marks import Floats32
from pwpaint.engine.maths.compile import inline, kernel

_CONVERGED = 1e-3
_CELLS_A_SIGMA = 2


def bilateral(image: Floats32, sigma_px: float = 10.0, sigma_level: float = 10.0) -> Floats32:
    """Eq. 1. As there, nothing outside the image counts."""
    pitch, step = sigma_px / _CELLS_A_SIGMA, sigma_level / _CELLS_A_SIGMA
    lowest = image.min()
    levels = (image - lowest) / np.float32(step)
    shape = (*(int((size - 1) / pitch) + 2 for size in image.shape), int(levels.max()) + 2, 2)
    grid = np.zeros(shape, np.float32)
    _splat(levels, pitch, grid)
    # Going into the grid and out of it each blur by a variance of a sixth of a cell.
    ndimage.gaussian_filter(
        grid, math.sqrt(_CELLS_A_SIGMA**2 - 1 / 3), output=grid, mode="constant", axes=(0, 1, 2)
    )
    _slice(levels, pitch, grid)
    return levels * np.float32(step) + lowest


def ascent(
    image: Floats32, smooth: Callable[[Floats32], Floats32] = bilateral
) -> Iterator[tuple[Floats32, float]]:
    """Yield each iterate with its objective (eq. 9), until that has stopped rising.

    A pixel takes the filter's value only if this leads it on the way it first went (eq. 12 and 13;
    eq. 10 is printed with the opposite sign).
    """
    current = smooth(image)
    signs = np.sign(current - image)
    objective = gain = float(np.abs(current - image).sum(dtype=float))
    yield current, objective
    while gain > _CONVERGED * (objective - gain):
        change = np.maximum(signs * (smooth(current) - current), 0)
        current, gain = current + signs * change, float(change.sum(dtype=float))
        objective += gain
        yield current, objective


def simplified(image: Floats32, sigma_px: float = 10.0, sigma_level: float = 10.0) -> Floats32:
    """What S-IBF converges to."""
    smooth = partial(bilateral, sigma_px=sigma_px, sigma_level=sigma_level)
    return deque(ascent(image, smooth), maxlen=1)[0][0]


@inline
def _split(position: float) -> tuple[int, float]:
    return int(position), position - int(position)


@inline
def _share(fraction: float, upper: int) -> float:
    return fraction if upper else 1 - fraction


@kernel
def _splat(levels: Floats32, pitch: float, grid: Floats32) -> None:
    for row in range(levels.shape[0]):
        y, down = _split(row / pitch)
        for column in range(levels.shape[1]):
            level = levels[row, column]
            (x, across), (z, up) = _split(column / pitch), _split(level)
            for corner in range(8):
                i, j, k = corner >> 2, corner >> 1 & 1, corner & 1
                weight = _share(down, i) * _share(across, j) * _share(up, k)
                grid[y + i, x + j, z + k, 0] += weight * level
                grid[y + i, x + j, z + k, 1] += weight


@kernel
def _slice(levels: Floats32, pitch: float, grid: Floats32) -> None:
    for row in range(levels.shape[0]):
        y, down = _split(row / pitch)
        for column in range(levels.shape[1]):
            (x, across), (z, up) = _split(column / pitch), _split(levels[row, column])
            total = weights = 0.0
            for corner in range(8):
                i, j, k = corner >> 2, corner >> 1 & 1, corner & 1
                weight = _share(down, i) * _share(across, j) * _share(up, k)
                total += weight * grid[y + i, x + j, z + k, 0]
                weights += weight * grid[y + i, x + j, z + k, 1]
            levels[row, column] = total / weights
