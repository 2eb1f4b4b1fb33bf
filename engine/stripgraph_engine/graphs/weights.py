"""Weights on vertices and edges, and what they make an occurrence worth."""

from dataclasses import dataclass

import numpy as np

from stripgraph_engine.graphs.decimals import Decimals, widened
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern


@dataclass(frozen=True, eq=False)
class Weights:
    """Whole numbers of 10**-places: one for each vertex, one for each row of `graph.edges()`.

    An occurrence is worth the weights of its vertices plus those of the pattern's edges in it.
    A side that is None counts as zero. What a method is given is int64, and no solution's value
    overflows: `definitions.rounding` sees to that.

    >>> path = Pattern.parse("P3")
    >>> weights = Weights.of(Decimals.of([1, 1, 1]), Decimals.of([0.5, 2]))
    >>> weights.values(path.graph, path, np.array([[2, 1, 0]])).tolist(), weights.places
    ([55], 1)
    """

    vertex: Array | None = None
    edge: Array | None = None
    places: int = 0

    @staticmethod
    def of(vertex: Decimals | None, edge: Decimals | None) -> "Weights":
        places = max((side.places for side in (vertex, edge) if side is not None), default=0)
        return Weights(
            None if vertex is None else vertex.in_places(places),
            None if edge is None else edge.in_places(places),
            places,
        )

    def values(self, graph: Graph, pattern: Pattern, occurrences: Array) -> Array:
        """The exact value of each row of `occurrences`, which follow the pattern's order."""
        terms = pattern.size + pattern.graph.m
        total: Array = np.zeros(len(occurrences), np.int64)
        if self.vertex is not None:
            total = total + widened(self.vertex, terms)[occurrences].sum(axis=1)
        if self.edge is not None and len(occurrences):
            edge, ends = widened(self.edge, terms), occurrences.T
            for a, b in pattern.graph.edges().tolist():
                total = total + edge[graph.edge_numbers(ends[a], ends[b])]
        return total

    def on_vertices(self, graph: Graph) -> Array:
        """The weight of each vertex."""
        return np.zeros(graph.n, np.int64) if self.vertex is None else self.vertex

    def on_neighbours(self, graph: Graph) -> Array:
        """The weight of the edge to each neighbour, in the order of `graph.indices`."""
        if self.edge is None:
            return np.zeros(len(graph.indices), np.int64)
        return self.edge[graph.edge_numbers(graph.rows.owners, graph.indices)]

    def induced(self, graph: Graph, vertices: Array) -> "Weights":
        """The weights of `graph.induced(vertices)`."""
        inside = np.zeros(graph.n, bool)
        inside[vertices] = True
        return Weights(
            None if self.vertex is None else self.vertex[vertices],
            None if self.edge is None else self.edge[inside[graph.edges()].all(axis=1)],
            self.places,
        )
