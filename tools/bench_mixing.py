"""How well pwpaint and Mixbox predict measured mixtures, given only the paints' sRGB colours.

    python tools/bench_mixing.py [FOLDER]

FOLDER holds `ntu_watercolour.csv` and `kimera/`. The peer is `pip install pymixbox`, whose licence
is non-commercial: it serves this comparison only. The exit code is 1 if a target is missed.
"""

import sys
import time
import warnings
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from pwpaint import Pigment, mix
from pwpaint.colour import spaces
from pwpaint.colour.difference import delta_e
from tools.measured_paint import Mixture, kimera_mixtures, ntu_mixtures, xyz_of

Rgb = tuple[int, int, int]
Mixer = Callable[[Rgb, Rgb, float], np.ndarray]
"""The CIELAB colour of two paints mixed, given the share of the second."""

TARGETS = {"NTU": 11, "Kimera": 17}
TARGET_MS = 1.0
_paint = cache(Pigment.from_srgb)


def natural_lab(first: Rgb, second: Rgb, share: float, model: str = "natural") -> np.ndarray:
    return mix([(_paint(first, model=model), 1 - share), (_paint(second, model=model), share)]).lab


def average_lab(first: Rgb, second: Rgb, share: float) -> np.ndarray:
    return spaces.srgb_to_lab(np.average([first, second], 0, [1 - share, share]) / 255)


def mixbox_lab(first: Rgb, second: Rgb, share: float) -> np.ndarray:
    import mixbox

    return spaces.srgb_to_lab(np.array(mixbox.lerp(first, second, share)) / 255)


def mean_error(mixer: Mixer, mixtures: list[Mixture]) -> float:
    colours = np.rint(255 * spaces.xyz_to_srgb(xyz_of([one.paints for one in mixtures])))
    predicted = [
        mixer(tuple(first), tuple(second), one.parts[1] / sum(one.parts))
        for (first, second), one in zip(colours.astype(int).tolist(), mixtures, strict=True)
    ]
    measured = spaces.xyz_to_lab(xyz_of([one.measured for one in mixtures]))
    return float(delta_e(predicted, measured).mean())


def compare(folder: Path) -> bool:
    sets = {"NTU": ntu_mixtures(folder), "Kimera": kimera_mixtures(folder)}
    mixers: dict[str, Mixer] = {
        "pwpaint natural": natural_lab,
        "pwpaint saito": partial(natural_lab, model="saito"),
        "sRGB average": average_lab,
        "Mixbox": mixbox_lab,
    }
    print(f"{'Mean CIEDE2000':18}", *(f"{f'{name} ({len(sets[name])})':>12}" for name in sets))
    print(f"{'target, at most':18}", *(f"{TARGETS[name]:12}" for name in sets))
    errors = {}
    for label, mixer in mixers.items():
        try:
            errors[label] = np.array([mean_error(mixer, mixtures) for mixtures in sets.values()])
        except ImportError:
            print(f"{label:18} not installed: pip install pymixbox")
        else:
            print(f"{label:18}", *(f"{error:12.2f}" for error in errors[label]))
    limits = np.minimum([TARGETS[name] for name in sets], errors.get("Mixbox", np.inf))
    return bool((errors["pwpaint natural"] <= limits).all())


def time_making(label: str, labs: np.ndarray, model: str) -> float:
    """Print the CPU time a pigment takes at random sharpnesses, and how far its colour is off."""
    sharpnesses = np.random.default_rng(1).random(len(labs))
    start = time.process_time()
    with warnings.catch_warnings(action="ignore"):
        paints = [
            Pigment.from_lab(*one, model=model) for one in zip(labs, sharpnesses, strict=True)
        ]
    each_ms = 1000 * (time.process_time() - start) / len(labs)
    worst = delta_e([paint.lab for paint in paints], labs).max()
    print(f"{label:34} {each_ms:5.2f} ms a pigment, colour off by {worst:.2f} at most")
    return each_ms


def main() -> None:
    beside = Path(__file__).resolve().parents[2] / "shared" / "data" / "paint"
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else beside
    if not folder.is_dir():
        sys.exit(f"{folder} is absent\n\n{__doc__}")
    accurate = compare(folder)
    print()
    random = np.random.default_rng(0)
    corners = np.array(list(np.ndindex(2, 2, 2)))
    screen = spaces.srgb_to_lab(np.r_[corners, random.random((3000, 3))])
    surfaces = spaces.xyz_to_lab(spaces.bands_to_xyz(random.random((1000, 18)) < 0.4))
    slowest_ms = max(
        time_making("natural, sRGB colours", screen, "natural"),
        time_making("natural, jagged surfaces' colours", surfaces, "natural"),
    )
    time_making("natural, impossible colours", screen[:200] * [1, 0, 1] + [0, 200, 0], "natural")
    time_making("saito, sRGB colours", screen[:500], "saito")
    sys.exit(0 if accurate and slowest_ms < TARGET_MS else "a target was missed")


if __name__ == "__main__":
    main()
