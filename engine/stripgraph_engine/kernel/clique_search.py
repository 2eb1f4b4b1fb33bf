"""Which vertices lie in a K_h, without listing the K_h.

One clique through a vertex settles it and all the other members. The neighbourhood of a vertex in
a claw-free graph has no three independent vertices, so a large one soon yields a clique.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph, adjacent
from stripgraph_engine.runtime.compiled import borrowing, inlined
from stripgraph_engine.runtime.deadline import Deadline


class _Search(NamedTuple):
    """A depth-first search for a clique."""

    clique: Array  # the vertex taken at each depth
    candidates: Array  # row d: common neighbours of clique[:d + 1]
    untried: Array  # how many at the front of each row are still to try


def in_clique(graph: Graph, allowed: Array, known: Array, h: int, deadline: Deadline) -> Array:
    """bool (n,): the `known` vertices, and those in a K_h of `allowed` vertices, for h >= 2."""
    covered = known.copy()
    candidates = np.empty((h, int(graph.degrees.max(initial=0))), np.int32)
    search = _Search(np.empty(h, np.int32), candidates, np.zeros(h, np.int64))
    _cover(graph.indptr, graph.indices, allowed, covered, search, deadline.flag)
    deadline.check()
    return covered


@borrowing
def _cover(
    indptr: Array, indices: Array, allowed: Array, covered: Array, search: _Search, flag: Array
) -> None:
    for v in range(len(allowed)):
        if allowed[v] and not covered[v]:
            _start(indptr, indices, allowed, search, v)
            if _complete(indptr, indices, search, flag):
                for u in search.clique:
                    covered[u] = True


@inlined
def _start(indptr: Array, indices: Array, allowed: Array, search: _Search, v: int) -> None:
    search.clique[0], search.untried[0] = v, 0
    for i in range(indptr[v], indptr[v + 1]):
        if allowed[indices[i]]:
            _add_candidate(search, 0, indices[i])


@inlined
def _complete(indptr: Array, indices: Array, search: _Search, flag: Array) -> bool:
    """Whether the first vertex extends to a whole clique before the flag is raised."""
    depth, last = 0, len(search.clique) - 1
    while 0 <= depth < last and not flag[0]:
        if depth + search.untried[depth] < last:
            depth -= 1
            continue
        search.untried[depth] -= 1
        search.clique[depth + 1] = search.candidates[depth, search.untried[depth]]
        depth += 1
        if depth < last:
            _narrow(indptr, indices, search, depth)
    return depth == last


@inlined
def _narrow(indptr: Array, indices: Array, search: _Search, depth: int) -> None:
    """Of the untried candidates above, keep the neighbours of the vertex just taken."""
    search.untried[depth] = 0
    for i in range(search.untried[depth - 1]):
        v = search.candidates[depth - 1, i]
        if adjacent(indptr, indices, search.clique[depth], v):
            _add_candidate(search, depth, v)


@inlined
def _add_candidate(search: _Search, depth: int, v: int) -> None:
    search.candidates[depth, search.untried[depth]] = v
    search.untried[depth] += 1
