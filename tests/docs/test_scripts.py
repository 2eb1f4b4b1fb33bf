"""The set-up commands explain a platform on which the dependencies have no build."""

import importlib
import tomllib

from tests.running import ROOT


def test_the_declared_platforms(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    unsupported = importlib.import_module("environment").unsupported
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["requires-python"] == ">=3.11,<3.15"
    assert "3.11 to 3.14" in unsupported((3, 15), "Linux", "2.36", 64)
    assert "3.11 to 3.14" in unsupported((3, 10), "Windows", "", 64)
    assert "macOS 15" in unsupported((3, 12), "Darwin", "14.7.1", 64)
    assert "glibc 2.28" in unsupported((3, 12), "Linux", "2.17", 64)
    assert "64-bit" in unsupported((3, 12), "Windows", "", 32)
    for system, version in ("Darwin", "15.0"), ("Darwin", "26"), ("Linux", "2.28"), ("Linux", ""):
        assert unsupported((3, 14), system, version, 64) == ""
