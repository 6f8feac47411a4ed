"""TIFF with a deflated strip for each band; BigTIFF where the file could pass 4 GB."""

import zlib
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from pwpaint.replay.scene import Pixels
from pwpaint.replay.stills.still import Still, deflate, srgb_profile

_CLASSIC_BYTES = 2**32 - 2**26


class Tiff(Still):
    def pack(self, band: Pixels) -> bytes:
        differences = np.empty(band.shape, band.dtype.newbyteorder("<"))
        differences[:, 0] = band[:, 0]
        np.subtract(band[:, 1:], band[:, :-1], out=differences[:, 1:])
        return deflate(differences, zlib.MAX_WBITS, zlib.Z_FINISH)

    def write(self, file: BinaryIO, packed: Iterator[bytes]) -> None:
        import tifffile

        tifffile.imwrite(
            file,
            packed,
            shape=(self.height, self.width, self.look.channels),
            dtype=self.look.dtype,
            byteorder="<",
            bigtiff=self.width * self.height * self.look.pixel_bytes > _CLASSIC_BYTES,
            photometric="rgb",
            planarconfig="contig",
            extrasamples=["unassalpha"] if self.look.transparent else None,
            rowsperstrip=self.band_rows,
            compression="zlib",
            predictor="horizontal",
            resolution=(self.dpi, self.dpi),
            resolutionunit="inch",
            iccprofile=srgb_profile(),
            software="pwpaint",
            metadata=None,
        )
