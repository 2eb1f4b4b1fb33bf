"""The footprint of an occurrence: the cliques of a cover that it meets.

Occurrences with equal footprints are interchangeable, so one witness stands for all of them.
"""

from collections import Counter

import numpy as np

from stripgraph_engine.errors import TooLarge
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.deadline import Deadline

MAX_ENTRIES = 60_000_000  # cliques in all footprints together


def footprints(occurrences: Array, cover: Family, deadline: Deadline) -> tuple[Family, Array]:
    """The distinct footprints, and for each the row of a witness. Raises `TooLarge`, `Expired`.

    >>> sets, rows = footprints(np.int32([[0], [1], [2]]), Family.of([[0], [0], [1]]), Deadline())
    >>> sets.tolist(), rows.tolist()
    ([[0], [1]], [0, 2])
    """
    sizes = cover.sizes
    room = min(len(occurrences) * occurrences.shape[1] * int(sizes.max(initial=0)), MAX_ENTRIES)
    starts, items = np.zeros(len(occurrences) + 1, np.int64), np.empty(room, np.int32)
    witnesses = np.empty(len(occurrences), np.int64)
    table = np.zeros(2 << len(occurrences).bit_length(), np.int32)
    keys = np.random.default_rng(0).integers(1 << 40, size=cover.items.max(initial=0) + 1)
    count = _collect(
        occurrences, cover.starts, cover.items, keys, table, starts, items, witnesses, deadline.flag
    )
    deadline.check()
    if count < 0:
        raise TooLarge(f"the footprints hold more than {MAX_ENTRIES:,} cliques")
    return Family(starts[: count + 1], items[: starts[count]]), witnesses[:count]


def needed_vertices(cover: Family, pattern: Pattern, deadline: Deadline) -> Array:
    """The sorted vertices that are left when each set of twins is cut to what one occurrence uses.

    Vertices in the same cliques are adjacent twins, so only one occurrence meets them, and it
    does so in a set of adjacent twins of the pattern.
    """
    rows = pattern.graph.rows.tolist()
    most = max(Counter(frozenset([v, *row]) for v, row in enumerate(rows)).values())
    vertices = np.arange(len(cover), dtype=np.int32)
    if not len(vertices):
        return vertices
    _, witnesses = footprints(vertices.reshape(-1, 1), cover, deadline)
    for _ in range(most - 1):
        others = np.delete(vertices, witnesses)
        if not len(others):
            break
        _, first = footprints(others.reshape(-1, 1), cover, deadline)
        witnesses = np.concatenate([witnesses, others[first]])
    return np.sort(witnesses).astype(np.int32)


@compiled
def _collect(
    occurrences: Array,
    cover_starts: Array,
    cover_items: Array,
    keys: Array,
    table: Array,
    starts: Array,
    items: Array,
    witnesses: Array,
    stop: Array,
) -> int:
    """Fill the last arrays but `stop`; return the number of footprints, or -1 if they overflow."""
    met = np.full(len(keys), -1, np.int64)
    count = 0
    for row in range(len(occurrences)):
        if stop[0]:
            break
        end, key = starts[count], 0
        for column in range(occurrences.shape[1]):
            v = occurrences[row, column]
            for i in range(cover_starts[v], cover_starts[v + 1]):
                clique = cover_items[i]
                if met[clique] != row:
                    if end == len(items):
                        return -1
                    met[clique], items[end] = row, clique
                    end += 1
                    key += keys[clique]
        slot, known = key & len(table) - 1, False
        while table[slot] and not known:
            other = table[slot] - 1
            known = starts[other + 1] - starts[other] == end - starts[count]
            for i in range(starts[other], starts[other + 1]):
                known = known and met[items[i]] == row
            slot = slot + 1 & len(table) - 1
        if not known:
            witnesses[count] = row
            count += 1
            table[slot], starts[count] = count, end
    return count
