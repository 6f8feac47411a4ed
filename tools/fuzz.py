"""Feed damaged input to each of pwpaint's own parsers.

    python -m tools.fuzz [--seconds 600] [--seed 0] [--keep DIR] [TARGET ...]

A parser may accept its input or raise a PwpaintError. Any other exception, an overflow, a slow or
greedy case, or a damaged document that reads as another painting, is a finding. The exit status is
1 if there is one. A target, a seed and a case's number give the same input on every run. The
seconds are those of the CPU, so a busy machine tries as many cases as an idle one.
"""

import argparse
import re
import signal
import struct
import sys
import tempfile
import time
import traceback
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import count
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import msgspec
import numpy as np

from pwpaint import InputError, PwpaintError, document
from pwpaint.document.recovery import recover
from pwpaint.events import Brush, Event, Outlines, Samples, Scan, Undo, codec
from pwpaint.fonts import library, pwf
from pwpaint.formats.importing import import_file
from pwpaint.formats.to_events import Overrides
from pwpaint.materials.brush_files import parse_brush
from pwpaint.materials.palette import parse_colour
from pwpaint.materials.spectrum_files import read_spectrum
from tools import fuzz_fonts, fuzz_images, fuzz_notebooks, fuzz_palettes, fuzz_seeds, fuzz_user_data

SLOW_S = 2.0
"""Of CPU time, for inputs of a few kB."""
SLOWER_S = {"svg": 6.0, "images": 6.0}
"""A few bytes of these may hold, within the stated limits, 20,000 dashes or 160 megapixels."""
MEMORY_BYTES = 2**30
"""What a case may ask for, beyond what the process had before it."""
NUMBERS = [0, -1, 1, 2, 255, 0.5, 1e-9, 1e-300, 99999, -99999, 2**31, 2**63 - 1, 1e29, 1e308]
WORDS = [b"", b"nan", b"inf", b"1e999", b"-", b".", b"9" * 400, b"#", b"%", b"'", b'"', b",", b";"]
WORDS += [b"\n", b"\r", b"\0", b"\xff", b"*", b"?", b" ", "٣²".encode(), b"&#0;", b"\\ud800"]
WORDS += [b"[" * 20_000, b'"\\u0000"', b"null"]
_NUMBER = re.compile(rb"-?[0-9]+(?:\.[0-9]+)?")
_WORD = re.compile(rb'"[^"<>=]*"|[#\w-]+')


def damage_bytes(data: bytes, random: Random) -> bytes:
    at, size = random.randrange(len(data) + 1), random.choice([1, 1, 1, 2, 4, 30, 600])
    old, other = data[at : at + size], random.randrange(len(data) + 1)
    flipped = bytes(byte ^ 1 << random.randrange(8) for byte in old[:1]) + old[1:]
    news = [flipped, flipped, random.randbytes(len(old)), bytes(len(old)), b"", old * 9]
    news += [data[other : other + size], random.choice(WORDS) + old]
    return data[:at] + random.choice(news) + (data[at + size :] if random.random() < 0.97 else b"")


def damage_text(data: bytes, random: Random) -> bytes:
    """Mostly swaps whole numbers, words and lines, so that a case gets past the syntax."""
    pattern = random.choice([_NUMBER, _NUMBER, _NUMBER, _WORD, _WORD, re.compile(rb".*\n"), None])
    found = list(pattern.finditer(data)) if pattern else []
    if not found:
        return damage_bytes(data, random)
    old = random.choice(found)
    news = [random.choice(found)[0], random.choice(found)[0], b"", random.choice(WORDS)]
    if pattern is _NUMBER:
        news += [str(random.choice(NUMBERS)).encode() for _ in range(6)]
    if random.random() < 0.1:
        return data.replace(old[0], random.choice(news))[:100_000]
    return data[: old.start()] + random.choice(news) + data[old.end() :]


def damage_msgpack(data: bytes, random: Random) -> bytes:
    def changed(value: Any) -> Any:
        if isinstance(value, dict | list) and value and random.random() < 0.9:
            key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
            if random.random() < 0.1:
                del value[key]
            else:
                value[key] = changed(value[key])
            return value
        if isinstance(value, bytes) and random.random() < 0.9:
            return damage_bytes(value, random)
        return random.choice([*NUMBERS, float("nan"), None, True, "", "pen", b"", [], {}, [value]])

    if random.random() < 0.8:
        with suppress(ValueError, TypeError, msgspec.MsgspecError):
            return msgspec.msgpack.encode(changed(msgspec.msgpack.decode(data)))
    return damage_bytes(data, random)


