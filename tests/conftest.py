import pytest

from engine.compiled import _Process


@pytest.fixture(params=["never", "always"], ids=["interpreted", "compiled"])
def both_modes(request, monkeypatch):
    """Run a test with the hot loops interpreted, and again with them compiled."""
    monkeypatch.setattr(_Process, "mode", request.param)
