"""A real headless Xorg with scriptable pens (dummy video + inputtest drivers).

    with Rig() as rig:
        root = tkinter.Tk(screenName=rig.display)
        rig.pen.move(100.25, 80.5, pressure=0.4, tilt=(20, -10))
        rig.pen.button(True)
        rig.pen.sync()

Xlib ends the process when a server goes away, and Tk never closes a connection. So a process that
opens Tk on a rig must leave it running until it exits: tests use the `rig` fixture for that.
"""

from __future__ import annotations

import os
import select
import shutil
import socket
import struct
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

# The server itself, which needs no privileges with these drivers, unlike the wrapper on the PATH.
SERVERS = ("/usr/lib/xorg/Xorg", "/usr/libexec/Xorg", "/usr/lib/Xorg")
PACKAGES = "xserver-xorg-core xserver-xorg-video-dummy xserver-xorg-dev gcc libc6-dev pkg-config"
TIMEOUT = 20.0
AXIS_X, AXIS_Y, AXIS_TILT_X, AXIS_TILT_Y, AXIS_PRESSURE = range(5)
POSITION_STEPS, PRESSURE_MAX = 65536, 1000
_VERSION, _SYNC, _MOTION, _PROXIMITY, _BUTTON = range(5)
_VALUATORS = struct.Struct("=I8s4x64d512x")  # xf86ITValuatorData, 64-bit ABI

_OPTIONS = """-config xorg.conf -configdir conf.d -logfile Xorg.log
-nolisten tcp -noreset -novtswitch -sharevts"""
_SCREEN = """
Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Device"
  Identifier "card"
  Driver "dummy"
  VideoRam 65536
EndSection
Section "Monitor"
  Identifier "monitor"
  HorizSync 1-1000
  VertRefresh 1-200
  Modeline "rig" 100 {width} 5000 5010 5020 {height} 3000 3010 3020
EndSection
Section "Files"
  ModulePath "{modules}"
EndSection
Section "Screen"
  Identifier "screen"
  Device "card"
  Monitor "monitor"
  DefaultDepth 24
  SubSection "Display"
    Depth 24
    Modes "rig"
    Virtual {width} {height}
  EndSubSection
EndSection
"""
_DEVICE = """
Section "InputDevice"
  Identifier "{name}"
  Driver "{driver}"
  Option "SocketPath" "{path}"
  Option "DeviceType" "PointerAbsoluteProximity"
  Option "PointerHasPressure" "{pressure}"
EndSection
"""


class RigUnavailable(Exception):
    """This machine lacks something that the rig needs."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"the Xorg rig cannot run: {cause}. On Debian: apt install {PACKAGES}")


def _output_of(*command: str | Path) -> str:
    try:
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()
    except FileNotFoundError:
        raise RigUnavailable(f"{command[0]} is missing") from None
    except subprocess.CalledProcessError as error:
        raise RigUnavailable(f"{command[0]} failed: {error.stderr.strip()}") from None


def _build_tilt_driver(folder: Path) -> str:
    """Compile tiltpen.c into `folder`, and return the server's module path with it."""
    flags = _output_of("pkg-config", "--cflags", "xorg-server").split()
    system = Path(_output_of("pkg-config", "--variable=moduledir", "xorg-server"))
    for module in ("drivers/dummy_drv.so", "input/inputtest_drv.so"):
        if not (system / module).exists():
            raise RigUnavailable(f"{system / module} is missing")
    folder.mkdir()
    source = Path(__file__).with_name("tiltpen.c")
    _output_of("cc", "-shared", "-fPIC", *flags, source, "-o", folder / "tiltpen_drv.so")
    return f"{system},{folder}"


def _pack_axes(axes: Mapping[int, float]) -> bytes:
    mask = sum(1 << number for number in axes).to_bytes(8, "little")
    return _VALUATORS.pack(0, mask, *(axes.get(n, 0.0) for n in range(64)))


