"""Round orders of all the components of a graph, from an orientation of its edges.

If a points to b, then a neighbour of a that misses b must point to a, and b must point to each
neighbour that misses a. Choosing the free edges in lexicographic order gives a round orientation
whenever there is one (Hell and Huang, 1995). The order is then read off and checked.
"""

import numpy as np

from stripgraph_engine.graphs.bit_sets import (
    BLOCK,
    WIDTH,
    WORD,
    BitSets,
    cell_of,
    difference,
    least,
)
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.numbering import Numbered
from stripgraph_engine.runtime.compiled import compiled


def narrow_components(graph: Numbered) -> Array:
    """Whether each component is narrow enough to be a fuzzy circular-arc graph.

    There, four cliques cover each breadth-first level, so its mean degree is about a quarter of
    its size or more. This refuses wide graphs before any costly step.
    """
    opens = np.ones(graph.n, bool)
    opens[1:] = (graph.depth[1:] != graph.depth[:-1]) | (graph.depth[1:] == 0)
    levels = np.append(np.flatnonzero(opens), graph.n)
    wide = np.diff(levels) ** 2 > 4 * np.diff(graph.near.starts[levels])
    narrow = np.ones(len(graph.bounds) - 1, bool)
    narrow[graph.component[levels[:-1][wide]]] = False
    return narrow


def oriented_orders(near: Family, bounds: Array) -> tuple[Array, Array, Array]:
    """The vertex at each position, its number of later neighbours, and which components succeed.

    Each component keeps its range of positions. One with a straight order gets it, unless it is
    co-bipartite and has other orders too.
    """
    n, bits = len(near), BitSets.of(near)
    forward = np.zeros(bits.starts[-1], np.int64)
    undirected = bits.cells[: len(forward), WORD].copy()
    stack = np.empty((len(near.items) // 2 + 1, 2), np.int32)
    _orient(bits.starts, bits.cells, undirected, forward, stack)
    out, successor = np.zeros(n, np.int64), np.full(n, -1, np.int64)
    _find_successors(bits.starts, bits.cells, forward, out, successor)
    firsts = bounds[:-1].copy()
    sources = np.flatnonzero(out == near.sizes - 1)
    firsts[np.searchsorted(bounds, sources, "right") - 1] = sources
    order, position = np.arange(n), np.full(n, -1, np.int64)
    is_round = np.ones(len(firsts), bool)
    _walk(
        bits.starts, bits.cells, forward, out, successor, bounds, firsts, order, position, is_round
    )
    return order, out[order], is_round


@compiled
def _orient(starts: Array, cells: Array, undirected: Array, forward: Array, stack: Array) -> None:
    """`undirected` and `forward` have a word for each cell. Contradictions show in the walk."""
    free = starts[-1]
    for u in range(len(starts) - 1):
        undirected[cell_of(cells, starts[u], starts[u + 1], u)] ^= 1 << u % WIDTH
    for u in range(len(starts) - 1):
        for seed in range(starts[u], starts[u + 1]):
            while undirected[seed]:
                # Each step directs the edges between x and the set free:end, away from x or to it.
                cells[free, BLOCK] = cells[seed, BLOCK]
                cells[free, WORD] = undirected[seed] & -undirected[seed]
                x, y, end, away, top = u, u, free + 1, True, 0
                while True:
                    own = starts[x]
                    for i in range(free, end):
                        while cells[own, BLOCK] < cells[i, BLOCK]:
                            own += 1
                        word = cells[i, WORD] & undirected[own]
                        undirected[own] ^= word
                        forward[own] |= word * away
                        while word:
                            w = least(cells[i, BLOCK], word)
                            mirror = cell_of(cells, starts[w], starts[w + 1], x)
                            undirected[mirror] ^= 1 << x % WIDTH
                            forward[mirror] |= (1 - away) << x % WIDTH
                            stack[top, 1 - away], stack[top, 0 + away] = x, w
                            top += 1
                            word &= word - 1
                    if not away:  # the tail of the edge is done, so turn to its head
                        x, y, away = y, x, True
                    elif top:
                        top -= 1
                        x, y, away = int(stack[top, 0]), int(stack[top, 1]), False
                    else:
                        break
                    end = difference(
                        cells, starts[x], starts[x + 1], starts[y], starts[y + 1], free
                    )


@compiled
def _find_successors(
    starts: Array, cells: Array, forward: Array, out: Array, successor: Array
) -> None:
    """The successor of v is the one of its out-neighbours that points to all the others."""
    for v in range(len(out)):
        best = successor[v]
        for i in range(starts[v], starts[v + 1]):
            word = forward[i]
            while word:
                w = least(cells[i, BLOCK], word)
                if (
                    best < 0
                    or forward[cell_of(cells, starts[w], starts[w + 1], best)] >> best % WIDTH & 1
                ):
                    best = w
                out[v] += 1
                word &= word - 1
        successor[v] = best


@compiled
def _walk(
    starts: Array,
    cells: Array,
    forward: Array,
    out: Array,
    successor: Array,
    bounds: Array,
    firsts: Array,
    order: Array,
    position: Array,
    is_round: Array,
) -> None:
    """Follow the successors through each component, and check that this is a round order."""
    for c in range(len(firsts)):
        v, size, placed = firsts[c], bounds[c + 1] - bounds[c], 0
        while v >= 0 and position[v] < 0:
            position[v] = placed
            placed += 1
            v = successor[v]
        is_round[c] = placed == size
        for v in range(bounds[c], bounds[c] + size * (placed == size)):
            order[bounds[c] + position[v]] = v
            if out[v] and out[successor[v]] < out[v] - 1:
                is_round[c] = False
            for i in range(starts[v], starts[v + 1]):
                word = forward[i]
                while word:
                    step = position[least(cells[i, BLOCK], word)] - position[v]
                    if step + size * (step < 0) > out[v]:
                        is_round[c] = False
                    word &= word - 1