@cache
def painting() -> list[Event]:
    """One of each event."""
    scan = Scan.from_pixels(np.arange(48, dtype=np.uint8).reshape(4, 4, 3))
    samples = [[8 * n, 5 + n, 9 + n % 7, n / 40, n, -n] for n in range(40)]
    events = [
        {"type": "canvas", "width_mm": 60, "height_mm": 40, "scan": scan},
        {"type": "pigment", "id": "sky", "lab": [45, 5, -45]},
        {"type": "pigment", "id": "sun", "spectrum": {"nm": [400, 700], "reflectance": [0.1, 0.9]}},
        {"type": "brush", "preset": "oil"},
        {"type": "dip", "pigment": "sky", "concentration": 0.5},
        {"type": "pen", "samples": samples[:3], "lift": False, "pause_ms": 5},
        {"type": "pen", "samples": samples[3:]},
        {"type": "checkpoint", "name": "a"},
        {"type": "dilute", "concentration": 0.2},
        {"type": "fill", "outlines": [[[1, 1], [9, 1], [5, 9]], [[2, 2], [3, 2], [3, 3]]]},
        {"type": "underlay", "scan": scan},
        {"type": "stencil", "outlines": [[[1, 1], [9, 1], [5, 9]]], "feather_mm": 2},
        {"type": "peel"},
        {"type": "dry", "seconds": 3},
        {"type": "tilt", "degrees": 30, "direction": 180},
        {"type": "layer", "id": "ink", "name": "Ink", "opacity": 0.6, "visible": True},
        {"type": "layer", "id": "photo", "below": "base", "scan": scan},
        {"type": "revise", "strokes": [6], "pigment": "sun", "preset": "nib", "size_mm": 2},
        {"type": "revise", "strokes": [6], "move_mm": [4, 0], "scale": 2, "turn_degrees": 30},
        *({"type": name} for name in ("wash", "undo", "redo")),
        {"type": "restore", "name": "a"},
    ]
    return document.rehearse(events).events


def document_seeds() -> list[bytes]:
    with tempfile.TemporaryDirectory() as folder:
        document.write(Path(folder, "a.pwp"), _long_painting())
        return [Path(folder, "a.pwp").read_bytes()]


def _long_painting() -> list[Event]:
    """It fills several of SQLite's pages."""
    return painting() + painting()[3:] * 6


def jsonl_seeds() -> list[bytes]:
    """With resolved values, as exported, and without, as people write it."""
    resolved = re.compile(rb',"(?:[ks]":\[.*?\]|(?:traits|surface)":\{.*?\})')
    lines = b"\n".join(map(codec.to_json, painting()))
    return [lines, resolved.sub(b"", lines)]


def font_seeds() -> list[bytes]:
    """Bodies only: `read_pwf` adds a head whose checksum is right."""
    script = library.open_font("script")
    return [pwf.encode(script.only({one: script[one] for one in "Ti é."}))[20:]]


def read_row(data: bytes, _: Path) -> None:
    event = codec.from_msgpack(data)
    assert codec.from_msgpack(codec.to_msgpack(event)) == event
    is_first = codec.type_name(event) == "canvas"
    list(document.History([event] if is_first else [*painting()[:10], Undo(), event]).in_effect())


def read_packed(data: bytes, _: Path) -> None:
    values = []
    for kind in (Samples, Outlines):
        with suppress(ValueError):  # which the codec turns into an InputError
            values.append(kind.unpack(data))
    if not values:
        raise InputError("it is neither samples nor outlines")
    for value in values:
        assert value.unpack(value.pack()) == value == type(value)(value.tolist())


def read_document(data: bytes, folder: Path) -> None:
    (folder / "case.pwp").write_bytes(data)
    assert document.read(folder / "case.pwp").events == _long_painting()


def recover_document(data: bytes, folder: Path) -> None:
    (folder / "case.pwp").write_bytes(data)
    recovery = recover(folder / "case.pwp", folder / "saved.pwp", force=True)
    assert recovery.losses or recovery.events == _long_painting(), "a loss is not reported"


def read_import(suffix: str, data: bytes, folder: Path) -> None:
    (folder / f"case{suffix}").write_bytes(data)
    import_file(folder / f"case{suffix}", document.rehearse, Overrides())


