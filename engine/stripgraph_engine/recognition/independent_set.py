"""Small independent sets, exactly.

A graph without a small independent set is dense, so the search runs on an adjacency matrix of
bits. A set of r vertices has one outside any r − 1 cliques, and the search branches only on those.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.bit_sets import WIDTH, bit, blocks, least
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.twins import twin_leaders
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined

NONE = -1


class _Search(NamedTuple):
    """A depth-first search. Each set is a row of words."""

    chosen: Array  # the vertex taken at each depth
    candidates: Array  # by depth: the vertices that see none chosen before, and are not yet tried
    branches: Array  # by depth: the candidates still to try
    extensions: Array  # the vertices that can extend the greedy clique under way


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
        chosen, width = np.empty(size, np.int64), blocks(graph.n)
        candidates, branches = np.zeros((2, size + 1, width), np.int64)
        leaders = np.flatnonzero(twin_leaders(graph) == np.arange(graph.n))
        _insert(candidates, 0, leaders)
        search = _Search(chosen, candidates, branches, np.empty(width, np.int64))
        if not _complete(_closed_neighbourhoods(graph), search):
            return None
    return np.sort(chosen).astype(np.int32)


def _greedy(graph: Graph, size: int) -> Array:
    """Up to `size` vertices, by least degree. If they are too few, the graph is dense."""
    degrees, chosen = graph.degrees, list[int]()
    while len(chosen) < size and degrees.min(initial=graph.n) < graph.n:
        chosen.append(int(degrees.argmin()))
        degrees[graph.neighbours(chosen[-1])] = degrees[chosen[-1]] = graph.n
    return np.array(chosen, np.int64)


def _closed_neighbourhoods(graph: Graph) -> Array:
    matrix, vertices = np.zeros((graph.n, blocks(graph.n)), np.int64), np.arange(graph.n)
    _insert(matrix, vertices, vertices)
    _insert(matrix, graph.rows.owners, graph.indices)
    return matrix


def _insert(sets: Array, rows: Array | int, vertices: Array) -> None:
    """Add each vertex to its row, which must not have it yet."""
    block, place = np.divmod(vertices, WIDTH)
    first_word = np.int64(sets.shape[1]) * rows
    np.add.at(sets.reshape(-1), first_word + block, np.int64(1) << place)


@borrowing
def _complete(matrix: Array, search: _Search) -> bool:
    """Fill `search.chosen` from the candidates of depth 0, if that can be done."""
    depth, size = 0, len(search.chosen)
    _choose_branches(matrix, search, depth)
    while 0 <= depth < size:
        v = _least_of(search.branches[depth])
        if v == NONE:
            depth -= 1
        else:
            _take(matrix, search, depth, v)
            depth += 1
            _choose_branches(matrix, search, depth)
    return depth == size


@inlined
def _least_of(words: Array) -> int:
    for block in range(len(words)):
        if words[block]:
            return least(block, words[block])
    return NONE


@inlined
def _take(matrix: Array, search: _Search, depth: int, v: int) -> None:
    search.chosen[depth] = v
    search.branches[depth, v // WIDTH] ^= bit(v)
    search.candidates[depth, v // WIDTH] ^= bit(v)
    for block in range(matrix.shape[1]):
        search.candidates[depth + 1, block] = search.candidates[depth, block] & ~matrix[v, block]


@borrowing
def _choose_branches(matrix: Array, search: _Search, depth: int) -> None:
    """The candidates, less one clique for each vertex that is to be chosen after the next."""
    for block in range(matrix.shape[1]):
        search.branches[depth, block] = search.candidates[depth, block]
    for _ in range(len(search.chosen) - depth - 1):
        _remove_greedy_clique(matrix, search.branches[depth], search.extensions)


@inlined
def _remove_greedy_clique(matrix: Array, words: Array, extensions: Array) -> None:
    width = len(words)
    for block in range(width):
        extensions[block] = words[block]
    for block in range(width):
        while extensions[block]:
            v = least(block, extensions[block])
            words[block] ^= bit(v)
            extensions[block] ^= bit(v)
            for later in range(block, width):
                extensions[later] &= matrix[v, later]
