"""Packed tables, read as the manual describes them and with none of pwpaint's code."""

import zlib

import numpy as np


def packed_table(data, columns):
    steps, number, shift = [], 0, 0
    for byte in zlib.decompress(data[1:], -15) if data[0] else data[1:]:
        number, shift = number | (byte & 127) << shift, shift + 7
        if byte < 128:
            steps.append(-(number + 1) // 2 if number % 2 else number // 2)
            number = shift = 0
    return np.array(steps, int).reshape(columns, -1).cumsum(axis=1).T
