from pathlib import Path

import numpy as np

from pwpaint import document
from pwpaint.events import Pen


def pens(path):
    return [event for event in document.read(path).events if isinstance(event, Pen)]


def test_a_real_recording_takes_at_most_eight_bytes_a_sample(cli, shared_data):
    source = shared_data / "pen" / "hello_world.csv"
    assert cli("import", source, "-o", "hello.pwp", "--brush", "sumi").code == 0
    strokes = [pen.samples.array for pen in pens("hello.pwp")]
    assert (len(strokes), sum(map(len, strokes))) == (623, 15_208)
    assert Path("hello.pwp").stat().st_size <= 8 * 15_208
    recorded = np.loadtxt(source, delimiter=",", skiprows=1)
    shift = np.concatenate(strokes)[:, 1:3] - recorded[:, 2:4]
    assert np.ptp(shift, axis=0).max() < 0.011
