"""What listed occurrences are worth, at the speed of the listing."""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.graphs.weights import Weights
from stripgraph_engine.occurrences.search import first_from
from stripgraph_engine.runtime.compiled import borrowing

_SAMPLE = 64  # rows that show which columns change least
_LOOKUP = 12  # weights that can be copied in the time of one binary search


class _Edges(NamedTuple):
    indptr: Array
    indices: Array
    weights: Array  # along `indices`
    weight_to: Array  # by vertex: the weight of its edge to the vertex in hand


class Valuation:
    """`Weights.values` for many rows, and for the int64 weights that a method is given.

    >>> path = Pattern.parse("P3")
    >>> Valuation(path.graph, Weights(edge=np.array([5, 2]))).of(path, np.int32([[2, 1, 0]]))
    array([7])
    """

    def __init__(self, graph: Graph, weights: Weights) -> None:
        self._on_vertices, self._edges = weights.vertex, None
        if weights.edge is not None:
            along, by_vertex = np.empty(2 * graph.m, np.int64), np.empty(graph.n, np.int64)
            self._edges = _Edges(graph.indptr, graph.indices, along, by_vertex)
            _spread(self._edges, np.ascontiguousarray(weights.edge), graph.indptr.copy())

    def of(self, pattern: Pattern, rows: Array) -> Array:
        values, rows = np.zeros(len(rows), np.int64), np.ascontiguousarray(rows, np.int32)
        if self._on_vertices is not None:
            for column in rows.T:
                values += self._on_vertices[column]
        if self._edges is not None:
            changes = np.count_nonzero(np.diff(rows[:_SAMPLE], axis=0), axis=0).tolist()
            for edge in pattern.graph.edges().tolist():
                steady, other = sorted(edge, key=changes.__getitem__)
                _add_edge(self._edges, rows, steady, other, values)
        return values


@borrowing
def _spread(edges: _Edges, weights: Array, next_free: Array) -> None:
    """Give the weight of each edge to both of its ends. Rows are sorted, and fill from the left."""
    number = 0
    for u in range(len(edges.weight_to)):
        for i in range(next_free[u], edges.indptr[u + 1]):
            v = edges.indices[i]
            edges.weights[i] = edges.weights[next_free[v]] = weights[number]
            next_free[v] += 1
            number += 1


@borrowing
def _add_edge(edges: _Edges, rows: Array, steady: int, other: int, values: Array) -> None:
    """Add the edge between two columns. A listing has long runs of one vertex in `steady`."""
    first = 0
    while first < len(rows):
        u, end = rows[first, steady], first + 1
        while end < len(rows) and rows[end, steady] == u:
            end += 1
        low, high = edges.indptr[u], edges.indptr[u + 1]
        if high - low <= _LOOKUP * (end - first + 1):
            for i in range(low, high):
                edges.weight_to[edges.indices[i]] = edges.weights[i]
            for row in range(first, end):
                values[row] += edges.weight_to[rows[row, other]]
        else:
            for row in range(first, end):
                values[row] += edges.weights[first_from(edges.indices, low, high, rows[row, other])]
        first = end
