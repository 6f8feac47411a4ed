import os
import re
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions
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


def test_every_library_that_the_source_imports_is_a_dependency():
    def plain(name):
        return re.match(r"[\w-]+", name)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = [needs for name, needs in project["optional-dependencies"].items() if name != "dev"]
    declared = {plain(need) for needs in (project["dependencies"], *extras) for need in needs}
    declared |= {"distributed", "pwpaint"}  # The first comes with dask[distributed].
    source = "\n".join(path.read_text("utf-8") for path in (ROOT / "pwpaint").rglob("*.py"))
    found = re.findall(r"^ *(?:import (\w+)|from (\w+)[\w.]* import )", source, re.MULTILINE)
    owners = packages_distributions()
    libraries = {"".join(names) for names in found} - sys.stdlib_module_names
    assert "numpy" in libraries
    assert [one for one in libraries if not declared & {*map(plain, owners.get(one, [one]))}] == []
