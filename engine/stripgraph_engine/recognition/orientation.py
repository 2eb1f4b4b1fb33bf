"""Round orders of all the components of a graph, from an orientation of its edges.

If a points to b, then a neighbour of a that misses b must point to a, and b must point to each
neighbour that misses a. Choosing the free edges in lexicographic order gives a round orientation
whenever there is one (Hell and Huang, 1995). The order is then read off and checked.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.bit_sets import (
    BitSets,
    Span,
    bit,
    cell_of,
    interval,
    least,
    neighbourhood,
    strangers,
    without_least,
)
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.numbering import Numbered
from stripgraph_engine.runtime.compiled import borrowing, inlined

NONE = CONTRADICTION = -1


class _Orientation(NamedTuple):
    undirected: Array  # for each cell of a neighbourhood, the edges still to be directed
    outward: Array  # and those that point away from its vertex
    tails: Array  # with `heads`, a stack of the edges whose consequences are still to be drawn
    heads: Array


class _Vertices(NamedTuple):
    """What the orientation says about each vertex."""

    degree: Array
    out_degree: Array
    successor: Array  # the out-neighbour that points to all the others, or NONE
    position: Array  # in the order of its component, or NONE


def narrow_components(graph: Numbered) -> Array:
    """Whether each component is narrow enough to be a fuzzy circular-arc graph.

    There, four cliques cover each breadth-first level, so its mean degree is about a quarter of
    its size or more. This refuses wide graphs before any costly step.
    """
    opens = np.ones(graph.n, bool)
    opens[1:] = (graph.depth[1:] != graph.depth[:-1]) | (graph.depth[1:] == 0)
    levels = np.append(np.flatnonzero(opens), graph.n)
    wide = np.diff(levels) ** 2 > 4 * np.diff(graph.near.starts[levels])
    narrow = np.ones(len(graph.bounds) - 1, bool)
    narrow[graph.component[levels[:-1][wide]]] = False
    return narrow


def oriented_orders(bits: BitSets, degrees: Array, bounds: Array) -> tuple[Array, Array, Array]:
    """The vertex at each position, its number of later neighbours, and which components succeed.

    Each component keeps its range of positions. One with a straight order gets it, unless it is
    co-bipartite and has other orders too.
    """
    n = len(degrees)
    undirected = bits.word[: bits.starts[-1]].copy()
    tails, heads = np.empty((2, degrees.sum() // 2 + 1), np.int32)
    edges = _Orientation(undirected, np.zeros(len(undirected), np.int64), tails, heads)
    vertices = _Vertices(degrees, np.zeros(n, np.int64), *np.full((2, n), NONE, np.int64))
    order, is_round = np.arange(n), np.zeros(len(bounds) - 1, bool)
    _order_components(bits, bounds, edges, vertices, order, is_round)
    return order, vertices.out_degree[order], is_round


@borrowing
def _order_components(
    bits: BitSets,
    bounds: Array,
    edges: _Orientation,
    vertices: _Vertices,
    order: Array,
    is_round: Array,
) -> None:
    for component in range(len(is_round)):
        low, high = bounds[component], bounds[component + 1]
        if not _orient(bits, edges, low, high):
            continue
        for v in range(low, high):
            _find_successor(bits, edges, vertices, v)
        if _follow_successors(vertices, low, high) == high - low:
            is_round[component] = True
            for v in range(low, high):
                order[low + vertices.position[v]] = v
                is_round[component] &= _is_round_at(bits, edges, vertices, v, high - low)


@inlined
def _orient(bits: BitSets, edges: _Orientation, low: int, high: int) -> bool:
    """Direct the edges of the component low..high-1, unless that meets a contradiction."""
    for v in range(low, high):
        edges.undirected[cell_of(bits, neighbourhood(bits, v), v)] ^= bit(v)
    for v in range(low, high):
        for i in range(bits.starts[v], bits.starts[v + 1]):
            while edges.undirected[i]:
                if not _choose(bits, edges, v, least(bits.block[i], edges.undirected[i])):
                    return False
    return True


@inlined
def _choose(bits: BitSets, edges: _Orientation, tail: int, head: int) -> bool:
    """Direct a free edge and all that it forces. False at a contradiction."""
    free = bits.starts[-1]
    stacked = _direct(bits, edges, 0, tail, interval(bits, head, head + 1, free), True)
    while stacked > 0:
        a, b = edges.tails[stacked - 1], edges.heads[stacked - 1]
        before = strangers(bits, neighbourhood(bits, a), b, free)
        stacked = _direct(bits, edges, stacked - 1, a, before, False)
        if stacked != CONTRADICTION:
            after = strangers(bits, neighbourhood(bits, b), a, free)
            stacked = _direct(bits, edges, stacked, b, after, True)
    return stacked != CONTRADICTION


@borrowing
def _direct(
    bits: BitSets, edges: _Orientation, stacked: int, v: int, others: Span, outward: bool
) -> int:
    """Direct the edges from v to `others`, or the reverse, and stack those that are new.

    Return the size of the stack, or CONTRADICTION if one points the other way already.
    """
    cell = bits.starts[v]
    for i in range(others.start, others.end):
        while bits.block[cell] < bits.block[i]:
            cell += 1
        word = bits.word[i] & edges.undirected[cell]
        directed = bits.word[i] ^ word
        if directed & edges.outward[cell] != (directed if outward else 0):
            return CONTRADICTION
        edges.undirected[cell] ^= word
        while word:
            w = least(bits.block[i], word)
            mirror = cell_of(bits, neighbourhood(bits, w), v)
            edges.undirected[mirror] ^= bit(v)
            tail, head, at_tail = (v, w, cell) if outward else (w, v, mirror)
            edges.outward[at_tail] |= bit(head)
            edges.tails[stacked], edges.heads[stacked] = tail, head
            stacked += 1
            word = without_least(word)
    return stacked


@inlined
def _points_to(bits: BitSets, edges: _Orientation, tail: int, head: int) -> bool:
    return edges.outward[cell_of(bits, neighbourhood(bits, tail), head)] & bit(head) != 0


@inlined
def _find_successor(bits: BitSets, edges: _Orientation, vertices: _Vertices, v: int) -> None:
    for i in range(bits.starts[v], bits.starts[v + 1]):
        word = edges.outward[i]
        while word:
            w, best = least(bits.block[i], word), vertices.successor[v]
            if best == NONE or _points_to(bits, edges, w, best):
                vertices.successor[v] = w
            vertices.out_degree[v] += 1
            word = without_least(word)


@inlined
def _follow_successors(vertices: _Vertices, low: int, high: int) -> int:
    """Give positions to the component low..high-1, from a source if it has one; count them."""
    v, placed = low, 0
    for u in range(low, high):
        if vertices.out_degree[u] == vertices.degree[u]:
            v = u
    while v != NONE and vertices.position[v] == NONE:
        vertices.position[v] = placed
        placed += 1
        v = vertices.successor[v]
    return placed


@inlined
def _is_round_at(
    bits: BitSets, edges: _Orientation, vertices: _Vertices, v: int, size: int
) -> bool:
    """Whether v points to the vertices just after it, and its successor reaches as far."""
    out = vertices.out_degree[v]
    if out and vertices.out_degree[vertices.successor[v]] < out - 1:
        return False
    for i in range(bits.starts[v], bits.starts[v + 1]):
        word = edges.outward[i]
        while word:
            step = vertices.position[least(bits.block[i], word)] - vertices.position[v]
            if step + size * (step < 0) > out:
                return False
            word = without_least(word)
    return True
