"""Stress majorisation, which makes distances in the plane follow those in the graph. O(n³) time."""

import numpy as np

from stripgraph.drawing.geometry import as_complex, as_pairs
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph

ROUNDS = 150


def least_stress(graph: Graph, lengths: Array) -> Array:
    """Places for a connected graph; `lengths` are wished for `graph.edges()`."""
    distances = np.full((graph.n, graph.n), np.inf, np.float32)
    u, v = graph.edges().T
    distances[u, v] = distances[v, u] = lengths
    np.fill_diagonal(distances, 0)
    if graph.n < 3:
        return distances[0].astype(complex)
    for k in range(graph.n):
        np.minimum(distances, distances[:, k, None] + distances[k], out=distances)
    start = classical_scaling(distances[:, :: 1 + graph.n // 100], 0.2 * lengths.min())
    return as_complex(_majorised(distances, as_pairs(start)))


def classical_scaling(distances: Array, shake: float) -> Array:
    """Places from each vertex's distances to some pivots, shaken so that twins can part."""
    squares = distances.astype(float) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, spreads, _ = np.linalg.svd(centred, full_matrices=False)
    pairs = axes[:, :2] * np.sqrt(spreads[:2])
    pairs *= distances.max() / max(np.ptp(pairs), 1e-9)
    return as_complex(pairs + np.random.default_rng(0).normal(0, shake, pairs.shape))


def _majorised(distances: Array, pairs: Array) -> Array:
    n = len(distances)
    pulls = np.divide(1, distances, out=np.zeros_like(distances), where=distances > 0)
    weights = pulls.astype(float) ** 2
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / n)
    for _ in range(ROUNDS):
        x, y = pairs.astype(np.float32).T
        ratios = pulls / np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + 1e-6)
        pairs = solver @ (ratios.sum(axis=1)[:, None] * pairs - ratios @ pairs)
    return pairs
