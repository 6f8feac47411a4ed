"""Baseline JPEG, joined from bands that Pillow encodes as pictures of their own.

All share the standard Huffman tables, and the coder restarts after each row of 8×8 blocks. Restart
markers count from 0 to 7, so bands of 64 rows follow one another as if they were coded as one.
"""

import io
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np

from pwpaint.replay.scene import Pixels
from pwpaint.replay.stills.still import Still, srgb_profile

_QUALITY = 95
_START_OF_FRAME, _START_OF_SCAN = 0xC0, 0xDA
_RESTART_7, _END = b"\xff\xd7", b"\xff\xd9"
_X_RESOLUTION, _Y_RESOLUTION, _RESOLUTION_UNIT, _INCH = 282, 283, 296, 2


class Jpeg(Still):
    longest_side = 65_500
    """libjpeg's limit, and so that of most readers."""

    def pack(self, band: Pixels) -> bytes:
        picture = _encode(band)
        return picture[_segment(picture, _START_OF_SCAN).stop : -len(_END)]

    def write(self, file: BinaryIO, packed: Iterator[bytes]) -> None:
        assert self.band_rows == 64
        file.write(self._header() + next(packed))
        for band in packed:
            file.write(_RESTART_7 + band)
        file.write(_END)

    def _header(self) -> bytes:
        """That of a picture one row high, with the true height put in."""
        from PIL import Image

        # JFIF holds only a whole dpi, and Exif the exact one.
        exif, dpi = Image.Exif(), min(max(round(self.dpi), 1), 65_535)
        exif.update({_X_RESOLUTION: self.dpi, _Y_RESOLUTION: self.dpi, _RESOLUTION_UNIT: _INCH})
        row = np.zeros((1, self.width, 3), np.uint8)
        picture = bytearray(_encode(row, dpi=(dpi, dpi), exif=exif, icc_profile=srgb_profile()))
        height_at = _segment(picture, _START_OF_FRAME).start + 5
        picture[height_at : height_at + 2] = self.height.to_bytes(2)
        return bytes(picture[: _segment(picture, _START_OF_SCAN).stop])


def _encode(pixels: Pixels, **tags: Any) -> bytes:
    from PIL import Image

    file = io.BytesIO()
    Image.fromarray(pixels).save(
        file, "JPEG", quality=_QUALITY, subsampling="4:4:4", restart_marker_rows=1, **tags
    )
    return file.getvalue()


def _segment(picture: bytes | bytearray, marker: int) -> slice:
    start = 2
    while True:
        stop = start + 2 + int.from_bytes(picture[start + 2 : start + 4])
        if picture[start + 1] == marker:
            return slice(start, stop)
        start = stop
