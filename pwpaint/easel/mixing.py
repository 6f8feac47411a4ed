"""The mixing area: a scrap of a sheet on which the simulated brush stirs paints together."""

from msgspec.structs import replace

from pwpaint.easel.easel import Easel
from pwpaint.easel.kit import Kit, paint_in
from pwpaint.easel.pen import Touch
from pwpaint.events import Bands, Brush, Canvas, Checkpoint, Dip, Surface
from pwpaint.materials.brushes import brush_preset

_SLAB = Canvas(width_mm=96, height_mm=88, surface=Surface(reflectance=Bands([0.78] * 18)))
_BRUSH = Brush(
    preset="oil",
    size_mm=15,
    traits=replace(
        brush_preset("oil").traits,
        reach_mm=90, pickup=0.9, drag=2.5, thinnest=0.6, scratch=0.0, streaks=0.45, ragged=0.3,
    ),
)  # fmt: skip
"""It soon runs out, so that swirling stirs what lies on the slab instead of burying it."""


class MixingArea:
    """A stroke here begins with the painter's paint, and ends by loading their brush.

    The slab is no part of the painting. The mixture is, as a pigment with its own K and S.
    """

    def __init__(self, kit: Kit) -> None:
        self._kit = kit
        self.slab = Easel.scrap([_SLAB, _BRUSH, Checkpoint(name="clean")])
        self.slab.kit.keeps_loaded = False

    def pen_down(self, touch: Touch) -> None:
        self.slab.kit.wash()
        if paint := self._kit.paint:
            self.slab.emit(Dip(pigment=self.slab.kit.define(paint).id))
        self.slab.pen_down(touch)

    def pen_up(self) -> None:
        if self.slab.is_painting:
            self.slab.pen_up()
            load, before = self.slab.load(), self._kit.paint
            if mixture := load and paint_in(load, before.hiding if before else 1.0):
                self._kit.dip(mixture)

    def wipe(self) -> None:
        self.slab.restore("clean")
