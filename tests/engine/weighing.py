"""Random weights, and the best value by brute force."""

import functools
import itertools

import numpy as np

from stripgraph_engine.graphs.weights import Weights
from tests.oracles import copies, masks

# Plain, tied, with zeros and negatives, and very large.
SPANS = [(1, 100), (1, 2), (-4, 6), (0, 1), (10**13, 10**13 + 5)]


def random_weights(graph, seed):
    """On vertices, on edges or on both."""
    rng, span = np.random.default_rng(seed), SPANS[seed % 5]
    vertex, edge = (rng.integers(*span, count, endpoint=True) for count in (graph.n, graph.m))
    return Weights(None if seed % 3 == 1 else vertex, None if seed % 3 == 2 else edge)


def valued_copies(graph, pattern, weights, induced=True):
    """The best value of each vertex set that holds the pattern, by its bit mask."""
    if weights is None:
        return dict.fromkeys(copies(graph, pattern, induced), 1)
    vertex = weights.on_vertices(graph).tolist()
    listed = [0] * graph.m if weights.edge is None else weights.edge.tolist()
    edge = dict(zip(map(frozenset, graph.edges().tolist()), listed, strict=True))
    wanted, values = pattern.graph.edges().tolist(), {}
    for mask in copies(graph, pattern, induced):
        members = [v for v in range(graph.n) if mask >> v & 1]
        ways = [list(map(frozenset, itertools.combinations(members, 2)))]
        if not induced:
            ways = [
                [frozenset((image[a], image[b])) for a, b in wanted]
                for image in itertools.permutations(members)
            ]
            ways = [way for way in ways if all(pair in edge for pair in way)]
        on_edges = max(sum(edge.get(pair, 0) for pair in way) for way in ways)
        values[mask] = on_edges + sum(vertex[v] for v in members)
    return values


def reach(graph, mask, induced=True):
    """The vertices that an occurrence rules out."""
    near = [row for v, row in enumerate(masks(graph)) if induced and mask >> v & 1]
    return functools.reduce(int.__or__, near, mask)


def heaviest(graph, values, induced=True, blocked=0):
    """The most that occurrences with these values are worth together, apart from `blocked`."""
    by_least = [[] for _ in range(graph.n)]
    for mask, value in values.items():
        by_least[(mask & -mask).bit_length() - 1].append((mask, value, reach(graph, mask, induced)))

    @functools.cache
    def best(free):
        if not free:
            return 0
        options = by_least[(free & -free).bit_length() - 1]
        taken = [value + best(free & ~out) for mask, value, out in options if mask & free == mask]
        return max([best(free & free - 1), *taken])

    return best((1 << graph.n) - 1 & ~blocked)
