"""Integer tables as compact bytes: deltas by column, zigzag, varints, then deflate if it helps."""

import zlib

import numpy as np
from numpy.typing import NDArray

_PLAIN, _DEFLATED = 0, 1
_VARINT_BYTES = 5
_SHIFTS = 7 * np.arange(_VARINT_BYTES)


def pack(table: NDArray[np.integer]) -> bytes:
    """Encode a table of shape (rows, columns) whose values fit 31 bits."""
    deltas = table.T.astype(np.int64)
    deltas[:, 1:] -= table.T[:, :-1]
    deltas = deltas.reshape(-1, 1)
    groups = ((deltas << 1) ^ (deltas >> 63)) >> _SHIFTS
    used = groups > 0
    used[:, 0] = True
    body = ((groups & 0x7F) | ((groups > 0x7F) << 7))[used].astype(np.uint8).tobytes()
    deflated = zlib.compress(body, 9, wbits=-15)
    return bytes([_DEFLATED]) + deflated if len(deflated) < len(body) else bytes([_PLAIN]) + body


def unpack(data: bytes, columns: int, most_rows: int) -> NDArray[np.int64]:
    """Decode what `pack` made. Raises ValueError on anything else."""
    most_bytes = most_rows * columns * _VARINT_BYTES
    if not data or data[0] not in (_PLAIN, _DEFLATED):
        raise ValueError("the packed numbers have an unknown form")
    body = np.frombuffer(inflate(data[1:], most_bytes) if data[0] else data[1:], np.uint8)
    last = body < 0x80
    count = np.count_nonzero(last)
    if count > most_rows * columns or len(body) > most_bytes:
        raise ValueError(f"there are more than {most_rows:,} rows")
    if count % columns or (len(body) and not last[-1]):
        raise ValueError("the packed numbers are cut short")
    ends = last.nonzero()[0]
    sizes = ends + 1
    sizes[1:] -= ends[:-1] + 1
    longest = sizes.max(initial=0)
    if longest > _VARINT_BYTES:
        raise ValueError("a packed number is too large")
    values = body[ends].astype(np.int64)
    for back in range(1, longest):
        longer = (sizes > back).nonzero()[0]
        values[longer] = values[longer] << 7 | body[ends[longer] - back] & 0x7F
    deltas = (values >> 1) ^ -(values & 1)
    return deltas.reshape(columns, -1).cumsum(axis=1).T


def inflate(data: bytes, most_bytes: int) -> bytes:
    """Decompress one whole raw deflate stream, refusing to make more than `most_bytes`."""
    inflater = zlib.decompressobj(wbits=-15)
    try:
        body = inflater.decompress(data, most_bytes + 1)
    except zlib.error as error:
        raise ValueError("the compressed data is damaged") from error
    if len(body) > most_bytes:
        raise ValueError(f"the compressed data holds more than {most_bytes:,} bytes")
    if not inflater.eof or inflater.unused_data:
        raise ValueError("the compressed data is cut short or runs on")
    return body
