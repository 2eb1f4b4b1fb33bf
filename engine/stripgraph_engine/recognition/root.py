"""The root of a line graph, and of a line graph of a multigraph.

Parallel edges are twins, so G is the line graph of a multigraph exactly if G without its twins is
the line graph of a graph. The stars of that graph are the cliques of the simplicial cover.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array, distinct, pair_keys
from stripgraph_engine.graphs.numbering import Numbered
from stripgraph_engine.recognition.simplicial import Cover


def find_root(graph: Numbered, cover: Cover) -> Array | None:
    """For each original vertex, its two ends as an edge of a root; None if there is no root.

    The root has parallel edges only if every root has.
    """
    sizes = np.bincount(cover.cliques_of.ravel() + 1, minlength=1)[1:]
    others = np.append(sizes - 1, 0).astype(np.int32).take(cover.cliques_of)
    if not np.array_equal(others[:, 0] + others[:, 1] + 1, graph.near.sizes):
        return None
    stars = cover.cliques_of.copy()
    lone = stars[:, 0] < 0  # a complete component is the line graph of a star
    count = cover.count + int(lone.sum())
    stars[lone, 0] = np.arange(cover.count, count)
    root = stars.take(graph.image, axis=0)
    count = _open_triangles(graph, stars, sizes, root, count)
    leaves = np.flatnonzero(root[:, 1] < 0)
    root[leaves, 1] = count + np.arange(len(leaves))
    return root


def has_parallel_edges(root: Array) -> bool:
    a, b = root.T
    return len(distinct(pair_keys(np.minimum(a, b), np.maximum(a, b)))) < len(root)


def _open_triangles(graph: Numbered, stars: Array, sizes: Array, root: Array, count: int) -> int:
    """Redraw a double edge a-b followed by a pendant edge b-c as the triangle abc.

    Apart from pendant edges at one vertex, no other twins arise from a simple root. Returns the
    new number of root vertices.
    """
    copies = np.bincount(graph.image, minlength=graph.n)
    doubled = np.flatnonzero((copies == 2) & (stars[:, 1] >= 0))
    if not len(doubled):
        return count
    pendants = np.flatnonzero((copies == 1) & (stars[:, 1] < 0))
    pendant_at = np.full(count, -1)
    pendant_at[stars[pendants, 0]] = pendants
    opens = (pendant_at[stars[doubled]] >= 0) & (sizes[stars[doubled]] == 2)
    doubled, side = doubled[opens.any(axis=1)], opens[opens.any(axis=1)].argmax(axis=1)
    tips = count + np.arange(len(doubled))
    root[graph.original[doubled], side] = tips
    root[graph.original[pendant_at[stars[doubled, side]]], 1] = tips
    return count + len(doubled)
