from tests.xorg.fixtures import rig, tk_root  # noqa: F401
