"""A painter's mixing chart: python examples/mixing.py [OUT.png]

Where a row and a column meet above the diagonal, their two paints are mixed in equal parts. Below
it, the same mixture is tinted with white, which shows the hue of the darks.
"""

import sys

from PIL import Image, ImageDraw, ImageFont

import pwpaint

COLOURS = {
    "lemon yellow": "#f7ea2e",
    "cadmium yellow": "#fcd200",
    "cadmium red": "#dc2a1e",
    "crimson": "#c0143c",
    "quinacridone magenta": "#b0206e",
    "ultramarine": "#2030a0",
    "phthalo blue": "#004a85",
    "cerulean blue": "#2a86c4",
    "viridian": "#0c7560",
    "yellow ochre": "#c8952e",
    "burnt sienna": "#8c3f1e",
    "ivory black": "#151518",
}
LABELS_PX, CELL_PX, GAP_PX = 190, 56, 5


def main(output: str) -> None:
    paints = [pwpaint.Pigment.from_srgb(colour) for colour in COLOURS.values()]
    white = pwpaint.Pigment.from_srgb("#fbfbf8")
    side = CELL_PX * len(paints)
    chart = Image.new("RGB", (LABELS_PX + side + 20, side + 40), "white")
    draw, font = ImageDraw.Draw(chart), ImageFont.load_default(15)
    for row, (name, first) in enumerate(zip(COLOURS, paints, strict=True)):
        top = 22 + row * CELL_PX
        draw.text((LABELS_PX - 12, top + (CELL_PX - GAP_PX) / 2), name, "#222222", font, "rm")
        for column, second in enumerate(paints):
            mixture = pwpaint.mix([(first, 1), (second, 1), (white, 6 if column < row else 0)])
            left = LABELS_PX + column * CELL_PX
            box = left, top, left + CELL_PX - GAP_PX, top + CELL_PX - GAP_PX
            draw.rectangle(box, mixture.srgb)
    chart.save(output)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "mixing.png")
