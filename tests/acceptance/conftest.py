"""The acceptance tests use the independent tools and the real files in ../shared."""

import sys
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"
sys.dont_write_bytecode = True
sys.path.append(str(SHARED / "tools"))


@pytest.fixture(scope="session")
def data():
    return SHARED / "data"
