"""Times the real window on the Xorg rig at two screen sizes, with a 64 px wet brush at 200 Hz.

The window runs in a process of its own, through the command line. Pen to screen is the time from
injecting a sample until the X server has the pixels that it painted. The peer is a bare Tk canvas
that draws a plain line for each sample, which shows what the rig and Tk take by themselves.
CPU is that of the whole process, from pen down to half a second after the lift.
"""

import argparse
import json
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import platformdirs

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

RATE_HZ, BRUSH_PX, STROKES, SAMPLES, FRAMES = 200, 64, 8, 250, 40
KERNELS = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("pwpaint")
MEDIA = ("oil", "watercolour", "round")


def say(kind, **values):
    print(
        json.dumps({"kind": kind, "at": time.monotonic(), "cpu": time.process_time(), **values}),
        flush=True,
    )


def drawn(widget):
    """Redraw, and wait until the server has done so."""
    widget.update_idletasks()
    widget.winfo_pointerxy()
    return time.monotonic()


def peer():
    import tkinter as tk

    from pwpaint.tablet import Tablet

    canvas, shown = tk.Canvas(), []
    canvas.configure(width=canvas.winfo_screenwidth(), height=canvas.winfo_screenheight())

    def draw(sample):
        if sample.phase == "down":
            say("down")
        if sample.phase == "up":
            canvas.after(500, lambda times=shown[:]: say("stroke", shown=times))
            shown.clear()
            canvas.delete("all")
        elif sample.phase != "hover":
            x, y = sample.x_px, sample.y_px
            canvas.create_line(x, y, x + 1, y, width=BRUSH_PX, capstyle="round")
            shown.append(drawn(canvas))

    canvas.pack()
    Tablet(canvas, draw)
    canvas.after(200, say, "sharp")
    canvas.mainloop()


class Probe:
    """Reports what a window has shown, and when."""

    def __init__(self, workspace):
        self.workspace, self.easel, self.waiting, self.shown = workspace, workspace.easel, 0, []
        self.stage, self.has_lifted, self.is_undone = "loading", False, False
        self.painting = None
        workspace.view.on_sample, workspace.view.on_tick = self.sample, self.tick

    def sample(self, sample):
        if sample.phase == "down":
            say("down")
            self.is_undone = False
        self.waiting += sample.phase in ("down", "move")
        self.has_lifted |= sample.phase == "up"

    def tick(self):
        easel, view = self.easel, self.workspace.view
        if self.stage == "loading" and easel.share_loaded == 1 and not easel.screen.is_rough:
            drawn(view)
            self.stage = "ready"
            say("ready")
        if self.stage == "ready" and not easel.is_busy:
            self.stage, undo = "sharp", self.workspace.timeline.undo
            easel.kit.take_brush(easel.kit.brush.preset, BRUSH_PX * view.viewport.pixel_mm)
            say("sharp", undo=[undo.winfo_rootx() + 8, undo.winfo_rooty() + 8])
        if self.waiting and not easel.is_lagging:
            self.shown += [drawn(view)] * self.waiting
            self.waiting = 0
        if self.has_lifted and not self.waiting:
            peak_kb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
            view.after(500, partial(say, "stroke", shown=self.shown, peak_gb=peak_kb * 1024 / 1e9))
            self.shown, self.has_lifted = [], False
        if easel.painting.provisional and easel.painting is not self.painting:
            old, self.painting = self.painting, easel.painting
            if old and old.coats.digests.tobytes() != self.painting.coats.digests.tobytes():
                say("frame")
        if not easel.is_busy:
            if easel.history.can_redo and not self.is_undone:
                drawn(view)
                say("undone")
            self.is_undone = easel.history.can_redo


def window(path):
    from pwpaint.cli import main

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from pwpaint.window.app import App

    show_easel = App.show_easel

    def show_with_probe(app, easel):
        width, height = app.root.winfo_screenwidth(), app.root.winfo_screenheight()
        app.root.geometry(f"{width}x{height - 36}+0+0")  # The menu bar takes the rest.
        show_easel(app, easel)
        if easel:
            Probe(app.workspace)

    App.show_easel = show_with_probe
    main(["paint", path])


