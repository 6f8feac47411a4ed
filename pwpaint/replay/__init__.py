"""Document to picture."""

from pwpaint.replay.picture import render

__all__ = ["render"]
