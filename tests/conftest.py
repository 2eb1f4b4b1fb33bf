import pytest

from engine.compiled import _Process
from tests.stores import (  # noqa: F401
    embedded_address,
    neo4j_address,
    neo4j_server,
    pytest_configure,
    store,
    store_address,
)


@pytest.fixture(params=["never", "always"], ids=["interpreted", "compiled"])
def both_modes(request, monkeypatch):
    """Run a test with the hot loops interpreted, and again with them compiled."""
    monkeypatch.setattr(_Process, "mode", request.param)
