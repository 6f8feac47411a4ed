"""Pigments, brushes and papers: what a painter's intent resolves to."""

from pwpaint.materials.pigments import Pigment, mix

__all__ = ["Pigment", "mix"]