def painting(strokes, layers=1, dry_every=None, wet=False):
    """Strokes of 15 to 60 mm with brushes of 3 to 13 mm, all over an A4 sheet.

    The layers get equal shares in turn, and the painter is left on the lowest. With `wet`,
    the brush flows and the whole sheet is under a wash.
    """
    import numpy as np

    from tests.painting import COLOURS, DRY, brush, layer, path, rectangle, sheet

    chance, along = np.random.default_rng(0), np.linspace(0, 1, 60)
    yield from sheet(297, 210, "rough")
    for index in range(strokes):
        if index and index * layers % strokes < layers:
            yield layer(str(index * layers // strokes))
        if index and dry_every and index % dry_every == 0:
            yield DRY
        if index % 20 == 0:
            colour = list(COLOURS)[chance.integers(len(COLOURS))]
            yield from brush(MEDIA[index // 20 % 3], chance.uniform(3, 13), colour)
        heading = np.exp(1j * (chance.uniform(0, 6.3) + along * chance.normal()))
        points = complex(*chance.uniform(0, (297, 210))) + heading.cumsum() * chance.uniform(
            0.25, 1
        )
        yield path(points.real, points.imag, 0.3 + 0.7 * np.sin(np.pi * along))
    yield from [layer("base")] * (layers > 1)
    if wet:
        yield from [*brush("wet-watercolour", 8, "yellow", 0.2), rectangle(-9, -9, 306, 219)]
    yield from brush("wet-watercolour" if wet else "watercolour", 8, "blue", 0.6)


def paint_stroke(rig, number):
    """Returns when each sample was sent. The pen goes at about 900 pixels a second."""
    import numpy as np

    along, sent, start = np.linspace(0, 1, SAMPLES), [], time.monotonic()
    xs, ys = 420 + 1000 * along, 260 + 70 * number + 110 * np.sin(7 * along + number)
    pen, xs, ys = rig.pen, xs + (rig.size[0] - 1920) / 2, ys + (rig.size[1] - 1080) / 2
    for index, (x, y) in enumerate(zip(xs, ys, strict=True)):
        time.sleep(max(0, start + index / RATE_HZ - time.monotonic()))
        sent.append(time.monotonic())
        pen.move(x, y, 1.0, (10, -5))
        if index == 0:
            pen.button(True)
    time.sleep(1 / RATE_HZ)
    pen.button(False)
    return sent


def measure(rig, folder, *arguments, strokes=STROKES):
    import numpy as np

    environment = os.environ | {"DISPLAY": rig.display, "NUMBA_CACHE_DIR": KERNELS}
    environment |= dict.fromkeys(("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"), folder)
    command, start = [sys.executable, __file__, *arguments], time.monotonic()
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as child:

        def wait_for(kind):
            return next(news for news in map(json.loads, child.stdout) if news["kind"] == kind)

        def undo_ms(button):
            time.sleep(0.3)
            rig.mouse.move(*button)
            rig.mouse.button(True)
            time.sleep(0.1)
            clicked = time.monotonic()
            rig.mouse.button(False)
            return 1000 * (wait_for("undone")["at"] - clicked)

        try:
            is_window = arguments[0] == "window"
            figures = {"ready_s": wait_for("ready")["at"] - start} if is_window else {}
            sharp, delays, undos, cpu_s = wait_for("sharp"), [], [], 0.0
            for number in range(strokes):
                if is_window and number in ((0, 3, 6) if "long" in arguments[1] else (3, 6)):
                    undos.append(undo_ms(sharp["undo"]))
                    time.sleep(0.3)
                sent, down, stroke = paint_stroke(rig, number), wait_for("down"), wait_for("stroke")
                delays += list(1000 * np.subtract(stroke["shown"], sent))
                cpu_s += stroke["cpu"] - down["cpu"]
            if strokes and arguments[-1].endswith("-wet.pwp"):
                times = [wait_for("frame")["at"] for _ in range(FRAMES + 1)]
                figures["frames"] = FRAMES / (times[-1] - times[0])
            child.send_signal(signal.SIGINT if is_window else signal.SIGKILL)
            child.wait(30)
        finally:
            child.kill()
    if strokes:
        figures |= {"median": np.median(delays), "p99": np.percentile(delays, 99), "undos": undos}
        figures |= {"cpu_ms": 1000 * cpu_s / len(delays), "peak_gb": stroke.get("peak_gb")}
    return figures | {"sharp_s": sharp["at"] - start}


def report(size, counts, layers, wet):
    from pwpaint import document
    from tests.xorg.rig import Rig

    with tempfile.TemporaryDirectory() as folder, Rig(size) as rig:
        bare = measure(rig, folder, "peer", strokes=3)
        print(
            f"{size[0]}×{size[1]}, bare Tk line: pen to screen {bare['median']:.1f} ms, "
            f"99% {bare['p99']:.1f} ms; CPU {bare['cpu_ms']:.2f} ms a sample"
        )
        for count in counts:
            path = f"{folder}/{'long' if count else 'fresh'}{'-wet' * wet}.pwp"
            document.write(path, painting(count, layers, wet=wet), force=True)
            got = measure(rig, folder, "window", path)
            again = measure(rig, folder, "window", path, strokes=0)
            cpu_ratio = got["cpu_ms"] / bare["cpu_ms"]
            print(
                f"  {count:,} strokes:\n"
                f"    pen to screen  {got['median']:.1f} ms, 99% {got['p99']:.1f} ms "
                f"({got['p99'] / bare['p99']:.1f}× the bare line)\n"
                f"    CPU a sample   {got['cpu_ms']:.2f} ms ({cpu_ratio:.1f}×)\n"
                f"    undo           {', '.join(f'{ms:.0f}' for ms in got['undos'])} ms\n"
                f"    first opening  ready {got['ready_s']:.1f} s, sharp {got['sharp_s']:.1f} s\n"
                f"    reopening      sharp in {again['sharp_s']:.1f} s\n"
                f"    peak memory    {got['peak_gb']:.2f} GB",
                flush=True,
            )
            if wet:
                print(f"    water          {got['frames']:.1f} frames a second")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[1080, 2160], help="of the screen")
    parser.add_argument("--strokes", type=int, nargs="+", default=[0, 10_000], help="to begin with")
    parser.add_argument("--layers", type=int, default=1, help="that those strokes lie on")
    parser.add_argument("--wet", action="store_true", help="paint into a wash that flows")
    options = parser.parse_args()
    from pwpaint.picture import warm_up

    warm_up()
    for rows in options.rows:
        report((rows * 16 // 9, rows), options.strokes, options.layers, options.wet)


if __name__ == "__main__":
    {"peer": peer, "window": window}.get("".join(sys.argv[1:2]), lambda *_: main())(*sys.argv[2:])
