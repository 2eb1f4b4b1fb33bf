"""Arcs from round orders."""

import numpy as np

from stripgraph_engine.graphs.family import Array, offsets


def arcs_of_orders(bounds: Array, out: Array, touching: Array) -> tuple[Array, Array]:
    """The arc at each position and the length of each circle; order c is bounds[c]:bounds[c + 1].

    An arc ends just after the start of its last neighbour, or exactly there if it is `touching`.
    Arcs that end in the same gap do so in the order of their starts.
    """
    circle, reach = reaches(bounds, out)
    longest = np.zeros(len(out), out.dtype)
    np.maximum.at(longest, reach, out)
    points = offsets(1 + np.bincount(reach[~touching], minlength=len(out)))
    touched = np.zeros(len(out), bool)
    touched[reach[touching]] = True
    origin = points[bounds]
    arcs = np.empty((len(out), 2), np.int32)
    arcs[:, 0] = points[:-1] - origin[circle]
    arcs[:, 1] = arcs[reach, 0] + longest[reach] - out + ~touched[reach]
    return arcs, np.diff(origin).astype(np.int32)


def reaches(bounds: Array, out: Array) -> tuple[Array, Array]:
    """For each position, the order that it belongs to and the position of its last neighbour."""
    sizes = np.diff(bounds)
    circle = np.repeat(np.arange(len(sizes)), sizes)
    reach = np.arange(len(out)) + out
    wraps = np.flatnonzero(reach >= bounds[1:][circle])
    reach[wraps] -= sizes[circle[wraps]]
    return circle, reach
