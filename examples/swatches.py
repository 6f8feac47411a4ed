"""Paint a swatch sheet on each paper: a row for each medium, a column for each thing it can do.

    python examples/swatches.py [FOLDER] [DPI]

The columns are: a pressure ramp, a stroke that runs dry, a stroke that crosses itself, wet into
wet, wet onto dry, a thin glaze, and a fill. The eraser then crosses the last two.
"""

import sys
from pathlib import Path

import numpy as np
from PIL import Image

import pwpaint

MEDIA = ["round", "sumi", "watercolour", "oil", "marker", "airbrush"]
PAPERS = ["plain", "smooth", "rough", "linen"]
COLOURS = {"blue": "#1f3f9e", "yellow": "#fcd200", "crimson": "#c0143c", "ink": "#151518"}
T = np.linspace(0, 1, 90)


def pen(x, y, pressure, seconds=0.5):
    columns = np.broadcast_arrays(np.linspace(0, 1000 * seconds, np.size(x + y)), x, y, pressure)
    return {"type": "pen", "samples": np.column_stack(columns)}


def load(pigment, concentration=1.0, amount=1.0):
    yield {"type": "wash"}
    yield {"type": "dip", "pigment": pigment, "concentration": concentration, "amount": amount}


def row(medium, y):
    dark = "ink" if medium == "sumi" else "blue"
    press = np.minimum(1, 0.25 + 6 * np.minimum(T, 1 - T))
    yield {"type": "brush", "preset": medium, "size_mm": 9 if medium == "airbrush" else 6}
    yield from load(dark)
    yield pen(8 + 38 * T, y - 6 + 2.5 * np.sin(6 * T), np.sin(np.pi * T) ** 1.2)
    yield from load("crimson")
    yield pen(10 + 36 * T, y + 6 - 2 * np.sin(4 * T), 1 - T**1.5, seconds=0.07)

    yield from load(dark, amount=0.4)
    long = np.linspace(0, 1, 400)
    yield pen(72 - 17 * np.cos(3 * np.pi * long), y - 10 + 20 * long, 0.85, seconds=1.0)

    yield from load(dark, 0.6)
    turn = 2 * np.pi * (T - 0.5) * 0.95
    yield pen(112 + 4 * turn - 11 * np.sin(turn), y - 1 - 7.5 * np.cos(turn), 0.75 * press, 1.0)

    for x, wait in ((148, 0), (182, None)):
        yield from load("yellow")
        for offset in (-4.5, 0, 4.5):
            yield pen(x - 12 + 24 * T, y + offset + T, press, 0.3)
        yield {"type": "dry", "seconds": wait}
        yield from load("blue")
        yield pen(x - 7 + 3 * T, y - 11 + 23 * T, 0.8 * press, 0.3)
        yield pen(x + 5 + 3 * T, y + 11 - 23 * T, 0.4 * press, 0.3)

    yield from load(dark)
    yield pen(204 + 24 * T, y - 4 + T, press, 0.3)
    yield from load("yellow")
    yield pen(204 + 24 * T, y + 4 + T, press, 0.3)
    yield {"type": "dry"}
    yield from load("crimson", 0.3)
    yield pen(212 + 2 * T, y - 11 + 23 * T, press, 0.3)
    angle = 2 * np.pi * T[:-1]
    petals = 8.5 + 2 * np.cos(5 * angle)
    yield from load("crimson", 0.8)
    yield {
        "type": "fill",
        "outlines": [np.c_[246 + petals * np.cos(angle), y + petals * np.sin(angle)]],
    }
    yield {"type": "brush", "preset": "eraser", "size_mm": 2.5}
    yield pen(220 + 36 * T, y - 7 + 12 * T, 1.0)


def main(folder="swatches", dpi=150):
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    for paper in PAPERS:
        path = folder / f"{paper}.pwp"
        with pwpaint.create(path, 264, 6 + 30 * len(MEDIA), paper, force=True) as document:
            for name, colour in COLOURS.items():
                document.emit({"type": "pigment", "id": name, "srgb": colour})
            for index, medium in enumerate(MEDIA):
                for event in row(medium, 18 + 30 * index):
                    document.emit(event)
        Image.fromarray(pwpaint.render(path, dpi=float(dpi))).save(path.with_suffix(".png"))


if __name__ == "__main__":
    main(*sys.argv[1:])
