"""The one reader of photos, underlays and paper scans."""

import itertools
import math
import re
import struct
import warnings
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader, BytesIO
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, UnidentifiedImageError

from pwpaint.errors import InputError, missing_extra
from pwpaint.events import Scan
from pwpaint.files import PathLike
from pwpaint.formats.images_colour import Key, in_eight_bits, in_srgb, key_colour

MOST_PIXELS = 160_000_000
LONGEST_SIDE = 100_000
_FORMATS = ("JPEG", "PNG", "TIFF", "WEBP", "HEIF", "AVIF", "GIF", "BMP", "JPEG2000", "PPM")
"""Pillow knows more, some of which it reads by running other programs."""
_WITH_EXIF = ("WEBP", "PNG", "AVIF")
_ANIMATED = ("GIF", *_WITH_EXIF)
_DECODING_ERRORS = (
    OSError, ValueError, SyntaxError, EOFError, RuntimeError, LookupError, TypeError,
    ArithmeticError, struct.error,
)  # fmt: skip
_STRIP_PIXELS = 2**21
_NOISE = bytes(n * 89 % 255 for n in range(1, 2000))
_TOO_LARGE = f"the limit is {MOST_PIXELS // 10**6} megapixels, and {LONGEST_SIDE:,} pixels a side"


def read_image(path: PathLike, longest: int | None = None) -> NDArray[np.uint8]:
    """Upright sRGB with alpha, of shape (height, width, 4), reduced to fit `longest` pixels."""
    with _reading(path), Path(path).open("rb") as file:
        return np.array(_decode(_open(file), file, longest))


class Animation:
    """An image's frames. `plays`, 0 for ever, is known after the first, and `count` after two."""

    def __init__(self, path: Path, longest: int) -> None:
        self._path, self._longest, self.count, self.plays = path, longest, 0, 0

    def frames(self) -> Generator[tuple[NDArray[np.uint8], float]]:
        """Each as `read_image` gives the first, with the milliseconds for which it is shown."""
        with _reading(self._path):
            file = self._path.open("rb")
        with file:
            with _reading(self._path):
                stored = _open(file)
                self.plays = int(stored.info.get("loop", 1))
                if stored.format == "GIF" and stored.info.get("loop"):
                    self.plays += 1  # GIF counts the repeats.
            for index in itertools.count():
                with _reading(self._path):
                    if index:
                        is_animated = stored.format in _ANIMATED
                        self.count = getattr(stored, "n_frames", 1) if is_animated else 1
                        if index == self.count:
                            return
                        stored.seek(index)
                    # Turning it upright in place would spoil the frames that follow.
                    is_shared = stored.format in _WITH_EXIF and getattr(
                        stored, "is_animated", False
                    )
                    frame = stored.copy() if is_shared else stored
                    pixels = np.array(_decode(frame, file, self._longest))
                duration_ms = float(stored.info.get("duration") or 0)
                yield pixels, duration_ms if duration_ms > 10 else 100.0  # as browsers show it


@contextmanager
def _reading(path: PathLike) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # Pillow warns of odd metadata, and of sizes that are checked here.
            warnings.simplefilter("ignore")
            yield
        return
    except InputError as error:
        cause = str(error)
    except Image.DecompressionBombError:
        cause = f"it is too large; {_TOO_LARGE}"
    except MemoryError:
        cause = "it is damaged, or too large for this computer's memory"
    except UnidentifiedImageError:
        cause = "it is damaged, or is not JPEG, PNG, HEIC, TIFF, WebP, AVIF, GIF, BMP, JP2 or PNM"
    except _DECODING_ERRORS as error:
        from_system = isinstance(error, OSError) and error.filename and error.strerror
        cause = from_system or f"it is truncated or damaged ({' '.join(str(error).split())})"
    raise InputError(f"{path}: cannot read the image: {cause}")


def read_scan(path: PathLike, longest: int = 4096) -> Scan:
    """An image as an event carries it. What is transparent becomes white."""
    image = Image.fromarray(read_image(path, longest))
    on_white = Image.new("RGB", image.size, "white")
    on_white.paste(image, mask=image)
    return Scan.from_pixels(np.asarray(on_white))


def _decode(stored: Image.Image, file: BufferedReader, longest: int | None) -> Image.Image:
    scale = min(1.0, (longest or LONGEST_SIDE) / max(stored.size))
    wanted = tuple(max(1, round(side * scale)) for side in stored.size)
    is_wide = stored.width > stored.height
    stored.draft(None, (wanted[0], wanted[1]))
    key = key_colour(stored)
    try:
        stored.load()
    except OSError:
        if stored.format != "JPEG" or not (mended := _with_end_mark(file, (wanted[0], wanted[1]))):
            raise
        stored = mended
    # A photo with spoilt metadata is still a photo.
    with suppress(*_DECODING_ERRORS):
        ImageOps.exif_transpose(stored, in_place=True)
    width, height = wanted if is_wide == (stored.width > stored.height) else wanted[::-1]
    image = _reduced(stored, key, min(stored.width // width, stored.height // height) // 3)
    if image.size != (width, height):
        image = image.resize((width, height), Image.Resampling.LANCZOS, reducing_gap=3)
    return in_srgb(image, stored.info)


def _reduced(stored: Image.Image, key: Key, factor: int) -> Image.Image:
    """In eight bits. One with alpha is also reduced, in strips: whole, it would be copied twice."""
    if factor < 2 or stored.mode.startswith(("I", "F")) or not stored.has_transparency_data:
        return in_eight_bits(stored, key)
    width, height = stored.width // factor, stored.height // factor
    small, rows = None, max(_STRIP_PIXELS // (stored.width * factor), 1)
    for top in range(0, height, rows):
        first, last = (min(row, height) * stored.height / height for row in (top, top + rows))
        strip = in_eight_bits(stored.crop((0, int(first), stored.width, math.ceil(last))), key)
        box = 0, first - int(first), stored.width, last - int(first)
        strip = strip.resize((width, min(rows, height - top)), Image.Resampling.BOX, box)
        small = small or Image.new(strip.mode, (width, height))
        small.paste(strip, (0, top))
    assert small
    return small


def _open(file: BufferedReader) -> Image.Image:
    head = file.peek(64)[:64]
    if head[4:8] == b"ftyp" and re.search(b"hei[cxms]|hev[cx]", head[8:]):
        _register_heif()
    Image.init()
    stored = Image.open(file, formats=[name for name in _FORMATS if name in Image.OPEN])
    if stored.width * stored.height > MOST_PIXELS or max(stored.size) > LONGEST_SIDE:
        raise InputError(f"at {stored.width:,} × {stored.height:,} it is too large; {_TOO_LARGE}")
    return stored


def _register_heif() -> None:
    try:
        import pillow_heif
    except ImportError:
        raise InputError(str(missing_extra("HEIC", "heic"))) from None
    pillow_heif.register_heif_opener()


def _with_end_mark(file: BufferedReader, wanted: tuple[int, int]) -> Image.Image | None:
    """A JPEG that lacks nothing else. It is whole if noise before the mark changes no pixel."""
    file.seek(0)
    data = file.read().removesuffix(b"\xff")
    whole, noisy = (Image.open(BytesIO(data + noise + b"\xff\xd9")) for noise in (b"", _NOISE))
    for image in (whole, noisy):
        image.draft(None, wanted)
    return whole if whole.tobytes() == noisy.tobytes() else None
