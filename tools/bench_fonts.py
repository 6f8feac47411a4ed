"""Measure brush fonts: their size beside outlines of the same glyphs, and their speed.

    python tools/bench_fonts.py

Times are CPU seconds. It builds all of KanjiVG, which takes about a minute.
"""

import io
import struct
import tempfile
import time
import zlib
from pathlib import Path

import msgspec
from fontTools.ttLib import TTFont

from pwpaint.errors import InputError
from pwpaint.events import Brush
from pwpaint.fonts import pwf, text_events
from pwpaint.fonts.font import Font
from pwpaint.fonts.library import open_font
from pwpaint.fonts.truetype import export_truetype

BUDGET_BYTES = 200
SUMI = Brush(preset="sumi")


def timed(work):
    start = time.process_time()
    result = work()
    return result, time.process_time() - start


def as_woff(font):
    with tempfile.TemporaryDirectory() as folder:
        export_truetype(Path(folder, "a.ttf"), font, SUMI)
        with TTFont(Path(folder, "a.ttf")) as outlines:
            outlines.flavor, packed = "woff", io.BytesIO()
            outlines.save(packed)
    return packed.getvalue()


def refuse_bomb(data):
    body = msgspec.msgpack.decode(data[20:])
    packer = zlib.compressobj(wbits=-15)
    chunk = packer.compress(bytes(2**24)) + packer.flush(zlib.Z_FULL_FLUSH)
    body["characters"] = b"\x01" + chunk * 1024 + packer.flush()
    body = msgspec.msgpack.encode(body)
    bomb = pwf.MAGIC + struct.pack("<III", pwf.VERSION, len(body), zlib.crc32(body)) + body
    start = time.process_time()
    try:
        pwf.StoredFont(bomb, "bomb")
    except InputError:
        return time.process_time() - start
    raise SystemExit("a font that inflates to 16 GiB was not refused")


def main():
    source = open_font("kanjivg")
    as_woff(Font.of(source.about, {"永": source["永"]}))  # Compiles the kernels, if need be.
    data, seconds = timed(lambda: pwf.encode(source))
    font = pwf.StoredFont(data, "ja.pwf")
    print(f"KanjiVG: {len(font):,} glyphs in {len(data):,} bytes, built in {seconds:.0f} s")
    print(f"  {len(data) / len(font):.1f} bytes a glyph (target: at most {BUDGET_BYTES})")
    print(f"  {font.knots / font.strokes:.1f} knots a stroke")

    _, one = timed(lambda: pwf.StoredFont(data, "ja.pwf")["永"])
    _, every = timed(lambda: list(pwf.StoredFont(data, "ja.pwf").values()))
    print(f"Open and load a glyph: {1000 * one:.1f} ms, {one / every:.3f} of decoding them all")

    sample = Font.of(font.about, {character: font[character] for character in list(font)[::20]})
    woff, seconds = timed(lambda: as_woff(sample))
    print(f"Export of every 20th glyph: {1000 * seconds / len(sample):.0f} ms a glyph")
    print(f"  as trajectories they take {len(pwf.encode(sample)) / len(woff):.2f} of their WOFF")

    text = "永遠の花鳥風月 The quick brown fox 한글 봄꽃 향기\n" * 30
    _, seconds = timed(lambda: text_events(text, 0, 0, 10, brush=SUMI, pigment="a", fonts=[font]))
    print(f"Writing: {len(text) / seconds:,.0f} characters a second")
    print(f"A font that inflates to 16 GiB is refused in {1000 * refuse_bomb(data):.0f} ms")


if __name__ == "__main__":
    main()
