"""The bridge between a caller's graph, whose vertices are any objects, and the engine's arrays."""

import itertools
from array import array
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from stripgraph.naming import weights
from stripgraph_engine.errors import InvalidInput, NotClawFree
from stripgraph_engine.graphs.decimals import Decimals
from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.graphs.graph import Graph

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class Labelled:
    """An array graph whose vertex i the caller knows as `names[i]`."""

    graph: Graph
    names: Sequence[Any]
    vertex_weights: Mapping[str, Decimals] = field(default_factory=dict)
    edge_weights: Mapping[str, Decimals] = field(default_factory=dict)  # as in `graph.edges()`
    loops_dropped: int = 0
    repeats_merged: int = 0
    notes: tuple[str, ...] = ()

    @staticmethod
    def of(
        graph: Any,
        edge_weight: str | None = None,
        vertex_weight: str | None = None,
        merge: str | None = None,
    ) -> "Labelled":
        """The simple undirected graph under a networkx graph or a py2neo Subgraph."""
        weights.check_options(edge_weight, vertex_weight, merge)
        if isinstance(graph, Labelled):
            return graph
        if hasattr(graph, "adjacency"):
            edges = graph.edges(data=True) if edge_weight else ()
            nodes = graph.nodes.values() if vertex_weight else ()
            return _from_networkx(graph)._weighed(nodes, edges, edge_weight, vertex_weight, merge)
        if hasattr(graph, "nodes") and hasattr(graph, "relationships"):
            bare = _from_py2neo(graph)
            edges = ((link.start_node, link.end_node, link) for link in graph.relationships)
            return bare._weighed(bare.names, edges, edge_weight, vertex_weight, merge)
        advice = "; read a file with read_graph first" if is_path(graph) else ""
        raise InvalidInput(f"expected a networkx graph, not {type(graph).__name__}{advice}")

    def _weighed(
        self,
        nodes: Any,
        edges: Any,
        edge_weight: str | None,
        vertex_weight: str | None,
        merge: str | None,
    ) -> "Labelled":
        on_vertices, on_edges = {}, {}
        if vertex_weight is not None:
            values = _values("vertex", vertex_weight, list(nodes))
            on_vertices[vertex_weight] = weights.exact(
                values, lambda v: f"the weight of the vertex {self.names[v]!r}"
            )
        if edge_weight is not None:
            listed = list(edges)
            pairs = np.array([self.numbers[end] for edge in listed for end in edge[:2]], np.int32)
            values = _values("edge", edge_weight, [edge[2] for edge in listed])
            on_edges[edge_weight] = weights.on_edges(
                self.graph,
                pairs.reshape(-1, 2),
                values,
                lambda i: f"the weight of the edge {listed[i][0]!r} - {listed[i][1]!r}",
                merge,
            )
        return replace(self, vertex_weights=on_vertices, edge_weights=on_edges)

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.names, itertools.count()))

    def named(self, vertices: Array | Sequence[int]) -> tuple[Any, ...]:
        return tuple(map(self.names.__getitem__, np.asarray(vertices).ravel().tolist()))

    def named_rows(self, rows: Array) -> tuple[tuple[Any, ...], ...]:
        """The rows of a two-dimensional array of vertices, by name."""
        return tuple(zip(*[iter(self.named(rows))] * rows.shape[1], strict=True))

    def induced(self, vertices: Array) -> "Labelled":
        """The subgraph on the sorted `vertices`, with its weights."""
        on_vertices = {name: found.take(vertices) for name, found in self.vertex_weights.items()}
        on_edges = {}
        if self.edge_weights:
            inside = np.flatnonzero(np.isin(self.graph.edges(), vertices).all(axis=1))
            on_edges = {name: found.take(inside) for name, found in self.edge_weights.items()}
        return Labelled(self.graph.induced(vertices), self.named(vertices), on_vertices, on_edges)

    def to_networkx(self) -> "nx.Graph":
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.names)
        graph.add_edges_from(edges := self.named_rows(self.graph.edges()))
        for name, found in self.vertex_weights.items():
            values = zip(self.names, weights.as_numbers(found), strict=True)
            nx.set_node_attributes(graph, dict(values), name)
        for name, found in self.edge_weights.items():
            values = zip(edges, weights.as_numbers(found), strict=True)
            nx.set_edge_attributes(graph, dict(values), name)
        return graph

    @contextmanager
    def naming_claws(self, advice: str = "") -> Iterator[None]:
        """Raise the engine's `NotClawFree`, which holds vertex numbers, again with names."""
        try:
            yield
        except NotClawFree as error:
            raise NotClawFree(self.named(np.array(error.claw)), error.advice or advice) from None


def _values(side: str, name: str, attributes: list[Any]) -> list[Any]:
    if attributes and not any(name in found for found in attributes):
        raise weights.unknown_weight(side, name, attributes[0])
    return [found.get(name) for found in attributes]


def is_path(value: object) -> bool:
    return isinstance(value, str) or hasattr(value, "__fspath__")


def _from_networkx(graph: Any) -> Labelled:
    """No Python code runs for each edge: this can take as long as the solve that follows."""
    names = list(graph)
    n = len(names)
    adjacency = dict(graph.adjacency())
    in_order = list(adjacency) == names  # not so in some views
    rows = list(adjacency.values() if in_order else map(adjacency.__getitem__, names))
    degrees = np.fromiter(map(len, rows), np.int64, n)
    heads = _positions(names, list(itertools.chain.from_iterable(rows)))
    tails = np.repeat(np.arange(n, dtype=np.int32), degrees)
    if graph.is_directed() or (tails == heads).any():
        return Labelled(Graph.from_edges(n, np.column_stack([tails, heads])), names)
    bases = tails.astype(np.int32 if n * n < 2**31 else np.int64, copy=False) * n
    keys = bases + heads
    keys.sort()
    keys -= bases
    return Labelled(Graph(offsets(degrees), keys.astype(np.int32, copy=False)), names)


def _positions(names: list[Any], vertices: list[Any]) -> Array:
    """Where each of `vertices` stands in `names`. Small integers need no dictionary."""
    with suppress(TypeError, OverflowError):
        labels = _unsigned(names)
        size = int(labels.max(initial=0)) + 1
        if size <= 8 * len(names) and set(map(type, names)) == {int}:
            table = np.empty(size, np.int32)
            table[labels] = np.arange(len(names))
            return table.take(_unsigned(vertices))
    numbers = dict(zip(names, itertools.count()))
    return _unsigned(list(map(numbers.__getitem__, vertices))).view(np.int32)


def _unsigned(values: list[Any]) -> Array:
    """`array` reads a list of integers several times faster than numpy does."""
    return np.frombuffer(array("I", values), np.uint32)


def _from_py2neo(subgraph: Any) -> Labelled:
    """The vertices are py2neo's own Node objects, in the order of their ids if they are bound."""
    nodes = sorted(dict.fromkeys(subgraph.nodes), key=lambda node: node.identity or 0)
    numbers = dict(zip(nodes, itertools.count()))
    edges = [(numbers[link.start_node], numbers[link.end_node]) for link in subgraph.relationships]
    return Labelled(Graph.from_edges(len(nodes), edges), nodes)
