"""Which store a command or a call works on."""

import os
from typing import Any

import stripgraph_graphdb as graphdb
from stripgraph.defaults import DEFAULT_ADDRESS
from stripgraph_graphdb.store import Store


def open_store(address: str | os.PathLike[str] | None, **credentials: Any) -> Store:
    if address is None:
        address = os.environ.get("STRIPGRAPH_DB") or DEFAULT_ADDRESS
    return graphdb.open_store(os.fspath(address), **credentials)
