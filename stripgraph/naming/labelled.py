"""The bridge between a caller's graph, whose vertices are any objects, and the engine's arrays."""

import itertools
from array import array
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from stripgraph_engine.errors import InvalidInput, NotClawFree
from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.graphs.graph import Graph

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class Labelled:
    """An array graph whose vertex i the caller knows as `names[i]`."""

    graph: Graph
    names: Sequence[Any]

    @staticmethod
    def of(graph: object) -> "Labelled":
        """The simple undirected graph under a networkx graph or a py2neo Subgraph."""
        if isinstance(graph, Labelled):
            return graph
        if hasattr(graph, "adjacency"):
            return _from_networkx(graph)
        if hasattr(graph, "nodes") and hasattr(graph, "relationships"):
            return _from_py2neo(graph)
        advice = "; read a file with read_graph first" if is_path(graph) else ""
        raise InvalidInput(f"expected a networkx graph, not {type(graph).__name__}{advice}")

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.names, itertools.count()))

    def named(self, vertices: Array | Sequence[int]) -> tuple[Any, ...]:
        return tuple(map(self.names.__getitem__, np.asarray(vertices).ravel().tolist()))

    def named_rows(self, rows: Array) -> tuple[tuple[Any, ...], ...]:
        """The rows of a two-dimensional array of vertices, by name."""
        return tuple(zip(*[iter(self.named(rows))] * rows.shape[1], strict=True))

    def induced(self, vertices: Array) -> "Labelled":
        return Labelled(self.graph.induced(vertices), self.named(vertices))

    def to_networkx(self) -> "nx.Graph":
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.names)
        graph.add_edges_from(self.named_rows(self.graph.edges()))
        return graph

    @contextmanager
    def naming_claws(self, advice: str = "") -> Iterator[None]:
        """Raise the engine's `NotClawFree`, which holds vertex numbers, again with names."""
        try:
            yield
        except NotClawFree as error:
            raise NotClawFree(self.named(np.array(error.claw)), error.advice or advice) from None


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
