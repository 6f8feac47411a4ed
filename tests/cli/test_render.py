import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image

import pwpaint
from pwpaint import document
from tests.painting import brush, every_medium, line, picture, sheet

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@pytest.fixture(autouse=True)
def painting(cli):
    document.write("a.pwp", every_medium())


def test_every_option_reaches_the_picture(cli):
    options = "--width 300 --crop 5,6,200,150 --at 30 --bits 16 --transparent --jobs 3"
    options += " --illuminant tungsten --light 90,20 --relief 2"
    assert cli("render", "a.pwp", "-o", "a.tif", *options.split()) == (0, "", "")
    expected = pwpaint.render(
        "a.pwp", width=300, crop=(5, 6, 200, 150), at=30, bits=16, transparent=True,
        illuminant="tungsten", light=(90, 20), relief=2,
    )  # fmt: skip
    assert np.array_equal(tifffile.imread("a.tif"), expected)


def test_the_defaults_are_those_of_the_python_function(cli):
    cli("render", "a.pwp", "-o", "a.png")
    assert np.array_equal(Image.open("a.png"), pwpaint.render("a.pwp"))


def test_at_a_checkpoint_the_later_strokes_are_not_there(cli):
    before = [*sheet(), *brush("oil", 6, "red"), line((5, 5), (55, 35))]
    document.write(
        "b.pwp", [*before, {"type": "checkpoint", "name": "one"}, line((5, 35), (55, 5))]
    )
    cli("render", "b.pwp", "-o", "b.png", "--at", "one", "--dpi", 100)
    assert np.array_equal(Image.open("b.png"), picture(before, 100))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--dpi 1e7", "500,000 a side"),
        ("--dpi 100000", "4,000,000,000 pixels"),
        ("--dpi nan", "dpi"),
        ("--dpi 9 --width 9", "not both"),
        ("--crop 1,2,3", "4 whole numbers"),
        ("--crop 0,0,1.5,2", "4 whole numbers"),
        ("--crop 0,0,9999,9", "354 × 236"),
        ("--at nowhere", "a.pwp: unknown checkpoint"),
        ("--light up", "2 numbers"),
        ("--jobs 0", "at least 1"),
        ("-o missing/a.png", "folder does not exist"),
        ("-o a.pwp", "same file"),
    ],
)
def test_a_bad_option_gets_one_line_and_no_file(cli, tmp_path, options, cause):
    code, _, err = cli("render", "a.pwp", "-o", "a.png", *options.split())
    assert code == 1 and cause in err and err.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["a.pwp"]


@posix_only
@pytest.mark.parametrize(
    "command", ["render a.png", "render a.jpg", "render a.tif", "replay a.gif", "replay a.mp4"]
)
def test_a_full_disk_leaves_the_earlier_file_whole(cli, tmp_path, command):
    import resource

    verb, name = command.split()
    assert cli(verb, "a.pwp", "-o", name, "--width", 8).code == 0
    earlier, limits = Path(name).read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, limits[1]))
    try:
        code, _, err = cli(verb, "a.pwp", "-o", name, "--width", 300)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert code == 1 and f"{name}: cannot write" in err and err.count("\n") == 1
    assert Path(name).read_bytes() == earlier and len(list(tmp_path.iterdir())) == 2


@posix_only
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_or_kill_stops_a_poster_and_leaves_no_file(tmp_path, stop):
    # A process started in the background inherits an ignored SIGINT.
    script = "import signal as s, pwpaint.cli as c; s.signal(2, s.default_int_handler); c.main()"
    command = [sys.executable, "-c", script, "render", "a.pwp", "-o", "a.png", "--width", "300000"]
    command += ["--crop", "150000,0,500,200000"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            while not any(draft.stat().st_size for draft in tmp_path.glob(".*.png")):
                assert process.poll() is None
                time.sleep(0.02)
            process.send_signal(stop)
            _, err = process.communicate(timeout=30)
        finally:
            process.kill()
    assert process.returncode != 0 and "Traceback" not in err
    assert [path.name for path in tmp_path.iterdir()] == ["a.pwp"]
