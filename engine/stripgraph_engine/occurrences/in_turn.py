"""Given sets of vertices, taken greedily in their order."""

import numpy as np

from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.runtime.compiled import borrowing


def taken_in_turn(graph: Graph, sets: Family, induced: bool, blocked: Array) -> Array:
    """Take each set that fits, add what it rules out to `blocked`, and say which they were."""
    taken = np.zeros(len(sets), bool)
    indptr = graph.indptr if induced else np.zeros_like(graph.indptr)
    _take(indptr, graph.indices, sets.starts, sets.items, blocked, taken)
    return taken


@borrowing
def _take(
    indptr: Array, indices: Array, starts: Array, items: Array, blocked: Array, taken: Array
) -> None:
    for row in range(len(taken)):
        members = items[starts[row] : starts[row + 1]]
        taken[row] = True
        for v in members:
            taken[row] = taken[row] and not blocked[v]
        if taken[row]:
            for v in members:
                blocked[v] = True
                for u in indices[indptr[v] : indptr[v + 1]]:
                    blocked[u] = True
