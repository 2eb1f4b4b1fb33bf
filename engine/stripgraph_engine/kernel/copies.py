"""Stripes that are copies of each other, so that the work on one serves all."""

import itertools

import numpy as np

from stripgraph_engine.graphs.bit_sets import WIDTH
from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.kernel.restriction import Restriction

MOST_VERTICES = WIDTH - 1  # of a stripe that is compared: its neighbourhoods must fit a word
PRIME = 1_000_003  # keeps the ranks small


def alike_stripes(remainder: Restriction, stripes: Array) -> list[Array]:
    """The sorted `stripes` in isomorphic groups: a row for each, matching vertices in a column.

    Vertices are sorted by boundary and degrees, and two stripes are grouped if they then have the
    same edges. That finds most copies of small stripes; missing one costs only time.
    """
    strip_of = remainder.structure.strip_of
    vertices = remainder.vertices[np.isin(strip_of[remainder.vertices], stripes)]
    strips, graph = strip_of[vertices], remainder.graph.induced(vertices)
    inside = strips[graph.rows.owners] == strips[graph.indices]
    tails, heads = graph.rows.owners[inside], graph.indices[inside]
    region = remainder.structure.sides[vertices] @ np.array([1, 2])
    rank = 3 * np.bincount(tails, minlength=graph.n) + region
    for _ in range(2):
        rank = rank + np.bincount(tails, rank[heads] ** 2 % PRIME, graph.n).astype(np.int64)
    order = np.lexsort((rank, region, strips))
    starts = offsets(remainder.sizes[stripes])
    position = np.argsort(order) - starts[np.searchsorted(stripes, strips)]
    near = np.zeros(graph.n, np.int64)
    np.bitwise_or.at(near, tails, 1 << np.minimum(position[heads], MOST_VERTICES))
    codes, vertices = np.column_stack([near, region])[order], vertices[order]
    groups: dict[bytes | int, list[Array]] = {}
    for first, end in itertools.pairwise(starts.tolist()):
        key = codes[first:end].tobytes() if end - first <= MOST_VERTICES else first
        groups.setdefault(key, []).append(vertices[first:end])
    return [np.array(rows) for rows in groups.values()]
