"""The fuzzy pairs of a graph: homogeneous pairs of cliques that hold an induced 4-cycle.

Cliques A and B are a *homogeneous pair* if every other vertex sees all of A or none, and all of B
or none. Two adjacent vertices with incomparable neighbourhoods lie on one side of at most one
least such pair. Least pairs that overlap are merged. A co-bipartite component is a single pair.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.bit_sets import (
    BitSets,
    Span,
    first,
    interval,
    is_empty,
    list_members,
    neighbourhood,
    strangers,
)
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.numbering import Numbered
from stripgraph_engine.recognition.complement import ODD_CYCLE, Colouring, colour_complement
from stripgraph_engine.runtime.compiled import borrowing, inlined

NONE = -1
A, B = 0, 1  # the sides of a pair


class Pairs(NamedTuple):
    """While pairs are being merged, `leader` is a union-find forest and a `mate` any member."""

    leader: Array  # of each vertex's clique
    mate: Array  # the leader of the clique paired with that one, or NONE


class _Growth(NamedTuple):
    """The least pair that has an edge uv on side A, as far as it is known."""

    members: Array  # in the order found; `members[A]` and `members[B]` stand for their sides
    side: Array  # of each vertex, or NONE
    failed: Array  # `failed[v]` is u once the edge uv is known to lie in no pair
    neighbours: Array  # of u
    splitters: Array  # the vertices that see just one of two members


def fuzzy_pairs(graph: Numbered, searched: Array) -> tuple[Pairs, Array]:
    """The pairs of the `searched` components, and in which of those they are all homogeneous."""
    n, are_homogeneous = graph.n, searched.copy()
    pairs = Pairs(np.arange(n), np.full(n, NONE, np.int64))
    members, neighbours, splitters = np.empty((3, n), np.int64)
    side, failed = np.full((2, n), NONE, np.int64)
    growth = _Growth(members, side, failed, neighbours, splitters)
    _find_pairs(graph.bits, graph.bounds, pairs, growth, Colouring.for_graph(n), are_homogeneous)
    return Pairs(pairs.leader.astype(np.int32), pairs.mate.astype(np.int32)), are_homogeneous


@borrowing
def _find_pairs(
    bits: BitSets,
    bounds: Array,
    pairs: Pairs,
    growth: _Growth,
    forest: Colouring,
    are_homogeneous: Array,
) -> None:
    """Components already marked as not homogeneous are passed over."""
    for component in range(len(are_homogeneous)):
        low, high = bounds[component], bounds[component + 1]
        if are_homogeneous[component] and not _pair_co_bipartite(bits, low, high, pairs, forest):
            for u in range(low, high):
                _merge_pairs_at(bits, u, pairs, growth)
            _point_to_leaders(pairs, low, high)
            for v in range(low, high):
                if pairs.mate[v] != NONE and not _is_like_leader(bits, v, pairs, growth):
                    are_homogeneous[component] = False


@inlined
def _pair_co_bipartite(bits: BitSets, low: int, high: int, pairs: Pairs, forest: Colouring) -> bool:
    """If two cliques cover the component low..high-1, make them a pair."""
    component = interval(bits, low, high, bits.starts[-1])
    if colour_complement(bits, component, component.end, forest) == ODD_CYCLE:
        return False
    a, b = low, NONE
    for node in range(high - low):
        if forest.colour[node] % 2 == B:
            b = forest.vertex[node]
    for node in range(high - low):
        v = forest.vertex[node]
        pairs.leader[v], pairs.mate[v] = (a, b) if forest.colour[node] % 2 == A else (b, a)
    return True


@inlined
def _merge_pairs_at(bits: BitSets, u: int, pairs: Pairs, growth: _Growth) -> None:
    """Grow the least pair from each edge uv, and merge it with those that it overlaps."""
    for i in range(list_members(bits, neighbourhood(bits, u), growth.neighbours)):
        v = growth.neighbours[i]
        if v <= u or _find(pairs.leader, u) == _find(pairs.leader, v):
            continue
        b = _first_of_side_b(bits, u, v)
        if b == NONE:
            continue
        size = _grow(bits, growth, u, v, b)
        if growth.failed[v] != u:
            _merge(pairs, growth, size)
        for j in range(size):
            growth.side[growth.members[j]] = NONE


@inlined
def _first_of_side_b(bits: BitSets, u: int, v: int) -> int:
    """A vertex that v sees and u does not; NONE if a quick test shows that uv is in no pair."""
    only_u = strangers(bits, neighbourhood(bits, u), v, bits.starts[-1])
    only_v = strangers(bits, neighbourhood(bits, v), u, only_u.end)
    if is_empty(only_u) or is_empty(only_v):
        return NONE
    b = first(bits, only_v)
    return b if is_empty(strangers(bits, only_u, b, only_v.end)) else NONE


@inlined
def _grow(bits: BitSets, growth: _Growth, u: int, v: int, b: int) -> int:
    """Whatever splits one side joins the other. Return the number of members, even on failure."""
    members, side = growth.members, growth.side
    members[A], members[B], members[2] = u, b, v
    side[u], side[b], side[v] = A, B, A
    head, size = 2, 3
    while head < size and growth.failed[v] != u:
        own = side[members[head]]
        for i in range(_list_splitters(bits, members[own], members[head], growth.splitters)):
            w = growth.splitters[i]
            if side[w] == own or (own == B and growth.failed[w] == u):
                growth.failed[v] = u
            elif side[w] == NONE:
                side[w], members[size] = 1 - own, w
                size += 1
        head += 1
    return size


@borrowing
def _list_splitters(bits: BitSets, u: int, v: int, listed: Array) -> int:
    """List the vertices in just one of N[u] and N[v], and return their number."""
    only_u = strangers(bits, neighbourhood(bits, u), v, bits.starts[-1])
    only_v = strangers(bits, neighbourhood(bits, v), u, only_u.end)
    return list_members(bits, Span(only_u.start, only_v.end), listed)


@inlined
def _merge(pairs: Pairs, growth: _Growth, size: int) -> None:
    for i in range(size):
        v = growth.members[i]
        own = growth.side[v]
        pairs.leader[_find(pairs.leader, v)] = _find(pairs.leader, growth.members[own])
        pairs.mate[v] = growth.members[1 - own]


@borrowing
def _find(leader: Array, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@inlined
def _point_to_leaders(pairs: Pairs, low: int, high: int) -> None:
    for v in range(low, high):
        pairs.leader[v] = _find(pairs.leader, v)
        if pairs.mate[v] != NONE:
            pairs.mate[v] = _find(pairs.leader, pairs.mate[v])


@inlined
def _is_like_leader(bits: BitSets, v: int, pairs: Pairs, growth: _Growth) -> bool:
    """Whether v has its leader's mate, and differs from its leader only inside that clique."""
    leader, mate = pairs.leader[v], pairs.mate[v]
    if mate == leader or mate != pairs.mate[leader]:
        return False
    for i in range(_list_splitters(bits, v, leader, growth.splitters)):
        if pairs.leader[growth.splitters[i]] != mate:
            return False
    return True
