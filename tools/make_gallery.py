"""Make the gallery and the pictures of the examples in docs/images, with the commands a user has.

The photos come with scikit-image: the astronaut is NASA's and in the public domain, and the coffee
(Rachel Michetti) and the cat (Stefan van der Walt) are CC0.
"""

import argparse
import subprocess
import sys
import tempfile
from itertools import accumulate
from pathlib import Path

from PIL import Image
from skimage import data

import pwpaint

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
WIDTH, GAP = 1600, 12


def run(folder: Path, *arguments: object) -> None:
    subprocess.run([sys.executable, *map(str, arguments)], cwd=folder, check=True)


def painted(folder: Path, photo: str, style: str) -> Path:
    Image.fromarray(getattr(data, photo)()).save(folder / f"{photo}.png")
    run(folder, "-m", "pwpaint", "photo", f"{photo}.png", "-o", f"{style}.pwp", "--style", style)
    return folder / f"{style}.pwp"


def row(documents: list[Path]) -> Image.Image:
    """Side by side, at the one height at which they fill the width."""
    pictures = [Image.fromarray(pwpaint.render(path, width=1500)) for path in documents]
    shapes = [picture.width / picture.height for picture in pictures]
    height = round((WIDTH - GAP * (len(pictures) - 1)) / sum(shapes))
    strip, left = Image.new("RGB", (WIDTH, height), "white"), 0
    for picture, shape in zip(pictures, shapes, strict=True):
        size = round(shape * height), height
        strip.paste(picture.resize(size, Image.Resampling.LANCZOS), (left, 0))
        left += size[0] + GAP
    return strip


def main(folder: Path) -> None:
    run(folder, "-m", "pwpaint", "demo")
    run(
        folder,
        "-m",
        "pwpaint",
        "write",
        r"永遠\nHello\n한글",
        "-o",
        "text.pwp",
        "--align",
        "centre",
        "--paper",
        "rough",
    )
    for example in ("wet_landscape", "ink_bamboo"):
        run(folder, ROOT / "examples" / f"{example}.py", folder)
    rows = [
        row([folder / "landscape.pwp", folder / "bamboo.pwp"]),
        row([folder / "demo.pwp", painted(folder, "coffee", "impasto")]),
        row(
            [
                painted(folder, "astronaut", "oil"),
                folder / "text.pwp",
                painted(folder, "chelsea", "watercolour"),
            ]
        ),
    ]
    tops = [0, *accumulate(strip.height + GAP for strip in rows)]
    gallery = Image.new("RGB", (WIDTH, tops.pop() - GAP), "white")
    for strip, top in zip(rows, tops, strict=True):
        gallery.paste(strip, (0, top))
    gallery.save(IMAGES / "gallery.jpg", quality=84, optimize=True)


def media(folder: Path) -> None:
    run(folder, ROOT / "examples" / "swatches.py", folder, 120, "rough")
    run(folder, ROOT / "examples" / "still_life.py", folder, 200)
    run(folder, ROOT / "examples" / "ink_and_wash.py", folder)
    names = {"rough": "swatches", "still-life": "still-life", "ink_and_wash": "ink-and-wash"}
    for made, kept in names.items():
        Image.open(folder / f"{made}.png").save(IMAGES / f"{kept}.jpg", quality=82, subsampling=0)


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
        media(Path(scratch))
