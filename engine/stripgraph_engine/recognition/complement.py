"""Splitting a set of vertices into two cliques, by 2-colouring the complement."""

import numpy as np

from stripgraph_engine.graphs.bit_sets import BLOCK, WORD, blocks, difference, interval, least
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.numbering import Numbered
from stripgraph_engine.runtime.compiled import compiled

VERTEX, PARENT, COLOUR = 0, 1, 2  # the columns of a search tree
COLOURS = 6


def colouring_space(n: int) -> tuple[Array, Array]:
    """The arrays `colours` and `tree` that `colour_complement` fills."""
    return np.empty((blocks(n), COLOURS), np.int64), np.empty((n, 3), np.int64)


@compiled
def colour_complement(
    starts: Array, cells: Array, low: int, high: int, at: int, colours: Array, tree: Array
) -> int:
    """The number of components with an edge in the complement of the set low:high.

    The first gets the colours 0 and 1, the second 2 and 3, and all others 4 and 5.
    `colours[block, colour]` is a word of their vertices. `tree` lists the whole set in search
    order. If the complement is not bipartite, the result is ~i for a row i of `tree` that has a
    non-neighbour of its own colour.
    """
    for i in range(low, high):
        for colour in range(COLOURS):
            colours[cells[i, BLOCK], colour] = 0
    parts = head = tail = 0
    for i in range(low, high):
        block, rest = cells[i, BLOCK], cells[i, WORD]
        while True:
            for colour in range(COLOURS):
                rest &= ~colours[block, colour]
            if not rest:
                break
            root, first = tail, 2 * parts if parts < 2 else 4
            tree[root, VERTEX], tree[root, PARENT] = least(block, rest), -1
            tree[root, COLOUR] = first
            colours[block, first] |= rest & -rest
            tail += 1
            while head < tail:
                v, colour = tree[head, VERTEX], tree[head, COLOUR]
                for j in range(at, difference(cells, low, high, starts[v], starts[v + 1], at)):
                    far = cells[j, BLOCK]
                    if cells[j, WORD] & colours[far, colour]:
                        return ~head
                    new = cells[j, WORD] & ~colours[far, colour ^ 1]
                    colours[far, colour ^ 1] |= new
                    while new:
                        tree[tail, VERTEX], tree[tail, PARENT] = least(far, new), head
                        tree[tail, COLOUR] = colour ^ 1
                        tail += 1
                        new &= new - 1
                head += 1
            if tail > root + 1:
                parts += 1
            else:
                colours[block, first] ^= rest & -rest
            rest &= rest - 1
    return parts


def two_cliques(graph: Numbered) -> tuple[bool, Array]:
    """(True, the clique of each vertex), or (False, an odd cycle of the complement)."""
    free = int(graph.bits.starts[-1])
    end = int(interval(graph.bits.cells, 0, graph.n, free))
    outcome, tree = _colour(graph, free, end, end)
    if outcome < 0:
        return False, _odd_cycle(graph, tree, ~outcome)
    sides = np.empty(graph.n, np.int8)
    sides[tree[:, VERTEX]] = tree[:, COLOUR] & 1
    return True, sides


def odd_cycle_around(graph: Numbered, v: int) -> Array:
    """An odd cycle in the complement of N(v), which must not be bipartite."""
    low, high, free = graph.bits.starts[[v, v + 1, -1]].tolist()
    outcome, tree = _colour(graph, low, high, free)
    return _odd_cycle(graph, tree, ~outcome)


def _colour(graph: Numbered, low: int, high: int, at: int) -> tuple[int, Array]:
    colours, tree = colouring_space(graph.n)
    tree.fill(-1)
    bits = graph.bits
    return colour_complement(bits.starts, bits.cells, low, high, at, colours, tree), tree


def _odd_cycle(graph: Numbered, tree: Array, stuck: int) -> Array:
    """Join the row `stuck` and a non-neighbour of its colour through their common ancestor."""
    apart = np.ones(graph.n, bool)
    apart[graph.near[tree[stuck, VERTEX]]] = False
    rival = np.argmax((tree[:, COLOUR] == tree[stuck, COLOUR]) & apart[tree[:, VERTEX]])
    left, right = [stuck], [int(rival)]
    while left[-1] != right[-1]:  # equal colours in a breadth-first search mean equal depths
        left.append(tree[left[-1], PARENT])
        right.append(tree[right[-1], PARENT])
    return tree[left + right[-2::-1], VERTEX]