def read_rmdoc(content: bytes, folder: Path) -> None:
    """Damage to the archive itself would fail its checksum, so its list of pages is damaged."""
    read_import("", fuzz_notebooks.rmdoc(fuzz_notebooks.rm_page(), content=content), folder)


def read_paint(suffix: str, data: bytes, folder: Path) -> None:
    (folder / f"case{suffix}").write_bytes(data)
    read_spectrum(folder / f"case{suffix}")


def read_colour(data: bytes, _: Path) -> None:
    paint = parse_colour(data.decode(errors="surrogateescape"))  # as an argument arrives
    document.rehearse([painting()[0], paint])


def read_brush_file(data: bytes, _: Path) -> None:
    brush = parse_brush(data)
    document.rehearse([painting()[0], Brush(size_mm=brush.size_mm, traits=brush.traits)])


def read_font(suffix: str, data: bytes, folder: Path) -> None:
    (path := folder / f"04e8c{suffix}").write_bytes(data)  # KanjiVG names a file for its character
    pwf.encode(library.open_font(path))  # which decodes every glyph


def read_pwf(body: bytes, folder: Path) -> None:
    head = pwf.MAGIC + struct.pack("<III", pwf.VERSION, len(body), zlib.crc32(body))
    read_font(".pwf", head + body, folder)


class Target(NamedTuple):
    seeds: Callable[[], list[bytes]]
    damage: Callable[[bytes, Random], bytes]
    read: Callable[[bytes, Path], None]


def _of_text(texts: list[str], read: Callable[..., None], *suffix: str) -> Target:
    return Target(lambda: [text.encode() for text in texts], damage_text, partial(read, *suffix))


def _of_bytes(seeds: Callable[[], list[bytes]]) -> Target:
    return Target(seeds, damage_bytes, partial(read_import, ""))


TARGETS = {
    "rows": Target(lambda: list(map(codec.to_msgpack, painting())), damage_msgpack, read_row),
    "packing": Target(
        lambda: [
            painting()[5].samples.pack(),
            painting()[6].samples.pack(),
            painting()[9].outlines.pack(),
        ],
        damage_bytes,
        read_packed,
    ),
    "documents": Target(document_seeds, damage_bytes, read_document),
    "recovery": Target(document_seeds, damage_bytes, recover_document),
    "jsonl": Target(jsonl_seeds, damage_text, partial(read_import, ".jsonl")),
    "tables": _of_text(fuzz_seeds.TABLES, read_import, ".csv"),
    "inkml": _of_text(fuzz_seeds.INKML, read_import, ".inkml"),
    "svg": _of_text(fuzz_seeds.SVG, read_import, ".svg"),
    "unipen": _of_text(fuzz_seeds.UNIPEN, read_import, ".unp"),
    "quick-draw": _of_text(fuzz_seeds.QUICK_DRAW, read_import, ".ndjson"),
    "xournal": _of_text([fuzz_notebooks.XOURNAL], read_import, ".xopp"),
    "remarkable": _of_bytes(lambda: [fuzz_notebooks.rm_page(), fuzz_notebooks.rm_version_5()]),
    "rmdoc": _of_text([fuzz_notebooks.RM_CONTENT], read_rmdoc),
    "wacom": _of_bytes(
        lambda: [fuzz_notebooks.uim("3.0"), fuzz_notebooks.uim(), fuzz_notebooks.uim("3.1", True)]
    ),
    "archives": _of_bytes(fuzz_notebooks.packed_xournals),
    "images": Target(fuzz_images.seeds, damage_bytes, fuzz_images.read),
    "palettes": _of_text([fuzz_palettes.JSON], fuzz_palettes.read, ".json"),
    "gimp": _of_text([fuzz_palettes.GPL], fuzz_palettes.read, ".gpl"),
    "adobe": Target(lambda: [fuzz_palettes.ASE], damage_bytes, partial(fuzz_palettes.read, ".ase")),
    "krita": _of_text([fuzz_palettes.KPL], fuzz_palettes.read_inside, ".kpl"),
    "procreate": _of_text([fuzz_palettes.SWATCHES], fuzz_palettes.read_inside, ".swatches"),
    "colours": _of_text(fuzz_seeds.COLOURS, read_colour),
    "brushes": _of_text(fuzz_seeds.BRUSHES, read_brush_file),
    "settings": _of_text([fuzz_user_data.SETTINGS], fuzz_user_data.read_settings),
    "snapshot": Target(fuzz_user_data.snapshot_seeds, damage_bytes, fuzz_user_data.read_snapshot),
    "snapshot-records": Target(
        fuzz_user_data.snapshot_record_seeds, damage_msgpack, fuzz_user_data.read_snapshot_records
    ),
    "spectra": _of_text(fuzz_seeds.SPECTRA, read_paint, ".txt"),
    "pwf": Target(font_seeds, damage_msgpack, read_pwf),
    "outline-fonts": Target(fuzz_fonts.outline_seeds, damage_bytes, fuzz_fonts.read_outlines),
    "hanzi": _of_text(fuzz_fonts.HANZI, read_font, ".txt"),
    "hershey": _of_text(fuzz_seeds.HERSHEY, read_font, ".jhf"),
    "svg-fonts": _of_text(fuzz_seeds.SVG_FONTS, read_font, ".svg"),
}


