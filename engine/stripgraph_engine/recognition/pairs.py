"""The fuzzy pairs of a graph: homogeneous pairs of cliques that hold an induced 4-cycle.

Cliques A and B are a *homogeneous pair* if every other vertex sees all of A or none, and all of B
or none. Two adjacent vertices with incomparable neighbourhoods lie on one side of at most one
least such pair. Least pairs that overlap are merged. A co-bipartite component is a single pair.
"""

import numpy as np

from stripgraph_engine.graphs.bit_sets import BLOCK, WORD, difference, interval, least, members
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.numbering import Numbered
from stripgraph_engine.recognition.complement import (
    COLOUR,
    VERTEX,
    colour_complement,
    colouring_space,
)
from stripgraph_engine.runtime.compiled import compiled


def fuzzy_pairs(graph: Numbered, hopeful: Array) -> tuple[Array, Array]:
    """For each vertex, the leader of its clique, and the leader of the paired clique or -1.

    Only `hopeful` components are searched. One whose pairs clash stops being hopeful.
    """
    n, bits = graph.n, graph.bits
    leader, mate = np.arange(n), np.full(n, -1, np.int64)
    searched = hopeful.copy()
    _split_co_bipartite(
        bits.starts, bits.cells, graph.bounds, searched, leader, mate, *colouring_space(n)
    )
    vertices = np.flatnonzero(searched[graph.component])
    side, failed = np.full((2, n), -1, np.int64)
    queue, around, listed = np.empty((3, n), np.int64)
    _merge_pairs(
        bits.starts, bits.cells, vertices, leader, mate, side, failed, queue, around, listed
    )
    while not np.array_equal(higher := leader[leader], leader):
        leader = higher
    mate = np.where(mate < 0, -1, leader[mate])
    paired = vertices[mate[vertices] >= 0]
    clashes = (mate[paired] == leader[paired]) | (mate[paired] != mate[leader[paired]])
    _mark_mixed(bits.starts, bits.cells, paired, leader, mate, clashes, listed)
    hopeful[graph.component[paired[clashes]]] = False
    return leader.astype(np.int32), mate.astype(np.int32)


@compiled
def _split_co_bipartite(
    starts: Array,
    cells: Array,
    bounds: Array,
    searched: Array,
    leader: Array,
    mate: Array,
    colours: Array,
    tree: Array,
) -> None:
    free = starts[-1]
    for c in range(len(searched)):
        end = interval(cells, bounds[c], bounds[c + 1], free)
        if searched[c] and colour_complement(starts, cells, free, end, end, colours, tree) >= 0:
            searched[c] = False
            first, second = bounds[c], -1
            for i in range(bounds[c + 1] - first):
                if tree[i, COLOUR] & 1:
                    second = tree[i, VERTEX]
            for i in range(bounds[c + 1] - first):
                v, odd = tree[i, VERTEX], tree[i, COLOUR] & 1
                leader[v] = second if odd else first
                mate[v] = first if odd else second


@compiled
def _find(leader: Array, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@compiled
def _unlike(starts: Array, cells: Array, u: int, v: int, listed: Array) -> int:
    """List the vertices in just one of N[u] and N[v]; return their number."""
    free = starts[-1]
    end = difference(cells, starts[u], starts[u + 1], starts[v], starts[v + 1], free)
    end = difference(cells, starts[v], starts[v + 1], starts[u], starts[u + 1], end)
    return members(cells, free, end, listed)


@compiled
def _merge_pairs(
    starts: Array,
    cells: Array,
    vertices: Array,
    leader: Array,
    mate: Array,
    side: Array,
    failed: Array,
    queue: Array,
    around: Array,
    listed: Array,
) -> None:
    """Grow the least pair from each edge uv. `failed[v]` is u once that edge has none."""
    free = starts[-1]
    for s in range(len(vertices)):
        u = vertices[s]
        for e in range(members(cells, starts[u], starts[u + 1], around)):
            v = around[e]
            if v <= u or _find(leader, u) == _find(leader, v):
                continue
            middle = difference(cells, starts[u], starts[u + 1], starts[v], starts[v + 1], free)
            end = difference(cells, starts[v], starts[v + 1], starts[u], starts[u + 1], middle)
            if middle == free or end == middle:
                continue
            b = least(cells[middle, BLOCK], cells[middle, WORD])
            if difference(cells, free, middle, starts[b], starts[b + 1], end) > end:
                continue  # what u alone sees, and b, are not one clique
            queue[0], queue[1], queue[2] = u, b, v
            side[u], side[b], side[v] = 0, 1, 0
            head, tail = 2, 3
            while head < tail and failed[v] != u:
                own = side[queue[head]]
                for i in range(_unlike(starts, cells, queue[own], queue[head], listed)):
                    w = listed[i]
                    if side[w] == own or (own == 1 and failed[w] == u):
                        failed[v] = u
                    elif side[w] < 0:
                        side[w], queue[tail] = 1 - own, w
                        tail += 1
                head += 1
            for i in range(tail):
                w = queue[i]
                if failed[v] != u:
                    leader[_find(leader, w)] = _find(leader, queue[side[w]])
                    mate[w] = queue[1 - side[w]]
                side[w] = -1


@compiled
def _mark_mixed(
    starts: Array,
    cells: Array,
    paired: Array,
    leader: Array,
    mate: Array,
    clashes: Array,
    listed: Array,
) -> None:
    """Mark each paired vertex that differs from its leader outside the paired clique."""
    for s in range(len(paired)):
        v = paired[s]
        for i in range(_unlike(starts, cells, v, leader[v], listed)):
            if leader[listed[i]] != mate[v]:
                clashes[s] = True
