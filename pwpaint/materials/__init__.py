"""Pigments, brushes and papers: what a painter's intent resolves to."""

from pwpaint.materials.pigments import ImpossibleColourWarning, Pigment, mix

__all__ = ["ImpossibleColourWarning", "Pigment", "mix"]
