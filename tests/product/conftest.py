import pytest

from tests.product.running import Cli


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """The command line in an empty folder, where the default store is."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("STRIPGRAPH_DB", raising=False)
    monkeypatch.delenv("STRIPGRAPH_DEBUG", raising=False)
    return Cli(capsys)
