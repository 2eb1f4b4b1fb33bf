"""Which store a command or a call works on."""

import os
from typing import Any

import graphdb
from graphdb.store import Store
from stripgraph.defaults import DEFAULT_ADDRESS


def open_store(address: str | os.PathLike[str] | None, **credentials: Any) -> Store:
    if address is None:
        address = os.environ.get("STRIPGRAPH_DB") or DEFAULT_ADDRESS
    return graphdb.open_store(os.fspath(address), **credentials)
