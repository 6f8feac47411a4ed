"""From an image's own depth and colour space to 8-bit sRGB with alpha."""

from collections.abc import Mapping
from contextlib import suppress
from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image, ImageCms, ImageFile

from pwpaint.colour import spaces

Key = int | tuple[int, ...] | None

_SRGB_GAMMA = 1 / 2.2
_WHITE = (0.3127, 0.3290)
_SRGB_PRIMARIES = ((0.64, 0.33), (0.30, 0.60), (0.15, 0.06))
_WIDE_PRIMARIES = {
    9: ((0.708, 0.292), (0.170, 0.797), (0.131, 0.046)),
    12: ((0.680, 0.320), (0.265, 0.690), (0.150, 0.060)),
}
"""BT.2020 and Display P3, by the codes of ITU-T H.273 that HEIF may give in place of a profile."""


def key_colour(stored: Image.Image) -> Key:
    """The colour that stands for transparent, on the scale of the decoded pixels.

    Pillow rescales a PNG's pixels but not its key, and forgets their depth once they are loaded.
    """
    key = stored.info.get("transparency")
    if key is None or stored.mode in ("P", "1") or not isinstance(stored, ImageFile.ImageFile):
        return None
    layout = stored.tile[0].args if stored.tile else None
    if layout == "RGB;16B":
        return tuple(value >> 8 for value in key)
    steps = 3 if layout == "L;2" else 15 if layout == "L;4" else 0
    return key * 255 // steps if steps > 0 and key <= steps else key


def in_eight_bits(stored: Image.Image, key: Key) -> Image.Image:
    """In one of the modes L, LA, RGB, RGBA, CMYK and LAB."""
    image = stored
    if stored.mode.startswith(("I", "F")):
        # Pillow's own conversion clips these at 255.
        values = np.nan_to_num(np.array(stored, np.float32), copy=False, posinf=0, neginf=0)
        values *= 255 / max(1.0 if stored.mode == "F" else 65535.0, float(values.max()))
        image = Image.fromarray(values.clip(0, 255, out=values).round().astype(np.uint8))
    elif stored.mode not in ("L", "LA", "RGB", "RGBA", "CMYK", "LAB"):
        return stored.convert("RGBA" if stored.has_transparency_data else "RGB")
    if key is not None:
        shown = (np.atleast_3d(np.asarray(stored)) != key).any(axis=-1)
        image.putalpha(Image.fromarray(shown))
    return image


def in_srgb(image: Image.Image, info: Mapping[Any, Any]) -> Image.Image:
    """Honour the first that the file gives of an ICC profile, its primaries and its gamma."""
    alpha = image.getchannel("A") if image.mode in ("LA", "RGBA") else None
    colours = image.convert(image.mode[:-1]) if alpha else image
    rgb = _by_profile(colours, info.get("icc_profile"))
    if rgb is None:
        rgb = colours.convert("RGB")
        primaries = _WIDE_PRIMARIES.get((info.get("nclx_profile") or {}).get("color_primaries", 0))
        gamma = _SRGB_GAMMA if "srgb" in info else info.get("gamma") or _SRGB_GAMMA
        if primaries:
            rgb = _by_primaries(rgb, primaries)
        elif abs(gamma - _SRGB_GAMMA) > 0.01:
            levels = 255 * np.linspace(0, 1, 256) ** (_SRGB_GAMMA / gamma)
            rgb = rgb.point(levels.round().astype(int).tolist() * 3)
    rgb.putalpha(alpha or 255)
    return rgb


def _by_profile(image: Image.Image, profile: bytes | None) -> Image.Image | None:
    """None if there is no profile, or it is spoilt or made for another kind of image."""
    for mode in dict.fromkeys([image.mode, "RGB" if image.mode == "L" else image.mode]):
        with suppress(ImageCms.PyCMSError, OSError):
            if profile and mode != "LAB":
                own = ImageCms.ImageCmsProfile(BytesIO(profile))
                srgb = ImageCms.createProfile("sRGB")
                return ImageCms.profileToProfile(image.convert(mode), own, srgb, outputMode="RGB")
    return None


def _by_primaries(image: Image.Image, primaries: tuple[tuple[float, float], ...]) -> Image.Image:
    matrix = np.linalg.solve(_to_xyz(_SRGB_PRIMARIES), _to_xyz(primaries))
    linear, pixels = spaces.srgb_to_linear(np.linspace(0, 1, 256)), np.array(image)
    for row in pixels:
        row[:] = np.rint(255 * spaces.linear_to_srgb(linear[row] @ matrix.T))
    return Image.fromarray(pixels)


def _to_xyz(primaries: tuple[tuple[float, float], ...]) -> spaces.Floats:
    *columns, white = (np.array([x, y, 1 - x - y]) / y for x, y in (*primaries, _WHITE))
    matrix = np.column_stack(columns)
    return matrix * np.linalg.solve(matrix, white)
