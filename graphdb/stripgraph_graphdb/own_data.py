"""The graph that a query over the user's own data describes: each row is an edge."""

from array import array
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.runtime.progress import report
from stripgraph_graphdb import model
from stripgraph_graphdb.backend import Answer, Node
from stripgraph_graphdb.records import NamedGraph
from stripgraph_graphdb.values import plain

_NAMING_PROPERTIES = ("name", "id")
_REPORT_EVERY = 20_000


def graph_of(answer: Answer, key: str | None, *, link: bool) -> NamedGraph:
    """A row with one null is a vertex alone. With `link`, the user's nodes become the sources."""
    if len(answer.columns) != 2:
        raise InvalidInput(
            f"the query must return two columns, the ends of an edge, not {len(answer.columns)}: "
            "end it with RETURN a, b"
        )
    ends, rows = _numbered(answer, key)
    if len({isinstance(end, Node) for end in ends}) > 1:
        raise InvalidInput("the query must return two nodes or two values, not some of each")
    ends, rows = _without_our_nodes(ends, rows)
    if not ends:
        raise InvalidInput("the query returned no rows, so there is no graph to store")
    nodes = [end for end in ends if isinstance(end, Node)]
    names = _node_names(nodes, key) if nodes else _value_names(ends, key)
    edges = rows[(rows >= 0).all(axis=1)]
    graph = Graph.from_edges(len(ends), edges)
    loops = int((edges[:, 0] == edges[:, 1]).sum())
    linked = link and nodes and not _is_ours(nodes[0])
    sources = [node.identity for node in nodes] if linked else None
    return NamedGraph(graph, names, loops, len(edges) - loops - graph.m, sources)


def _numbered(answer: Answer, key: str | None) -> tuple[list[Any], Array]:
    """The distinct ends, and the rows as their numbers; a null is -1."""
    numbers: dict[Hashable, int] = {}
    ends: list[Any] = []
    flat = array("i")
    kept = (key, model.ID, *_NAMING_PROPERTIES)
    for count, row in enumerate(answer.rows):
        if count % _REPORT_EVERY == 0:
            report("reading the query's rows", count)
        for end in row:
            if isinstance(end, list | dict):
                raise InvalidInput(
                    "the query must return two nodes or two values, "
                    "not a list, a map, a path or a relationship"
                )
            # A type tells the number 1 from true.
            identity: Any = end.identity if isinstance(end, Node) else (type(end), end)
            number = -1 if end is None else numbers.setdefault(identity, len(ends))
            if number == len(ends):
                if isinstance(end, Node):
                    end = Node(end.identity, {p: v for p, v in end.properties.items() if p in kept})
                ends.append(end)
            flat.append(number)
    return ends, np.array(flat, np.int32).reshape(-1, 2)


def _is_ours(end: Any) -> bool:
    return isinstance(end, Node) and model.ID in end.properties


def _without_our_nodes(ends: list[Any], rows: Array) -> tuple[list[Any], Array]:
    """A query such as `MATCH (a)--(b)` also meets what earlier commands stored: leave that out."""
    ours = np.array([*map(_is_ours, ends), False])  # the last entry is that of a null
    if not ours.any() or ours[:-1].all():
        return ends, rows
    rows = rows[~ours[rows].any(axis=1)]
    used = np.unique(rows[rows >= 0])
    if lost := len(ends) - int(ours.sum()) - len(used):  # OPTIONAL MATCH would have kept them
        raise InvalidInput(
            f"the query returns {lost:,} of your nodes only beside stripgraph's own, so it is not "
            "clear whether they are vertices: name the relationship types, or add "
            "WHERE NOT b:Stripgraph for each end b"
        )
    return [ends[i] for i in used], np.where(rows < 0, -1, np.searchsorted(used, rows))


def _node_names(nodes: Sequence[Node], key: str | None) -> list[str]:
    """By `key`; or else by the first usual property that tells them apart, or by identity."""
    for candidate in _NAMING_PROPERTIES if key is None else [key]:
        values = [node.properties.get(candidate) for node in nodes]
        names = [_name(value) for value in values if value is not None]
        if len(set(names)) == len(nodes):
            return names
    if key is None:
        return [node.identity for node in nodes]
    cause = (
        f"{len(nodes) - len(names):,} of the {len(nodes):,} nodes have no such property"
        if len(names) < len(nodes)
        else f"two nodes have the value {_repeated(names)!r}"
    )
    raise InvalidInput(f"the key {key!r} cannot name the vertices: {cause}")


def _value_names(values: Sequence[Any], key: str | None) -> list[str]:
    if key is not None:
        raise InvalidInput(f"the key {key!r} names nodes, but the query returns values")
    names = list(map(_name, values))
    if len(set(names)) < len(names):
        raise InvalidInput(
            f"two values of different types would both be the vertex {_repeated(names)!r}: "
            "convert them to one type in the query"
        )
    return names


def _name(value: Any) -> str:
    return str(plain(value))


def _repeated(names: Sequence[str]) -> str:
    return Counter(names).most_common(1)[0][0]
