"""Where a graph to ingest comes from: a file, a query, a networkx graph or a py2neo Subgraph."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from stripgraph import formats
from stripgraph.api.instances import Instance
from stripgraph.arguments.graphs import is_file
from stripgraph.naming.labelled import Labelled, is_path
from stripgraph_engine.errors import InvalidInput
from stripgraph_graphdb.records import NamedGraph
from stripgraph_graphdb.store import Store


@dataclass(frozen=True, eq=False)
class Contents:
    graph: NamedGraph
    notes: tuple[str, ...] = ()
    annotations: Mapping[str, Any] | None = None  # of an export; not verified yet


@dataclass(eq=False)
class Source:
    """A graph that is read when it is first needed: a file with a known digest may never be."""

    read: Callable[[], Contents]
    digest: str | None = None

    @cached_property
    def contents(self) -> Contents:
        return self.read()

    @staticmethod
    def of(graph: Any, options: Mapping[str, Any]) -> "Source":
        """`options` are those of `read_graph`."""
        options = {name: value for name, value in options.items() if value is not None}
        if is_file(graph):
            return Source(lambda: _read_file(graph, options), _digest(graph, options))
        if options:
            raise InvalidInput(f"{', '.join(options)} applies only when a file is read")
        if isinstance(graph, Instance):
            made = graph.as_stored()._labelled
            return Source(lambda: Contents(NamedGraph(made.graph, made.names)))
        return Source(lambda: Contents(_with_string_names(graph)))

    @staticmethod
    def of_query(
        store: Store, query: str, parameters: Mapping[str, Any] | None, key: str | None
    ) -> "Source":
        return Source(lambda: Contents(store.read_cypher(query, parameters, key=key)))


def _read_file(file: Any, options: Mapping[str, Any]) -> Contents:
    loaded = formats.read(file, **options)
    graph = NamedGraph(loaded.graph, loaded.names, loaded.loops_dropped, loaded.repeats_merged)
    return Contents(graph, loaded.notes, loaded.annotations)


def _digest(file: Any, options: Mapping[str, Any]) -> str | None:
    """Of a regular file's bytes and of all that steers how they are read. A pipe has none."""
    if not is_path(file) or file == "-" or not os.path.isfile(file):
        return None
    try:
        with open(file, "rb") as stream:
            digest = hashlib.file_digest(stream, "sha256")
    except OSError:
        return None  # the reader will say why
    digest.update(json.dumps([os.path.basename(file), options], sort_keys=True).encode())
    return digest.hexdigest()


def _with_string_names(graph: Any) -> NamedGraph:
    labelled = Labelled.of(graph)
    if hasattr(graph, "adjacency"):
        names, records = list(map(str, labelled.names)), graph.number_of_edges()
        loops = sum(graph.number_of_edges(v, v) for v, row in graph.adjacency() if v in row)
    else:
        names, records = _py2neo_names(labelled.names), len(graph.relationships)
        loops = sum(link.start_node == link.end_node for link in graph.relationships)
    if len(set(names)) < len(names):
        name = Counter(names).most_common(1)[0][0]
        first, second = [v for v, own in zip(labelled.names, names, strict=True) if own == name][:2]
        raise InvalidInput(
            f"the vertices {first!r} and {second!r} would both be stored as {name!r}: "
            "relabel one of them"
        )
    return NamedGraph(labelled.graph, names, loops, records - loops - labelled.graph.m)


def _py2neo_names(nodes: Sequence[Any]) -> list[str]:
    """The `name` properties if they tell all nodes apart, or else the nodes' ids on the server."""
    for keys in ([node["name"] for node in nodes], [node.identity for node in nodes]):
        if None not in keys and len(set(map(str, keys))) == len(nodes):
            return list(map(str, keys))
    raise InvalidInput("each node of the Subgraph needs its own `name`, or must be on a server")
