"""Write a specimen sheet of brush lettering: kanji, kana, Hangul and Latin, in several paints.

    python examples/lettering.py [FOLDER] [WIDTH_PX]

Each piece is written by `pwpaint write`, and its strokes are then moved onto one sheet: lettering
is ordinary events, which a script can rearrange like any others. It needs the `japanese` extra.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

import pwpaint
from pwpaint.events import Canvas, Pen

PIECES = [
    ((-22, -24), "永かな元旦", "--size 64"),
    ((-22, 46), "한글", "--size 64"),
    ((166, 64), "花鳥風月", "--size 28 --brush watercolour --colour #1f4f9e --weight 1.1"),
    ((148, 97), "봄꽃", "--size 28 --brush round --colour #2f6b3c"),
    ((220, 97), "Grüße", "--size 28 --brush oil --colour #b3202c --weight 1.25"),
    ((4, 138), r"The quick brown fox\njumps over the lazy dog", "--size 29 --align centre"),
]


def written(text, options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "piece.pwp")
        command = [sys.executable, "-m", "pwpaint", "write", text, "-o", path, *options.split()]
        subprocess.run(command, check=True)
        with pwpaint.open(path, readonly=True) as piece:
            return piece.events


def main(folder="lettering", width=1800):
    path = Path(folder, "lettering.pwp")
    path.parent.mkdir(parents=True, exist_ok=True)
    with pwpaint.create(path, 356, 230, "smooth", force=True) as sheet:
        for (x_mm, y_mm), text, options in PIECES:
            for event in written(text, options):
                if isinstance(event, Pen):
                    samples = event.samples.array
                    samples[:, 1:3] += x_mm, y_mm
                    sheet.emit({"type": "pen", "samples": samples, "pause_ms": event.pause_ms})
                elif not isinstance(event, Canvas):
                    sheet.emit(event)
    Image.fromarray(pwpaint.render(path, width=int(width))).save(path.with_suffix(".png"))


if __name__ == "__main__":
    main(*sys.argv[1:])
