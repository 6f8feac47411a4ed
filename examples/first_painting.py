"""Paint two wet strokes from Python, and render them.

python examples/first_painting.py [FOLDER]
"""

import math
import sys
from pathlib import Path

from PIL import Image

import pwpaint


def wave(y_mm, phase):
    """A second's stroke: samples of time in ms, x and y in mm, and pressure."""
    return [
        [10 * i, 14 + 1.2 * i, y_mm + 14 * math.sin(i / 14 + phase), math.sin(math.pi * i / 101)]
        for i in range(101)
    ]


folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
with pwpaint.create(folder / "waves.pwp", 148, 105, paper="rough", force=True) as doc:
    doc.emit({"type": "pigment", "id": "sky", "lab": [45, 5, -45]})
    doc.emit({"type": "pigment", "id": "sun", "srgb": "#fcd200"})
    doc.emit({"type": "brush", "preset": "watercolour", "size_mm": 20})
    for pigment, phase in (("sun", 0), ("sky", 2)):
        doc.emit({"type": "wash"})
        doc.emit({"type": "dip", "pigment": pigment, "concentration": 0.7})
        doc.emit({"type": "pen", "samples": wave(52, phase)})

Image.fromarray(pwpaint.render(folder / "waves.pwp", dpi=200)).save(folder / "waves.png")
