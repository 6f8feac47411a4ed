"""font-1.pwf was written by the first release. It and font-1.json are never made again."""

import hashlib
import json
import struct
import zlib
from itertools import islice
from pathlib import Path

import msgpack

from pwpaint import document
from pwpaint.events import Brush, Pigment
from pwpaint.fonts import text_events
from pwpaint.fonts.pwf import read_font
from tests.compatibility.packed import packed_table
from tests.painting import picture

FONT = Path(__file__).with_name("font-1.pwf")
EXPECTED = json.loads(FONT.with_suffix(".json").read_text(encoding="utf-8"))
LOOK = "456b4458cdf796bc08f5a32caee54a6f950e1f11d6836fcf6e44dc4894e2df99"
STEPS = [1024, 1024, 256, 1, 1, 4]


def test_format_1_decodes_to_the_same_glyphs():
    font = read_font(FONT)
    assert font.about._asdict() == EXPECTED["about"]
    assert {
        character: [1024 * advance, 1024 * weight, [(one * STEPS).tolist() for one in strokes]]
        for character, (advance, weight, strokes) in font.items()
    } == EXPECTED["glyphs"]


def unpacked(data):
    return packed_table(data, 1)[:, 0].tolist()


def test_a_reader_written_from_the_description_alone_agrees():
    data = FONT.read_bytes()
    assert data[:20] == b"\x89PWF\r\n\x1a\n" + struct.pack(
        "<III", 1, len(data) - 20, zlib.crc32(data[20:])
    )
    body, glyphs = msgpack.unpackb(data[20:]), []
    for _, _, columns in body["blocks"]:
        values = [[factor * value for value in unpacked(packed)] for factor, packed in columns]
        knots = map(list, zip(*values[4:], strict=True))
        strokes = iter([list(islice(knots, length)) for length in values[3]])
        for advance, weight, count in zip(*values[:3], strict=True):
            glyphs.append([advance, weight, list(islice(strokes, count))])
    characters = map(chr, unpacked(body["characters"]))
    assert dict(zip(characters, glyphs, strict=True)) == EXPECTED["glyphs"]


def test_the_font_keeps_its_look():
    """In the brush, paint and paper of a pinned document, so that no preset has a say."""
    canvas, *events = document.read(FONT.with_name("format-1-rough.pwp")).events
    ink = next(event for event in events if isinstance(event, Pigment))
    brush = next(e for e in events if isinstance(e, Brush) and e.preset == "sumi")
    text = "「한글。\nß \u2801\u283e\U0001d110"
    strokes = text_events(text, 2, 2, 14, brush=brush, pigment=ink.id, fonts=[FONT])
    pixels = picture([canvas, ink, *strokes])
    assert hashlib.sha256(pixels.tobytes()).hexdigest() == LOOK
