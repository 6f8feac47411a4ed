"""How kernels are compiled and cached.

Nothing here allows `fastmath` or `parallel`, which would change bits from CPU to CPU. Kernels do
not allocate, so they are compiled without reference counting.
"""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

_ENGINE = Path(__file__).parent.parent
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A compiled function that Python calls. It releases the GIL and is cached on disk."""
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    if folder := _cache_folder(Path(inspect.getfile(function)).parent):
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = before
    return compiled


def inline(function: Function) -> Function:
    """A small function that only kernels call."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def pasted(function: Function) -> Function:
    """A function that returns records in a tuple, which numba can do only by pasting it in."""
    return numba.njit(inline="always", **_OPTIONS)(function)


def routine(function: Function) -> Function:
    """A larger function that only kernels call, compiled once however many call it."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def before_compiling(notify: Callable[[], None]) -> None:
    """Have `notify` called once, if a kernel turns out not to be in the cache."""
    pending = [notify]

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            while pending:
                pending.pop()()

        def on_end(self, _: object) -> None:
            pass

    event.register("numba:compile", Listener())


@cache
def _cache_folder(package: Path) -> str | None:
    """numba does not notice a changed callee in another file, so the sources name the folder."""
    package = _ENGINE if package.is_relative_to(_ENGINE) else package
    digest = hashlib.sha256(repr(numba.config.BOUNDSCHECK).encode())
    for source in sorted({*package.rglob("*.py"), *Path(__file__).parent.glob("*.py")}):
        digest.update(source.read_bytes())
    home = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("pwpaint")
    folder = Path(home, "kernels", digest.hexdigest()[:16])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return str(folder)
