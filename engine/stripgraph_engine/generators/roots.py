"""Line graphs of random roots."""

import numpy as np

from stripgraph_engine.graphs.family import Array, distinct
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.line_graph import line_graph


def line(size: int, rng: np.random.Generator) -> Graph:
    """The line graph of a uniformly random graph of mean degree 4."""
    return line_graph(random_root(np.ones(_root_order(size)), size, rng))


def hubs(size: int, rng: np.random.Generator) -> Graph:
    """The line graph of a graph with power-law degrees: its cliques reach about √(2·size)."""
    return line_graph(random_root(np.arange(1, _root_order(size) + 1) ** -0.5, size, rng))


def _root_order(size: int) -> int:
    return max(6, size // 2)


def random_root(weights: Array, edges: int, rng: np.random.Generator) -> Graph:
    """A graph with exactly so many edges, whose ends are drawn in proportion to `weights`."""
    n = len(weights)
    keys = np.empty(0, np.int64)
    while len(keys) < edges:
        u, v = np.sort(rng.choice(n, (2, edges - len(keys)), p=weights / weights.sum()), axis=0)
        keys = distinct(np.concatenate([keys, (u * n + v)[u != v]]))
    return Graph.from_edges(n, np.column_stack(np.divmod(keys, n)))
