"""The ways to give a graph: as an object of some library, or as a file."""

from typing import Any

from stripgraph import formats
from stripgraph.naming.labelled import Labelled, is_path


def is_file(graph: object) -> bool:
    """Whether this is a path or a stream."""
    return is_path(graph) or hasattr(graph, "read")


def labelled(graph: Any) -> Labelled:
    """The caller's graph in the engine's arrays. The vertices of a file are strings."""
    if not is_file(graph):
        return Labelled.of(graph)
    loaded = formats.read(graph)
    return Labelled(loaded.graph, loaded.names)
