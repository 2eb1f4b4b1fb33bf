"""A solution written to the user's own nodes, as one property."""

import numpy as np

from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_graphdb import model
from stripgraph_graphdb.backend import Writer
from stripgraph_graphdb.decoding import Decoder, find_graphs
from stripgraph_graphdb.own_data import NAMING_PROPERTIES
from stripgraph_graphdb.records import NamedGraph, StoredGraph
from stripgraph_graphdb.values import check_text


def check(graph: StoredGraph | NamedGraph, name: str, *, on_server: bool) -> None:
    check_text("the name of a property", [name])
    if not name or "\0" in name or name == model.ID:
        raise InvalidInput(f"{name!r} cannot be the name of a property: choose another")
    if not on_server:
        raise InvalidInput(
            "--write-property needs Neo4j, since the embedded store links no vertex to a node of "
            "yours: use --output for a table"
        )
    if not (graph.info.linked if isinstance(graph, StoredGraph) else graph.sources is not None):
        raise InvalidInput(
            "--write-property needs vertices that stand for your own nodes: make the graph from a "
            "query that returns nodes, or use --output for a table"
        )
    origin = (graph.info.origin or {}) if isinstance(graph, StoredGraph) else {}
    if name in (*NAMING_PROPERTIES, origin.get("key")):
        raise InvalidInput(
            f"the property {name!r} names your nodes, and would be overwritten: choose another"
        )


def write(
    writer: Writer, graph: Decoder, name: str, occurrences: Array | Family, ids: Array | None
) -> int:
    """The nodes of the graph's earlier versions are cleared too, or they would keep stale ids."""
    numbers = list(range(len(occurrences))) if ids is None else np.asarray(ids).tolist()
    wanted: dict[int, set[int]] = {}
    for number, members in zip(numbers, occurrences.tolist(), strict=True):
        for vertex in members:
            wanted.setdefault(vertex, set()).add(number)
    found: dict[str, set[int]] = {}
    for vertex, source in graph.sources():
        found.setdefault(source, set()).update(wanted.get(vertex, ()))
    if shared := next((sorted(each) for each in found.values() if len(each) > 1), None):
        raise InvalidInput(
            f"one of your nodes would need both {shared[0]} and {shared[1]} as its {name!r}, so "
            "none was set: follow USES and STANDS_FOR from the occurrences, or use --output"
        )
    values = {source: min(each, default=None) for source, each in found.items()}
    for other in find_graphs(writer):
        if other.properties.get("version_of") == graph.info.name:
            values = dict.fromkeys(source for _, source in other.sources()) | values
    writer.set_property(name, values)
    return sum(value is not None for value in values.values())
