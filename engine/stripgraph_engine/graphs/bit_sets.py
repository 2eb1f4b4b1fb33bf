"""Sets of vertices as sparse bit vectors.

A set is a range of *cells*. A cell holds a block number and a non-zero word with a bit for each
of the block's vertices, and the blocks of a set increase. Under a breadth-first numbering a
neighbourhood fills few blocks, so an operation on two cliques of a thousand vertices takes tens of
steps. Sets made along the way are written to the free cells after the stored ones.
"""

from dataclasses import dataclass

import numpy as np

from stripgraph_engine.graphs.family import Array, Family, offsets
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.prefetch import prefetch

WIDTH = 63  # bits to a word, which leaves the sign alone
BLOCK, WORD = 0, 1  # the columns of a cell

# The powers of two below 2**63 differ modulo 67, so PLACE[bit % 67] is the position of a bit.
PLACE = np.zeros(67, np.int64)
PLACE[[(1 << place) % 67 for place in range(WIDTH)]] = np.arange(WIDTH)


@dataclass(frozen=True, eq=False)
class BitSets:
    """Set v is `cells[starts[v]:starts[v + 1]]`; the cells from `starts[-1]` on are free."""

    starts: Array
    cells: Array  # int64 (count, 2)

    @staticmethod
    def of(near: Family) -> "BitSets":
        """The neighbourhoods of a graph, whose rows may be in any order."""
        n = len(near)
        progress = np.zeros((n, 2), np.int64)
        _pack(near.starts, near.items, progress, np.empty((0, 2), np.int64))
        starts = offsets(progress[:, 1])
        free = 2 * n + 4 * blocks(n)  # for two cliques at each vertex, and four more sets
        cells = np.zeros((starts[-1] + free, 2), np.int64)
        progress[:, 0], progress[:, 1] = 0, starts[:-1]
        _pack(near.starts, near.items, progress, cells)
        return BitSets(starts, cells)


def blocks(n: int) -> int:
    """Enough blocks for n vertices."""
    return n // WIDTH + 1


@compiled
def _pack(starts: Array, items: Array, progress: Array, cells: Array) -> None:
    """Enter each vertex in the sets of its neighbours; with no `cells`, only count them.

    `progress[u]` holds one more than the last block of set u, and where its cells end.
    """
    for v in range(len(starts) - 1):
        block, bit = v // WIDTH, 1 << v % WIDTH
        for i in range(starts[v], starts[v + 1]):
            if i + 48 < len(items):
                prefetch(progress, items[i + 48])
                prefetch(cells, progress[items[i + 24], 1])
            u = items[i]
            progress[u, 1] += progress[u, 0] <= block
            progress[u, 0] = block + 1
            if len(cells):
                cells[progress[u, 1] - 1, BLOCK] = block
                cells[progress[u, 1] - 1, WORD] |= bit


@compiled
def difference(cells: Array, low: int, high: int, other: int, other_end: int, at: int) -> int:
    """Write the set low:high less the set other:other_end from `at` on; return where it ends."""
    for i in range(low, high):
        block, word = cells[i, BLOCK], cells[i, WORD]
        while other < other_end and cells[other, BLOCK] < block:
            other += 1
        if other < other_end and cells[other, BLOCK] == block:
            word &= ~cells[other, WORD]
        if word:
            cells[at, BLOCK], cells[at, WORD] = block, word
            at += 1
    return at


@compiled
def least(block: int, word: int) -> int:
    """The least vertex of a cell."""
    return block * WIDTH + PLACE[(word & -word) % 67]


@compiled
def members(cells: Array, low: int, high: int, listed: Array) -> int:
    """List the vertices of the set low:high in increasing order; return their number."""
    size = 0
    for i in range(low, high):
        word = cells[i, WORD]
        while word:
            listed[size] = least(cells[i, BLOCK], word)
            size += 1
            word &= word - 1
    return size


@compiled
def cell_of(cells: Array, low: int, high: int, v: int) -> int:
    """The cell that holds v in the set low:high, of which v is a member."""
    while high - low > 1:
        middle = (low + high) >> 1
        if cells[middle, BLOCK] > v // WIDTH:
            high = middle
        else:
            low = middle
    return low


@compiled
def interval(cells: Array, first: int, end: int, at: int) -> int:
    """Write the set of the vertices first..end-1 from `at` on; return where it ends."""
    for v in range(first, end):
        if v == first or v % WIDTH == 0:
            cells[at, BLOCK], cells[at, WORD] = v // WIDTH, 0
            at += 1
        cells[at - 1, WORD] |= 1 << v % WIDTH
    return at
