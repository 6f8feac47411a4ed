"""The one reader of photos, underlays and paper scans."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from pwpaint.errors import InputError
from pwpaint.events import Scan
from pwpaint.files import PathLike


def read_image(path: PathLike, longest: int | None = None) -> NDArray[np.uint8]:
    """Upright sRGB with alpha, of shape (height, width, 4), reduced to fit `longest` pixels."""
    try:
        with Image.open(path) as stored:
            image = ImageOps.exif_transpose(stored).convert("RGBA")
    except OSError as error:
        raise InputError(f"{path}: cannot read the image: {error}") from None
    if longest:
        image.thumbnail((longest, longest))
    return np.array(image)


def read_scan(path: PathLike, longest: int = 4096) -> Scan:
    """An image as an event carries it. What is transparent becomes white."""
    pixels = read_image(path, longest).astype(np.uint16)
    return Scan.from_pixels((255 - (255 - pixels[..., :3]) * pixels[..., 3:] // 255).astype("u1"))
