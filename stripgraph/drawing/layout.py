"""Places for vertices by stress majorisation, which makes distances follow those of the graph."""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph

ROUNDS = 150
ASPECT = 1.3  # the width for each unit of height that components are packed to


def place(graph: Graph, lengths: Array) -> Array:
    """(n, 2) places from the origin on; `lengths` are wished for `graph.edges()`. O(n³) time."""
    distances = np.full((graph.n, graph.n), np.inf, np.float32)
    u, v = graph.edges().T
    distances[u, v] = distances[v, u] = lengths
    np.fill_diagonal(distances, 0)
    parts = sorted(graph.components, key=len, reverse=True)
    drawn = [_component(distances[np.ix_(part, part)]) for part in parts]
    gap = float(np.median(lengths)) if len(lengths) else 1.0
    places = np.zeros((graph.n, 2))
    for part, points, corner in zip(parts, drawn, _shelves(drawn, gap), strict=True):
        places[part] = points + corner
    return places


def _component(distances: Array) -> Array:
    n = len(distances)
    if n < 3:
        return np.column_stack([distances[0], np.zeros(n)])
    for k in range(n):
        np.minimum(distances, distances[:, k, None] + distances[k], out=distances)
    points = _majorised(distances, _first_guess(distances))
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]  # the long side lies flat
    return points - points.min(axis=0)


def _first_guess(distances: Array) -> Array:
    """Classical scaling from some of the columns, shaken so that twins can part."""
    squares = distances[:, :: 1 + len(distances) // 100].astype(float) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, spreads, _ = np.linalg.svd(centred, full_matrices=False)
    points = axes[:, :2] * np.sqrt(spreads[:2])
    points *= distances.max() / max(np.ptp(points), 1e-9)
    shake = 0.2 * distances[distances > 0].min()
    return points + np.random.default_rng(0).normal(0, shake, points.shape)


def _majorised(distances: Array, points: Array) -> Array:
    n = len(distances)
    pulls = np.divide(1, distances, out=np.zeros_like(distances), where=distances > 0)
    weights = pulls.astype(float) ** 2
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / n)
    for _ in range(ROUNDS):
        ratios = pulls / _apart(points.astype(np.float32))
        points = solver @ (ratios.sum(axis=1)[:, None] * points - ratios @ points)
    return points


def _apart(points: Array) -> Array:
    x, y = points.T
    return np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + 1e-6)


def _shelves(drawn: list[Array], gap: float) -> list[tuple[float, float]]:
    """The corner of each component, when they are set in rows."""
    sizes = [points.max(axis=0) + gap for points in drawn]
    room = max([(ASPECT * sum(w * h for w, h in sizes)) ** 0.5, *(w for w, _ in sizes)])
    corners, x, y, bottom = [], 0.0, 0.0, 0.0
    for width, height in sizes:
        if x and x + width > 1.05 * room:
            x, y = 0.0, bottom
        corners.append((x, y))
        x, bottom = x + width, max(bottom, y + height)
    return corners


def fitted(places: Array, spacing: float, margin: float) -> tuple[Array, Array]:
    """Places in pixels, with close ones about `spacing` apart or more; and their panel's size."""
    if len(places) < 2:
        return places + margin, np.full(2, 2.0 * margin)
    nearest = (_apart(places) + np.diag(np.full(len(places), np.inf))).min(axis=1)
    extent = max(np.ptp(places, axis=0).max(), 1e-9)
    points = places * np.clip(1.15 * spacing / np.median(nearest), 280 / extent, 1400 / extent)
    for _ in range(20):
        apart = _apart(points)
        push = np.maximum(spacing - apart, 0) / apart / 3
        np.fill_diagonal(push, 0)
        points = points + push.sum(axis=1)[:, None] * points - push @ points
    points -= points.min(axis=0) - margin
    return points, points.max(axis=0) + margin


def on_circle(angles: Array) -> Array:
    """Points of the unit circle, clockwise from its top."""
    return np.stack([np.sin(angles), -np.cos(angles)], axis=-1)


def outline(points: Array, padding: float) -> Array:
    """The convex hull of the points, widened and rounded."""
    directions = on_circle(np.linspace(0, 2 * np.pi, 40, endpoint=False))
    return points[(directions @ points.T).argmax(axis=1)] + padding * directions


def curve(start: Array, through: Array, end: Array) -> Array:
    t = np.linspace(0, 1, 17)[:, None]
    control = 2 * through - (start + end) / 2
    return (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
