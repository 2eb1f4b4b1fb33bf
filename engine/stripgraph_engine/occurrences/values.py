"""What listed occurrences are worth, at the speed of the listing."""

import numpy as np

from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.graphs.weights import Weights
from stripgraph_engine.occurrences.search import first_from
from stripgraph_engine.runtime.compiled import borrowing


class Valuation:
    """`Weights.values` for many rows, and for the int64 weights that a method is given.

    >>> path = Pattern.parse("P3")
    >>> Valuation(path.graph, Weights(edge=np.array([5, 2]))).of(path, np.int32([[2, 1, 0]]))
    array([7])
    """

    def __init__(self, graph: Graph, weights: Weights) -> None:
        self._graph, self._weights = graph, weights
        if weights.edge is not None:
            # The edges from v to larger vertices are the last of its row, and of the edges up to v.
            row_ends = graph.indptr[1:]
            self._shifts = offsets(graph.rows.owners < graph.indices)[row_ends] - row_ends

    def of(self, pattern: Pattern, rows: Array) -> Array:
        graph, weights, values = self._graph, self._weights, np.zeros(len(rows), np.int64)
        if weights.vertex is not None:
            for column in rows.T:
                values += weights.vertex[column]
        if weights.edge is not None:
            adjacency, edges = (graph.indptr, graph.indices), pattern.graph.edges()
            _add_edges(adjacency, self._shifts, weights.edge, edges, rows, values)
        return values


@borrowing
def _add_edges(
    adjacency: tuple[Array, Array],
    shifts: Array,
    weights: Array,
    pattern_edges: Array,
    rows: Array,
    values: Array,
) -> None:
    indptr, indices = adjacency
    for row in range(len(rows)):
        for edge in range(len(pattern_edges)):
            u, v = rows[row, pattern_edges[edge, 0]], rows[row, pattern_edges[edge, 1]]
            low, high = min(u, v), max(u, v)
            place = first_from(indices, indptr[low], indptr[low + 1], high)
            values[row] += weights[place + shifts[low]]
