"""PNG, whose one deflate stream is joined from bands that each end on a whole byte."""

import struct
import zlib
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import numpy as np

from pwpaint.replay.scene import Pixels
from pwpaint.replay.stills.still import Still, deflate

_SUB, _UP = 1, 2
_RGB, _RGBA = 2, 6
_ADLER_BASE = 65521
_ZLIB_HEADER, _LAST_EMPTY_BLOCK = b"\x78\x01", b"\x03\x00"
_SRGB_GAMMA = 45455
_SRGB_CHROMATICITIES = 31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000


class _Band(NamedTuple):
    chunk: bytes
    size: int
    adler: int
    """The last two are of the band before it was deflated."""


class Png(Still):
    def pack(self, band: Pixels) -> _Band:
        rows = band.astype(band.dtype.newbyteorder(">"), copy=False)
        rows, step = rows.reshape(len(band), -1).view(np.uint8), self.look.pixel_bytes
        lines = np.empty((len(rows), 1 + rows.shape[1]), np.uint8)
        lines[1:, 0] = _UP
        np.subtract(rows[1:], rows[:-1], out=lines[1:, 1:])
        # The row above the first belongs to another band.
        lines[0, 0], lines[0, 1:] = _SUB, rows[0]
        lines[0, 1 + step :] -= rows[0, :-step]
        chunk = _chunk(b"IDAT", deflate(lines, -zlib.MAX_WBITS, zlib.Z_SYNC_FLUSH))
        return _Band(chunk, lines.size, zlib.adler32(lines.data))

    def write(self, file: BinaryIO, packed: Iterator[_Band]) -> None:
        kind = _RGBA if self.look.transparent else _RGB
        a_metre = max(1, round(self.dpi / 0.0254))
        file.write(
            b"\x89PNG\r\n\x1a\n"
            + _chunk(b"IHDR", struct.pack(">IIBB3x", self.width, self.height, self.look.bits, kind))
            + _chunk(b"sRGB", b"\0")
            + _chunk(b"gAMA", struct.pack(">I", _SRGB_GAMMA))
            + _chunk(b"cHRM", struct.pack(">8I", *_SRGB_CHROMATICITIES))
            + _chunk(b"pHYs", struct.pack(">IIB", a_metre, a_metre, 1))
            + _chunk(b"IDAT", _ZLIB_HEADER)
        )
        adler = 1
        for band in packed:
            file.write(band.chunk)
            adler = _adler_after(adler, band)
        file.write(_chunk(b"IDAT", _LAST_EMPTY_BLOCK + adler.to_bytes(4)) + _chunk(b"IEND", b""))


def _chunk(name: bytes, body: bytes) -> bytes:
    crc = zlib.crc32(body, zlib.crc32(name))
    return b"".join([len(body).to_bytes(4), name, body, crc.to_bytes(4)])


def _adler_after(adler: int, band: _Band) -> int:
    """Adler-32 is one plus the sum of the bytes, under the sum of that total after each byte."""
    (sums, total), (band_sums, band_total) = divmod(adler, 2**16), divmod(band.adler, 2**16)
    sums += band_sums + band.size * (total - 1)
    return sums % _ADLER_BASE << 16 | (total + band_total - 1) % _ADLER_BASE