def cases(name: str, seed: int) -> Iterator[bytes]:
    target = TARGETS[name]
    seeds = target.seeds()
    for number in count():
        random = Random(f"{name} {seed} {number}")
        data = random.choice(seeds)
        for _ in range(random.choice([1, 1, 2, 3, 6])):
            data = target.damage(data, random)
        yield data


def is_accepted(name: str, data: bytes, folder: Path) -> bool:
    """False if the parser refuses the input as it should. A finding is raised."""
    with warnings.catch_warnings(action="ignore"):
        warnings.simplefilter("error", RuntimeWarning)
        try:
            TARGETS[name].read(data, folder)
        except PwpaintError:
            return False
    return True


class Slow(BaseException):
    """Not an Exception, so that no parser can catch it."""


@contextmanager
def cpu_limit(seconds: float) -> Iterator[None]:
    """Windows has no such timer, and there a slow case runs on."""

    def stop(*_: object) -> None:
        raise Slow(f"more than {seconds:g} s")

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


@contextmanager
def memory_limit(more_bytes: int) -> Iterator[None]:
    """Past it an allocation raises MemoryError. Only Linux keeps to such a limit."""
    if sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_DATA)
    held = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
    most = min(limit for limit in (held + more_bytes, *before) if limit >= 0)
    resource.setrlimit(resource.RLIMIT_DATA, (most, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, before)


def fuzz(name: str, seconds: float, seed: int, keep: Path) -> int:
    """Returns how many findings differ in kind or place, and keeps an input for each."""
    found: set[tuple[type, str]] = set()
    with tempfile.TemporaryDirectory() as folder:
        for data in TARGETS[name].seeds():  # so that no case pays for imports and compiling
            with suppress(Exception):
                is_accepted(name, data, Path(folder))
        accepted, start = 0, time.process_time()
        for number, data in enumerate(cases(name, seed), 1):
            try:
                with memory_limit(MEMORY_BYTES), cpu_limit(SLOWER_S.get(name, SLOW_S)):
                    accepted += is_accepted(name, data, Path(folder))
            except (Exception, Slow) as error:
                frames = traceback.extract_tb(error.__traceback__)
                frame = [one for one in frames if "pwpaint" in Path(one.filename).parts] or frames
                place = f"{frame[-1].filename}:{frame[-1].lineno}"
                if (type(error), place) not in found:
                    found.add((type(error), place))
                    keep.mkdir(parents=True, exist_ok=True)
                    (kept := keep / f"{name}-{seed}-{number}").write_bytes(data)
                    print(f"  {kept}: {error!r:.120} at {place}", flush=True)
            if (spent_s := time.process_time() - start) >= seconds:
                break
    counts = f"{number:,} cases, {accepted:,} accepted, {len(found)} findings"
    print(f"{name}: {spent_s:.0f} s of CPU, {counts}", flush=True)
    return len(found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=float, default=600, help="of CPU, for each target")
    parser.add_argument("--seed", type=int, default=0)
    kept = Path(tempfile.gettempdir(), "pwpaint-findings")
    parser.add_argument("--keep", type=Path, default=kept, help="the folder for inputs that fail")
    options = parser.parse_args()
    if unknown := set(options.targets) - TARGETS.keys():
        parser.error(f"unknown target {', '.join(unknown)}")
    names = options.targets or TARGETS
    sys.exit(sum(fuzz(name, options.seconds, options.seed, options.keep) for name in names) > 0)


if __name__ == "__main__":
    main()
