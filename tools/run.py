"""Set up `.venv` if need be, then paint the demo or check the project.

    python3 tools/run.py demo [DIR]
    python3 tools/run.py check [PYTEST ARGUMENTS]

This file runs before anything is installed, so it uses the standard library only.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")


def call(tool: str, *arguments: str, cwd: Path | None = ROOT) -> None:
    if code := subprocess.run([str(BIN / tool), *arguments], cwd=cwd, check=False).returncode:
        sys.exit(code)


def install(target: str) -> None:
    """Install the checkout, unless this very `pyproject.toml` was installed before."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + target.encode())
    stamp = VENV / f"installed-{digest.hexdigest()[:16]}"
    if stamp.exists():
        return
    print(f"Installing pwpaint into {VENV} ...", flush=True)
    if not any(BIN.glob("pip*")):
        try:
            venv.create(VENV, with_pip=True)
        except (subprocess.CalledProcessError, SystemExit):
            sys.exit("Python's venv module is incomplete. On Debian: apt install python3-venv")
    call("python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", target)
    stamp.touch()


def demo(arguments: list[str]) -> None:
    install(".")
    call("pwpaint", "demo", *arguments, cwd=None)


def check(arguments: list[str]) -> None:
    install(".[dev]")
    call("ruff", "check")
    call("ruff", "format", "--check")
    call("mypy")
    call("lint-imports")
    # Compile once here, so that the test processes find the kernels cached.
    call("python", "-c", "from pwpaint.replay.warmup import warm_up; warm_up()")
    call("pytest", "-n", "auto", *arguments)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 - any Python may start this file
        sys.exit("pwpaint needs Python 3.11 or newer.")
    commands = {"demo": demo, "check": check}
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    commands[sys.argv[1]](sys.argv[2:])
