import numba
import numpy as np

from pwpaint.engine.maths.memory import load, store


def lanewise(function, *arrays, constants=()):
    """Apply a function of one to three `Lanes` to arrays whose size is a multiple of 16."""
    calls = [
        lambda v, i, rest: function(load(v, (0, i)), *rest),
        lambda v, i, rest: function(load(v, (0, i)), load(v, (1, i)), *rest),
        lambda v, i, rest: function(load(v, (0, i)), load(v, (1, i)), load(v, (2, i)), *rest),
    ]
    call = numba.njit(calls[len(arrays) - 1], no_cpython_wrapper=True)

    @numba.njit
    def run(values, rest, results):
        for index in range(0, len(results), 16):
            store(results, (index,), call(values, index, rest))

    values = np.array([np.ravel(array) for array in arrays], np.float32)
    results = np.empty(values.shape[1], np.float32)
    run(values, constants, results)
    return results.reshape(np.shape(arrays[0]))
