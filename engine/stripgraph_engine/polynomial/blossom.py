"""Maximum matching in a general graph: Edmonds' blossom algorithm, with Gabow's labels.

Each phase grows alternating trees from all free vertices at once, and augments wherever two trees
meet. A phase takes near-linear time. There are at most n/2 of them, and few in practice.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.deadline import Deadline

UNSEEN, EVEN, ODD = range(3)
# The columns of `forest`. PARENT is the even vertex from which a vertex was reached as odd. If a
# blossom then made it even, NEAR and FAR are the ends of the edge that closed the blossom.
LABEL, ROOT, BASE, PARENT, NEAR, FAR, STAMP = range(7)


def bounded_matching(graph: Graph, deadline: Deadline) -> tuple[Array, int]:
    """A matching and a Tutte–Berge bound. They are equal unless the deadline came first.

    >>> paw = Graph.from_edges(4, [(0, 1), (1, 2), (0, 2), (2, 3)])
    >>> bounded_matching(paw, Deadline())[0].tolist()
    [[0, 1], [2, 3]]
    """
    mate = np.full(graph.n, -1, np.int32)
    _match_greedily(graph.indptr, graph.indices, np.argsort(graph.degrees, kind="stable"), mate)
    forest = np.empty((graph.n, 7), np.int32)
    queue, stack = np.empty(graph.n, np.int32), np.empty((graph.n + 2, 2), np.int32)
    while _phase(graph.indptr, graph.indices, mate, forest, queue, stack):
        if deadline.expired():
            break
    tails = np.flatnonzero(mate > np.arange(graph.n)).astype(np.int32)
    return np.column_stack([tails, mate[tails]]), _tutte_berge(graph, forest[:, LABEL] == ODD)


def _tutte_berge(graph: Graph, barrier: Array) -> int:
    """Each matched edge meets the barrier or lies in a component of the rest."""
    rest = graph.induced(np.flatnonzero(~barrier))
    return int(barrier.sum() + (rest.components.sizes // 2).sum())


@compiled
def _match_greedily(indptr: Array, indices: Array, order: Array, mate: Array) -> None:
    for v in order:
        best, least = -1, len(mate)
        for i in range(indptr[v], indptr[v + 1] if mate[v] < 0 else indptr[v]):
            w = indices[i]
            if mate[w] < 0 and indptr[w + 1] - indptr[w] < least:
                best, least = w, indptr[w + 1] - indptr[w]
        if best >= 0:
            mate[v], mate[best] = best, v


@compiled
def _phase(
    indptr: Array, indices: Array, mate: Array, forest: Array, queue: Array, stack: Array
) -> int:
    """Grow the forest and return the number of augmentations. A tree augments at most once."""
    head, tail, augmented, stamp = 0, 0, 0, 0
    for v in range(len(mate)):
        forest[v, LABEL], forest[v, ROOT], forest[v, BASE] = UNSEEN, v, v
        forest[v, NEAR], forest[v, STAMP] = -1, 0
        if mate[v] < 0:
            forest[v, LABEL], queue[tail] = EVEN, v
            tail += 1
    while head < tail:
        u = queue[head]
        head += 1
        root = forest[u, ROOT]
        for i in range(indptr[u], indptr[u + 1]):
            if mate[root] >= 0:
                break
            w = indices[i]
            if forest[w, LABEL] == UNSEEN:
                forest[w, LABEL], forest[w, ROOT], forest[w, PARENT] = ODD, root, u
                forest[mate[w], LABEL], forest[mate[w], ROOT], queue[tail] = EVEN, root, mate[w]
                tail += 1
            elif forest[w, LABEL] == ODD or mate[forest[w, ROOT]] >= 0:
                continue
            elif forest[w, ROOT] != root:
                _augment(mate, forest, stack, u, w)
                augmented += 1
            elif _base(forest, u) != _base(forest, w):
                stamp += 1
                tail = _shrink(mate, forest, queue, tail, stamp, u, w)
    return augmented


@compiled
def _base(forest: Array, v: int) -> int:
    """The base of the outermost blossom around v, by union-find."""
    while forest[v, BASE] != v:
        forest[v, BASE] = forest[forest[v, BASE], BASE]
        v = forest[v, BASE]
    return v


@compiled
def _shrink(mate: Array, forest: Array, queue: Array, tail: int, stamp: int, u: int, w: int) -> int:
    """Shrink the blossom that the edge uw closes, and queue its odd vertices as even."""
    top, other = _base(forest, u), _base(forest, w)
    while top < 0 or forest[top, STAMP] != stamp:
        if top >= 0:
            forest[top, STAMP] = stamp
            top = _base(forest, forest[mate[top], PARENT]) if mate[top] >= 0 else mate[top]
        top, other = other, top
    for end in (u, w):
        v = _base(forest, end)
        while v != top:
            odd = mate[v]
            forest[odd, LABEL], forest[odd, NEAR], forest[odd, FAR] = EVEN, u, w
            forest[v, BASE], forest[odd, BASE], queue[tail] = top, top, odd
            tail += 1
            v = _base(forest, forest[odd, PARENT])
    return tail


@compiled
def _augment(mate: Array, forest: Array, stack: Array, u: int, w: int) -> None:
    """Match u with w, and flip the alternating paths from both to their roots."""
    stack[0, 0], stack[0, 1], stack[1, 0], stack[1, 1] = u, w, w, u
    depth = 2
    while depth:
        depth -= 1
        v, old = stack[depth, 0], mate[stack[depth, 0]]
        mate[v] = stack[depth, 1]
        if old < 0 or mate[old] != v:
            continue
        if forest[v, NEAR] < 0:
            mate[old] = forest[old, PARENT]
            stack[depth, 0], stack[depth, 1] = mate[old], old
            depth += 1
        else:
            stack[depth, 0], stack[depth, 1] = forest[v, NEAR], forest[v, FAR]
            stack[depth + 1, 0], stack[depth + 1, 1] = forest[v, FAR], forest[v, NEAR]
            depth += 2
