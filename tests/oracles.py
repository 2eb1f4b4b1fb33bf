"""Slow, plain answers to compare the product with."""

import functools
import itertools

import networkx as nx

from stripgraph_engine.graphs.graph import Graph


def to_arrays(graph):
    """The array graph of a networkx graph, numbered in node order."""
    index = {v: i for i, v in enumerate(graph)}
    return Graph.from_edges(len(index), [(index[u], index[v]) for u, v in graph.edges()])


def to_networkx(graph):
    result = nx.empty_graph(graph.n)
    result.add_edges_from(graph.edges().tolist())
    return result


def masks(graph):
    return [sum(1 << u for u in row) for row in graph.rows.tolist()]


def is_claw_free(graph):
    near = masks(graph)
    return not any(
        not (near[a] >> b & 1 or near[a] >> c & 1 or near[b] >> c & 1)
        for row in graph.rows.tolist()
        for a, b, c in itertools.combinations(row, 3)
    )


def copies(graph, pattern, induced=True):
    """The vertex sets, as bit masks, that hold a copy of the pattern."""
    near, wanted = masks(graph), masks(pattern.graph)

    def extend(image):
        i = len(image)
        if i == pattern.size:
            yield sum(1 << v for v in image)
            return
        allowed = (1 << graph.n) - 1
        for j, v in enumerate(image):
            allowed &= ~(1 << v)
            if wanted[i] >> j & 1:
                allowed &= near[v]
            elif induced:
                allowed &= ~near[v]
        for v in range(graph.n):
            if allowed >> v & 1:
                yield from extend([*image, v])

    return set(extend([]))


def optimum(graph, pattern, induced=True):
    """The size of a maximum induced matching, or packing, for up to about 30 vertices."""
    near = masks(graph)
    by_least = [[] for _ in range(graph.n)]
    for copy in copies(graph, pattern, induced):
        members = [v for v in range(graph.n) if copy >> v & 1]
        blocked = copy
        for v in members if induced else ():
            blocked |= near[v]
        by_least[members[0]].append((copy, blocked))

    @functools.cache
    def best(free):
        if not free:
            return 0
        least = (free & -free).bit_length() - 1
        taken = [1 + best(free & ~out) for copy, out in by_least[least] if copy & free == copy]
        return max([best(free & free - 1), *taken])

    return best((1 << graph.n) - 1)
