"""A bound that needs no search."""

import numpy as np

from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.graphs.weights import Weights


def counting_bound(graph: Graph, pattern: Pattern, weights: Weights | None = None) -> int:
    """The most that vertex-disjoint copies can be worth, from the number of vertices alone.

    With weights, a vertex brings its own, and half of its heaviest edge for each edge it can have.
    """
    copies = graph.n // pattern.size
    if weights is None:
        return copies
    heaviest = np.zeros(graph.n, np.int64)
    np.maximum.at(heaviest, graph.rows.owners, weights.on_neighbours(graph))
    doubled = 2 * weights.on_vertices(graph) + int(pattern.graph.degrees.max()) * heaviest
    return int(np.maximum(np.sort(doubled)[::-1][: copies * pattern.size], 0).sum()) // 2
