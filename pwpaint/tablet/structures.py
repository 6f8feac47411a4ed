"""A short way to spell C structures and functions for ctypes."""

import ctypes
from typing import Any


def fields(*groups: tuple[str, Any]) -> list[tuple[str, Any]]:
    """`_fields_` from groups of names that share a type, such as `("x y", c_int)`."""
    return [(name, kind) for names, kind in groups for name in names.split()]


def declare(library: ctypes.CDLL, name: str, result: Any, *arguments: Any) -> Any:
    # Indexing gives a function of our own, whereas the attribute is shared with other users.
    function = library[name]
    function.restype, function.argtypes = result, arguments
    return function
