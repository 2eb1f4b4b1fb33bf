"""Which vertices lie in a K_h, without listing the K_h.

One clique through a vertex settles it and all the other members. The neighbourhood of a vertex in
a claw-free graph has no three independent vertices, so a large one soon yields a clique.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph, adjacent
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.deadline import Deadline


def in_clique(graph: Graph, allowed: Array, known: Array, h: int, deadline: Deadline) -> Array:
    """bool (n,): the `known` vertices, and those in a K_h of `allowed` vertices, for h >= 2."""
    covered = known.copy()
    candidates = np.empty((h, int(graph.degrees.max(initial=0))), np.int32)
    _cover(graph.indptr, graph.indices, allowed, covered, candidates, deadline.flag)
    deadline.check()
    return covered


@compiled
def _cover(
    indptr: Array, indices: Array, allowed: Array, covered: Array, candidates: Array, flag: Array
) -> None:
    """Depth-first search; row d of `candidates` holds the common neighbours of clique[:d + 1]."""
    h = len(candidates)
    clique = np.empty(h, np.int32)
    left = np.zeros(h, np.int64)
    for v in range(len(allowed)):
        if covered[v] or not allowed[v]:
            continue
        clique[0] = v
        left[0] = 0
        for i in range(indptr[v], indptr[v + 1]):
            if allowed[indices[i]]:
                candidates[0, left[0]] = indices[i]
                left[0] += 1
        depth = 0
        while 0 <= depth < h - 1 and not flag[0]:
            if depth + 1 + left[depth] < h:
                depth -= 1
                continue
            left[depth] -= 1
            u = candidates[depth, left[depth]]
            depth += 1
            clique[depth] = u
            left[depth] = 0
            for i in range(left[depth - 1] if depth < h - 1 else 0):
                if adjacent(indptr, indices, u, candidates[depth - 1, i]):
                    candidates[depth, left[depth]] = candidates[depth - 1, i]
                    left[depth] += 1
        if depth == h - 1:
            for u in clique:
                covered[u] = True
