"""The graph that recognition works on: numbered breadth-first, and usually without twins.

Input numbers are arbitrary. In breadth-first order each component is a range of vertices, and
neighbours lie close together in memory and in the words of a bit vector.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stripgraph_engine.graphs.bit_sets import BitSets
from stripgraph_engine.graphs.family import Array, Family, offsets
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.twins import twin_leaders
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.prefetch import prefetch

UNSEEN, LEFT_OUT = -1, -2


@dataclass(frozen=True, eq=False)
class Numbered:
    near: Family  # N[v], with v first and the others in no order
    bounds: Array  # int64: component c has the vertices bounds[c]..bounds[c + 1]-1
    depth: Array  # int32: the distance from the first vertex of the component
    original: Array  # int32: the number that each vertex had
    image: Array  # int32: for each old number the new one, or LEFT_OUT

    @property
    def n(self) -> int:
        return len(self.near)

    @cached_property
    def component(self) -> Array:
        """The component of each vertex."""
        return Family(self.bounds, self.original).owners

    @cached_property
    def bits(self) -> BitSets:
        """The closed neighbourhoods."""
        return BitSets.of(self.near)


def without_twins(graph: Graph) -> Numbered:
    """One vertex for each class of true twins; `image` takes every member to it."""
    leaders = twin_leaders(graph)
    kept = breadth_first(graph.rows, leaders == np.arange(graph.n))
    return Numbered(kept.near, kept.bounds, kept.depth, kept.original, kept.image[leaders])


def breadth_first(rows: Family, kept: Array, seeds: Array | None = None) -> Numbered:
    """The subgraph on the `kept` vertices; each component begins with its first seed."""
    n = len(rows)
    image = np.where(kept, np.int32(UNSEEN), np.int32(LEFT_OUT))
    seeds = np.flatnonzero(kept) if seeds is None else seeds.astype(np.int64)
    original, depth = np.empty(n, np.int32), np.zeros(n, np.int32)
    starts, items = np.zeros(n + 1, np.int64), np.empty(len(rows.items) + n, np.int32)
    size = _search(rows.starts, rows.items, seeds, image, original, depth, starts, items)
    bounds = np.append(np.flatnonzero(depth[:size] == 0), size)
    near = Family(starts[: size + 1], items[: starts[size]])
    return Numbered(near, bounds, depth[:size], original[:size], image)


def filtered(rows: Family, keep: Array) -> Family:
    """The rows with only the entries that `keep` marks. No row may be empty before."""
    sizes = np.add.reduceat(keep, rows.starts[:-1], dtype=np.int32)
    return Family(offsets(sizes), rows.items[keep])


@compiled
def _search(
    starts: Array,
    items: Array,
    seeds: Array,
    image: Array,
    original: Array,
    depth: Array,
    new_starts: Array,
    new_items: Array,
) -> int:
    head = tail = filled = 0
    for s in range(len(seeds)):
        if image[seeds[s]] == UNSEEN:
            image[seeds[s]], original[tail] = tail, seeds[s]
            tail += 1
        while head < tail:
            if head + 16 < tail:
                prefetch(starts, original[head + 16])
                prefetch(items, starts[original[head + 8]])
                for i in range(starts[original[head + 3]], starts[original[head + 3] + 1]):
                    prefetch(image, items[i])
            elif head + 1 < tail:  # a narrow graph, in which little is known ahead
                prefetch(items, starts[original[tail - 1]])
                prefetch(items, starts[original[head + 1]])
            v = original[head]
            new_items[filled] = head
            filled += 1
            for i in range(starts[v], starts[v + 1]):
                u = items[i]
                if image[u] == UNSEEN:
                    image[u], original[tail], depth[tail] = tail, u, depth[head] + 1
                    tail += 1
                    prefetch(starts, u)
                if image[u] >= 0 and u != v:
                    new_items[filled] = image[u]
                    filled += 1
            head += 1
            new_starts[head] = filled
    return tail
