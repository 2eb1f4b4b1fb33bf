"""Keeping edges clear of the vertices that they do not end at.

An edge that runs through a vertex reads as two edges that end there, and so makes a valid answer
look invalid. The first remedy is to move vertices a little, one at a time. A small dense graph may
have no such layout nearby, but on a large enough circle every edge is clear. An edge that is still
in the way, or whose ends must stay where the user put them, is bent.
"""

import numpy as np

from stripgraph.drawing.geometry import distance_to_segment
from stripgraph_engine.graphs.family import Array

SWEEPS = 12
MAX_ON_CIRCLE = 30

_MOVES = np.append(0, np.outer([0.15, 0.4, 0.9], np.exp(2j * np.pi * np.arange(10) / 10)))
_BULGES = np.array([0, 6, -6, 12, -12, 20, -20, 30, -30, 42, -42, 56, -56, 75, -75, 100, -100])


def obstructed(points: Array, edges: Array, clearance: float) -> Array:
    """Whether each edge (a row) passes within `clearance` of each vertex (a column)."""
    near = distance_to_segment(points, points[edges[:, :1]], points[edges[:, 1:]]) < clearance
    np.put_along_axis(near, edges, False, axis=1)
    return near


def cleared(points: Array, edges: Array, weights: Array, clearance: float, spacing: float) -> Array:
    """The points, moved out of the way of the edges: most of all, of those with large `weights`."""
    homes, points = points, points.copy()
    for sweep in range(SWEEPS):
        near = obstructed(points, edges, clearance)
        for v in np.union1d(np.nonzero(near)[1], edges[near.any(axis=1)]).tolist():
            places = points[v] + spacing * _MOVES * np.exp(1j * sweep)
            costs = _costs(points, edges, weights, v, places[:, None], clearance, spacing)
            points[v] = places[(costs + 0.2 * np.abs(places - homes[v]) / spacing).argmin()]
    return points


def _costs(
    points: Array,
    edges: Array,
    weights: Array,
    v: int,
    places: Array,
    clearance: float,
    spacing: float,
) -> Array:
    """For each place of v: how far it is in the way of edges, its edges of vertices, it of them."""
    own = (edges == v).any(axis=1)
    ends, others = edges[own].sum(axis=1) - v, edges[~own]
    from_edges = distance_to_segment(places, points[others[:, 0]], points[others[:, 1]])
    from_own = distance_to_segment(points, places[:, None], points[ends, None])
    from_own[:, np.arange(len(ends)), ends] = from_own[:, :, v] = np.inf
    from_vertices = np.abs(places - np.delete(points, v))
    return (
        _intrusion(from_edges, clearance) @ weights[~own]
        + _intrusion(from_own, clearance).sum(axis=2) @ weights[own]
        + 10 * _intrusion(from_vertices, 0.9 * spacing).sum(axis=1)
    )


def _intrusion(distances: Array, least: float) -> Array:
    return np.where(distances < least, 2.5 - 2 * distances / least, 0)


def circle(order: Array, clearance: float) -> Array:
    """The vertices in that order, on a circle so large that no chord comes near a third one."""
    step = 2 * np.pi / len(order)
    radius = max(140, 1.01 * clearance / (1 - np.cos(step)))
    return radius * np.exp(1j * step * order.argsort())


def detour(points: Array, edge: Array, clearance: float) -> Array:
    """The gentlest cubic curve between the edge's ends that is clear, or else the clearest."""
    start, end = points[edge]
    length = abs(end - start)
    if length < 2 * clearance:
        return points[edge]
    others = (np.delete(points, edge) - start) / (end - start)  # the edge now runs from 0 to 1
    others = others[(others.real > 0) & (others.real < 1) & (np.abs(others.imag) * length < 120)]
    bulges = _BULGES[np.abs(_BULGES) < 0.6 * length] / length
    first, second = (side.reshape(-1, 1) for side in np.meshgrid(bulges, bulges))
    heights = _height(others.real, first, second)
    slopes = (_height(others.real + 1e-3, first, second) - heights) / 1e-3
    gaps = length * np.abs(heights - others.imag) / np.hypot(1, slopes)
    bending = (np.abs(first) + np.abs(second) + np.abs(first - second)).ravel()
    best = (_intrusion(gaps, clearance + 1).sum(axis=1) + 0.2 * bending).argmin()
    t = np.linspace(0, 1, 25)
    return start + (end - start) * (t + 1j * _height(t, first[best], second[best]))


def _height(t: Array, first: Array, second: Array) -> Array:
    return 3 * t * (1 - t) * ((1 - t) * first + t * second)