class Device:
    """One injected device. Positions are screen pixels; pressure is 0..1."""

    def __init__(self, name: str, path: Path, screen: tuple[int, int]) -> None:
        self.name, self._screen = name, screen
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_STREAM)
        self._socket.settimeout(TIMEOUT)
        self._socket.connect(str(path))
        self._send(_VERSION, struct.pack("=HH", 1, 1))
        self._receive(12)

    def close(self) -> None:
        self._socket.close()

    def move(
        self,
        x: float,
        y: float,
        pressure: float | None = None,
        tilt: tuple[float, float] | None = None,
    ) -> None:
        """Tilt is in degrees, -64..64; only for `Rig.pen`."""
        width, height = self._screen
        axes = {AXIS_X: x * POSITION_STEPS / width, AXIS_Y: y * POSITION_STEPS / height}
        if pressure is not None:
            axes[AXIS_PRESSURE] = pressure * PRESSURE_MAX
        if tilt is not None:
            axes[AXIS_TILT_X], axes[AXIS_TILT_Y] = tilt
        self.send_axes(axes)

    def stroke(self, points: Sequence[tuple]) -> None:
        """Press at the first of `points`, pass through the rest, lift, and wait for the server.

        Each point is the arguments of `move`.
        """
        self.move(*points[0])
        self.button(True)
        for point in points[1:]:
            self.move(*point)
        self.button(False)
        self.sync()

    def send_axes(self, axes: Mapping[int, float]) -> None:
        """Send exactly these valuators, in device units."""
        self._send(_MOTION, struct.pack("=I4x", 1) + _pack_axes(axes))

    def button(self, down: bool, number: int = 1) -> None:
        self._send(_BUTTON, struct.pack("=iiI4x", 1, number, down) + _pack_axes({}))

    def proximity(self, near: bool, axes: Mapping[int, float]) -> None:
        self._send(_PROXIMITY, struct.pack("=I4x", near) + _pack_axes(axes))

    def sync(self) -> None:
        """Return once the server has processed everything sent so far."""
        self._send(_SYNC, b"")
        self._receive(8)

    def _send(self, kind: int, body: bytes) -> None:
        self._socket.sendall(struct.pack("=II", 8 + len(body), kind) + body)

    def _receive(self, size: int) -> None:
        while size:
            chunk = self._socket.recv(size)
            if not chunk:
                raise ConnectionError(f"Xorg closed the socket of {self.name!r}")
            size -= len(chunk)


class Rig:
    """Owns one Xorg process with a pen, an eraser and a pressureless mouse."""

    def __init__(self, size: tuple[int, int] = (1920, 1080)) -> None:
        self.size = size
        self.directory = Path(tempfile.mkdtemp(prefix="penrig-"))
        self._devices: list[Device] = []
        self._server: subprocess.Popen[bytes] | None = None
        try:
            self._start({"rig stylus": True, "rig eraser": True, "rig mouse": False})
        except BaseException:
            self.stop()
            raise
        self.pen, self.eraser, self.mouse = self._devices

    def __enter__(self) -> Rig:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        """End the server we started, by its pid, and remove its files."""
        if self._server is not None:
            self._server.terminate()
            try:
                self._server.wait(5)
            except subprocess.TimeoutExpired:
                self._server.kill()
                self._server.wait()
        for device in self._devices:  # only now: Xorg spins on a closed socket
            device.close()
        shutil.rmtree(self.directory, ignore_errors=True)

    def _start(self, has_pressure: Mapping[str, bool]) -> None:
        server = next((path for path in SERVERS if os.access(path, os.X_OK)), None)
        if server is None:
            raise RigUnavailable("there is no Xorg server")
        modules = _build_tilt_driver(self.directory / "modules")
        paths = {name: self.directory / name.replace(" ", "-") for name in has_pressure}
        config = _SCREEN.format(width=self.size[0], height=self.size[1], modules=modules)
        for name, path in paths.items():
            driver = "tiltpen" if name == "rig stylus" else "inputtest"
            config += _DEVICE.format(
                name=name, path=path, driver=driver, pressure=has_pressure[name]
            )
        config += 'Section "ServerLayout"\n  Identifier "rig"\n  Screen "screen"\n'
        config += "".join(f'  InputDevice "{name}"\n' for name in paths) + "EndSection\n"
        (self.directory / "xorg.conf").write_text(config)
        (self.directory / "conf.d").mkdir()
        output = self.directory / "output"
        reader, writer = os.pipe()
        with os.fdopen(reader, "rb") as ready, output.open("wb") as log:
            with os.fdopen(writer, "wb"):
                self._server = subprocess.Popen(
                    [server, *_OPTIONS.split(), "-displayfd", str(writer)],
                    cwd=self.directory,
                    pass_fds=[writer],
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                )
            # The server picks a free display itself, so any number of rigs can start at once.
            number = ready.readline() if select.select([ready], [], [], TIMEOUT)[0] else b""
        if not number:
            raise RigUnavailable(f"Xorg did not start:\n{output.read_text()}")
        self.display = f":{int(number)}"
        for name, path in paths.items():
            self._devices.append(Device(name, path, self.size))
