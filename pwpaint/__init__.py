"""pwpaint: a painting is the list of things the painter did.

The names in `__all__`, and those in `pwpaint.events.__all__`, are the public interface. Every other
module is private. Names load on first use, so that commands which paint nothing start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pwpaint.errors import DocumentError, InputError, PwpaintError

if TYPE_CHECKING:
    from pwpaint.document import Document, create, open
    from pwpaint.materials import Pigment, mix
    from pwpaint.replay import render

__all__ = [
    "Document",
    "DocumentError",
    "InputError",
    "Pigment",
    "PwpaintError",
    "create",
    "mix",
    "open",
    "render",
]

_HOMES = {
    "Document": "document",
    "create": "document",
    "open": "document",
    "Pigment": "materials",
    "mix": "materials",
    "render": "replay",
}


def __getattr__(name: str) -> Any:
    if name == "events":
        return import_module("pwpaint.events")
    if name not in _HOMES:
        raise AttributeError(f"module 'pwpaint' has no attribute {name!r}")
    return getattr(import_module(f"pwpaint.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
