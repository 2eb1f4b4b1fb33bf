"""Maximum matching in a general graph, by Edmonds' blossom algorithm, with a proof of its bound."""

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.polynomial.edmonds.cardinality import largest_matching
from stripgraph_engine.polynomial.edmonds.duals import Duals
from stripgraph_engine.polynomial.edmonds.primal_dual import heaviest_matching
from stripgraph_engine.runtime.deadline import Deadline


def maximum_matching(
    graph: Graph, weights: Array | None, deadline: Deadline, shares: Array | None = None
) -> tuple[Array, Duals]:
    """The edges of a matching, and duals whose bound is its weight unless the deadline came first.

    `weights` is int64, with one for each row of `graph.edges()`. None means 1 for each. If they
    include weights of their ends, giving those as `shares` makes the search several times faster.

    >>> import numpy as np
    >>> path = Graph.from_edges(4, [(0, 1), (1, 2), (2, 3)])
    >>> maximum_matching(path, None, Deadline())[0].tolist()
    [[0, 1], [2, 3]]
    >>> edges, duals = maximum_matching(path, np.array([1, 3, 1]), Deadline())
    >>> edges.tolist(), duals.bound
    ([[1, 2]], 3)
    """
    if weights is None:
        return largest_matching(graph, deadline)
    heaviest = int(weights.max(initial=0))
    if (weights[weights > 0] < heaviest).any():
        return heaviest_matching(graph, weights, shares, deadline)
    edges, duals = largest_matching(Graph.from_edges(graph.n, graph.edges()[weights > 0]), deadline)
    return edges, duals.times(heaviest)
