"""All small claw-free graphs, up to isomorphism."""

import functools
import itertools

import networkx as nx

from stripgraph_engine.graphs.graph import Graph


@functools.cache
def claw_free_graphs(n):
    """The claw-free graphs on n vertices, connected or not. Those on 8 take a few seconds."""
    return [
        Graph.from_edges(n, [(u, v) for v in range(n) for u in _bits(near[v])])
        for near in _claw_free_masks(n)
    ]


def connected_claw_free_graphs(n):
    return [graph for graph in claw_free_graphs(n) if len(graph.components) == 1]


@functools.cache
def atlas():
    """Every graph on at most 7 vertices, the empty one included."""
    return [Graph.from_edges(len(graph), list(graph.edges())) for graph in nx.graph_atlas_g()]


@functools.cache
def _bits(mask):
    return [v for v in range(mask.bit_length()) if mask >> v & 1]


@functools.cache
def _claw_free_masks(n):
    """Add a vertex of least degree to each smaller graph in every way that makes no claw."""
    if n == 0:
        return [()]
    found = set()
    for near, new in itertools.product(_claw_free_masks(n - 1), range(1 << n - 1)):
        grown = (*(row | (new >> v & 1) << n - 1 for v, row in enumerate(near)), new)
        if new.bit_count() == min(map(int.bit_count, grown)) and not _has_claw(grown):
            found.add(_canonical(grown, [0] * n))
    return sorted(found)


def _has_claw(near):
    return any(
        row & ~near[a] & ~near[b] & ~(1 << a | 1 << b)
        for row in near
        for a in _bits(row)
        for b in _bits(row & ~near[a] & (1 << a) - 1)
    )


def _canonical(near, colours):
    """The least relabelling that colour refinement allows; twins are tried only once."""
    n = len(near)
    while True:
        keys = [(colours[v], *sorted(colours[u] for u in _bits(near[v]))) for v in range(n)]
        ranks = {key: rank for rank, key in enumerate(sorted(set(keys)))}
        stable, colours = len(ranks) == len(set(colours)), [ranks[key] for key in keys]
        if stable:
            break
    if len(ranks) == n:
        order = sorted(range(n), key=colours.__getitem__)
        return tuple(sum(1 << colours[u] for u in _bits(near[v])) for v in order)
    tied = min(colour for colour in colours if colours.count(colour) > 1)
    tried = []
    for v in range(n):
        if colours[v] == tied and all((near[u] ^ near[v]) & ~(1 << u | 1 << v) for u in tried):
            tried.append(v)
    return min(_canonical(near, [*colours[:v], -1, *colours[v + 1 :]]) for v in tried)
