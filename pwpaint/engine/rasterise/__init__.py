"""Marks to pixels, at any resolution.

The picture is cut into blocks of 4×4 pixels, counted from the sheet's corner, and a block is one
`Lanes`. All that happens to a block depends on that block and the coats alone. That is why a crop
equals the same part of the whole, and why the order of patches and the number of threads do not
matter.
"""

from pwpaint.engine.rasterise.lighting import Light, UnlitImage
from pwpaint.engine.rasterise.paper import Sheet
from pwpaint.engine.rasterise.patch import Patch
from pwpaint.engine.rasterise.rect import Rect
from pwpaint.engine.rasterise.stacking import ALONE, Film, Pile, Setting, Veil

__all__ = [
    "ALONE",
    "Film",
    "Light",
    "Patch",
    "Pile",
    "Rect",
    "Setting",
    "Sheet",
    "UnlitImage",
    "Veil",
]
