"""What a view shows: the picture on a backdrop, with the stencil and the wet paint marked."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from pwpaint.colour import spaces
from pwpaint.easel.viewport import Viewport
from pwpaint.engine import NO_SHIELD, Box, Floats32, Rect
from pwpaint.events import Canvas, Stencil
from pwpaint.picture import LivePicture, Painting, PixelCache, Playhead

_WET_TINT = np.array([40, 170, 255], np.float32)
_STENCIL_TINT, _STENCIL_SHARE = (226, 64, 84), 0.26


class Screen:
    def __init__(self, canvas: Canvas, viewport: Viewport, cache: PixelCache) -> None:
        self._canvas = canvas
        self.viewport = viewport
        self.backdrop = (58, 60, 64)
        """The colour round the sheet."""
        self.expects_pen = False
        """Whether a stroke must begin without delay, which is worth some 40 MB."""
        self._wetness: Floats32 | None = None
        self._picture = LivePicture(Painting(canvas), viewport.view, cache)
        self._changed = [viewport.rect]
        self._stencil: Stencil | None = None
        self._shield, self._shows_stencil = NO_SHIELD, True

    @property
    def shows_stencil(self) -> bool:
        """Whether what the stencil covers is veiled in red."""
        return self._shows_stencil

    @shows_stencil.setter
    def shows_stencil(self, is_on: bool) -> None:
        self._shows_stencil, self._changed = is_on, [self.viewport.rect]

    @property
    def is_busy(self) -> bool:
        return self._picture.is_busy or self._picture.view != self.viewport.view

    @property
    def share_drawn(self) -> float:
        return self._picture.share_drawn

    @property
    def is_lagging(self) -> bool:
        return self._picture.is_lagging

    @property
    def is_rough(self) -> bool:
        return self._picture.is_rough

    def is_true_in(self, box_mm: Box) -> bool:
        """Whether the pixels there have caught up with the painting of the last update."""
        sides = (int(side / self.viewport.pixel_mm) for side in box_mm)
        return self._picture.is_true_in(Rect.between(*sides).grown(1))

    def look(self, viewport: Viewport) -> None:
        if viewport != self.viewport:
            self.viewport, self._changed = viewport, [viewport.rect]

    def mark_wet(self, wetness: Floats32 | None) -> None:
        """Hatch the cells that are wet, or with None stop doing so."""
        old = self._wetness
        if wetness is None or old is None:
            self._wetness, self._changed = wetness, [self.viewport.rect]
            return
        rows, columns = np.nonzero(abs(wetness - old) > 0.04)
        if len(rows):
            part = np.s_[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
            old[part] = wetness[part]
            port, pitch = self.viewport, self._pitch_mm
            sides = part[1].start, part[0].start, part[1].stop, part[0].stop
            x, y, width, height = Rect.between(*(int(n * pitch / port.pixel_mm) for n in sides))
            rect = Rect(x + port.left, y + port.top, width, height)
            self._changed.append(port.shown_box(rect.grown(2) & port.reach) & port.rect)

    def update(self, playhead: Playhead, focus: Box | None, deadline: float) -> list[Rect]:
        """Go on towards the playhead's picture. Returns the parts of the view that changed."""
        picture = self._in_place()
        picture.show(playhead.painting, playhead.stroke)
        if self.expects_pen and not playhead.stroke:
            picture.expect_pen()
        if (stencil := playhead.stencil) is not self._stencil:
            self._shield = NO_SHIELD.with_stencil(stencil) if stencil else NO_SHIELD
            self._stencil, self._changed = stencil, [self.viewport.rect]
        changed = [] if playhead.is_loading else picture.update(deadline, focus)
        port = self.viewport
        moved = [
            port.shown_box(Rect(x + port.left, y + port.top, *size)) for x, y, *size in changed
        ]
        changed, self._changed = self._changed + moved, []
        return changed

    def pixels(self, rect: Rect | None = None) -> NDArray[np.uint8]:
        """A new array of sRGB for a part of the view, or all of it, as of the last update."""
        port = self.viewport
        rect = rect or port.rect
        if port.is_upright:
            return self._upright(rect)
        source = port.upright_box(rect)
        x, y = port.to_upright(rect.x, rect.y)
        (a, d), (b, e) = port.unturned(1, 0), port.unturned(0, 1)
        blend = Image.Resampling.BILINEAR if port.turn_degrees % 90 else Image.Resampling.NEAREST
        turned = Image.fromarray(self._upright(source)).transform(
            rect[2:], Image.Transform.AFFINE, (a, b, x - source.x, d, e, y - source.y), blend
        )
        return np.array(turned)

    def _upright(self, rect: Rect) -> NDArray[np.uint8]:
        port = self.viewport
        pixels = np.empty((rect.height, rect.width, 3), np.uint8)
        shown = port.sheet & port.reach
        if (part := rect & shown) != rect:
            pixels[:] = np.tile(np.array(self.backdrop, np.uint8), (rect.width, 1))
        if not part.is_empty:
            pixels[part.within(rect)] = self._in_place().pixels[part.within(shown)]
            if self._shows_stencil and not self._shield.is_empty:
                self._veil(pixels[part.within(rect)], part)
            if self._wetness is not None:
                self._hatch(pixels[part.within(rect)], part, self._wetness)
        return pixels

    def colour_at(self, x: float, y: float) -> str | None:
        """The picture's colour round a pixel of the view as '#rrggbb'; None beside the sheet."""
        shown = self.viewport.sheet & self.viewport.reach
        x, y = self.viewport.to_upright(x, y)
        spot = Rect(int(x), int(y), 1, 1)
        if (spot & shown).is_empty:
            return None
        pixels = self._in_place().pixels[(spot.grown(1) & shown).within(shown)]
        return spaces.srgb_to_hex(pixels.mean(axis=(0, 1)) / 255)

    def halt(self) -> None:
        """Give up the drawing that is under way. The next update begins what is still wanted."""
        self._picture.halt()

    @property
    def _pitch_mm(self) -> float:
        assert self._canvas.grid_mm is not None
        return self._canvas.grid_mm

    def _veil(self, pixels: NDArray[np.uint8], part: Rect) -> None:
        port = self.viewport
        window = part._replace(x=part.x - port.left, y=part.y - port.top)
        covered = 1 - self._shield.openness(port.pixel_mm, window)
        if covered.any():
            image, mask = Image.fromarray(pixels), covered * np.float32(255 * _STENCIL_SHARE)
            image.paste(_STENCIL_TINT, mask=Image.fromarray(mask.astype(np.uint8)))
            pixels[:] = np.asarray(image)

    def _hatch(self, pixels: NDArray[np.uint8], part: Rect, wetness: Floats32) -> None:
        port, scale = self.viewport, self.viewport.pixel_mm / self._pitch_mm
        y, x = np.arange(part.y, part.bottom) - port.top, np.arange(part.x, part.right) - port.left
        rows = np.minimum(((y + 0.5) * scale).astype(int), wetness.shape[0] - 1)
        columns = np.minimum(((x + 0.5) * scale).astype(int), wetness.shape[1] - 1)
        wet = wetness[rows][:, columns]
        if wet.any():
            stripes = np.where((y[:, None] + x) % 8 < 2, np.float32(0.7), np.float32(0.14))
            pixels[:] = pixels + (_WET_TINT - pixels) * (wet * stripes)[..., None]

    def _in_place(self) -> LivePicture:
        self._picture.look(self.viewport.view)
        return self._picture
