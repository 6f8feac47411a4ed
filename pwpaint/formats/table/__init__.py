"""Pen recordings as tables of text, as programs, people and spreadsheets save them."""

from pwpaint.formats.table.strokes import read_table

__all__ = ["read_table"]
