import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]


def test_the_wheel_paints_the_demo_and_writes_nothing_beside_itself(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    installed = sorted(site.rglob("*"))
    tracked = {p.relative_to(ROOT) for p in (ROOT / "pwpaint").rglob("*.*") if p.suffix != ".pyc"}
    assert tracked <= {path.relative_to(site) for path in installed}
    script = "import pwpaint.cli as cli; print(cli.__file__); cli.main(['demo'])"
    outside = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=outside, capture_output=True, text=True
    )
    assert result.stdout.startswith(str(site)) and (tmp_path / "demo.png").exists(), result.stderr
    assert sorted(site.rglob("*")) == installed
