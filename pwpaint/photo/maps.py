"""The four maps of the analysis, as one picture."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from pwpaint.photo import analysis
from pwpaint.photo.brushwork.subject import resized, working_size

_STRIDE = 2
_CAPTION = 24
_NARROWEST_PANEL = 160


def draw_maps(pixels: NDArray[np.uint8]) -> Image.Image:
    """Flow as hue, and confidence, wavelength and outline proximity as lightness."""
    width, height = size = working_size(pixels.shape[1], pixels.shape[0], 5000)
    rgba = resized(pixels, size)
    rgb = 1 - (1 - rgba[..., :3]) * rgba[..., 3:]
    flow = analysis.local_flow(analysis.luminance(rgb), _STRIDE)
    hue, sure = flow.direction / np.pi % 1, np.minimum(0.25 + 1.5 * flow.confidence, 1)
    panels = {
        "Flow direction": Image.merge("HSV", [_grey(hue), _grey(hue * 0 + 0.75), _grey(sure)]),
        "Confidence": _grey(flow.confidence),
        "Expected wavelength": _grey((flow.wavelength - 3) / 4),
        "Outline proximity": _grey(np.sqrt(analysis.outline_proximity(rgb) / 120)),
    }
    across, down = max(width, _NARROWEST_PANEL), height + _CAPTION
    sheet = Image.new("RGB", (2 * across, 2 * down), "white")
    for index, (name, panel) in enumerate(panels.items()):
        x, y = index % 2 * across, index // 2 * down
        sheet.paste(panel.convert("RGB").resize(size), (x, y + _CAPTION))
        ImageDraw.Draw(sheet).text((x + 6, y + 4), name, "black", ImageFont.load_default(14))
    return sheet


def _grey(plane: NDArray[np.floating]) -> Image.Image:
    return Image.fromarray(np.rint(np.clip(plane, 0, 1) * 255).astype(np.uint8))
