"""Small independent sets, exactly.

A graph without a small independent set is dense, so the search runs on an adjacency matrix of
bits. A set of r vertices has one outside any r − 1 cliques, and the search branches only on those.
"""

import numpy as np

from stripgraph_engine.graphs.bit_sets import WIDTH, blocks, least
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.runtime.compiled import compiled, expect_work


def independent_set(graph: Graph, size: int) -> Array | None:
    """`size` pairwise non-adjacent vertices, or None if there are none; for sizes such as 5.

    >>> independent_set(Graph.from_edges(3, [(0, 1), (1, 2)]), 2).tolist()
    [0, 2]
    """
    chosen = _greedy(graph, size)
    if len(chosen) < size:
        if size > graph.n:
            return None
        expect_work(graph.n**3)
        width = blocks(graph.n)
        rows = np.arange(graph.n) * width
        matrix = bit_matrix(graph.n * width, rows, np.arange(graph.n), *graph.edges().T)
        sets, chosen = search_space(size, width)
        untwinned(matrix, graph.n, width, sets[0, 0])
        if not search(matrix, width, size, sets, chosen):
            return None
    return np.sort(chosen).astype(np.int32)


def _greedy(graph: Graph, size: int) -> Array:
    """Up to `size` vertices, by least degree. If they are too few, the graph is dense."""
    degrees, chosen = graph.degrees, list[int]()
    while len(chosen) < size and degrees.min(initial=graph.n) < graph.n:
        chosen.append(int(degrees.argmin()))
        degrees[graph.neighbours(chosen[-1])] = degrees[chosen[-1]] = graph.n
    return np.array(chosen, np.int64)


def bit_matrix(words: int, rows: Array, columns: Array, tails: Array, heads: Array) -> Array:
    """Closed neighbourhoods: vertex v has the words from `rows[v]` on, and the bit `columns[v]`."""
    matrix = np.zeros(words, np.int64)
    word, bit = columns // WIDTH, 1 << columns % WIDTH
    matrix[rows + word] = bit
    np.add.at(matrix, rows[tails] + word[heads], bit[heads])
    np.add.at(matrix, rows[heads] + word[tails], bit[tails])
    return matrix


def search_space(size: int, width: int) -> tuple[Array, Array]:
    """The arrays `sets` and `chosen` for `search`."""
    return np.zeros((size + 1, 2, width), np.int64), np.empty(size, np.int64)


@compiled
def untwinned(matrix: Array, n: int, width: int, words: Array) -> None:
    """Write the set of the vertices whose row differs from all earlier rows."""
    for w in range(width):
        words[w] = 0
    for v in range(n):
        u = w = 0
        while u < v and w < width:
            if matrix[u * width + w] == matrix[v * width + w]:
                w += 1
            else:
                u, w = u + 1, 0
        words[v // WIDTH] |= (u == v) << v % WIDTH


@compiled
def search(matrix: Array, width: int, size: int, sets: Array, chosen: Array) -> bool:
    """Whether the set `sets[0, 0]` holds `size` independent vertices; they go to `chosen`.

    At each level, `sets[level, 0]` holds the candidates and `sets[level, 1]` the branches left.
    """
    level, entered = 0, True
    while 0 <= level < size:
        if entered:
            for w in range(width):
                sets[level, 1, w] = sets[level, 0, w]
            for _ in range(size - level - 1):  # take a greedy clique out of the branches
                for w in range(width):
                    sets[size, 1, w] = sets[level, 1, w]
                for w in range(width):
                    while sets[size, 1, w]:
                        word = sets[size, 1, w]
                        row = least(w, word) * width
                        sets[level, 1, w] ^= word & -word
                        sets[size, 1, w] ^= word & -word
                        for x in range(w, width):
                            sets[size, 1, x] &= matrix[row + x]
        entered = False
        for w in range(width):
            word = sets[level, 1, w]
            if word:
                chosen[level] = least(w, word)
                sets[level, 1, w] ^= word & -word
                sets[level, 0, w] ^= word & -word
                for x in range(width):
                    sets[level + 1, 0, x] = sets[level, 0, x] & ~matrix[chosen[level] * width + x]
                entered = True
                break
        level += 1 if entered else -1
    return level == size
