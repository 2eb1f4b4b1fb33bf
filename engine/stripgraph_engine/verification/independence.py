"""The checker's own search for independent vertices, which no method or recognition step uses.

An independent set has at most one vertex in a clique. So if r vertices are wanted, and r − 1
cliques are set aside, one of the r is among the vertices left over. The search tries each of those.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.bit_sets import least, without_least
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing, inlined


class Matrix(NamedTuple):
    """The closed neighbourhoods of a graph, as rows of `width` words from `start` on."""

    words: Array
    start: int
    width: int


class Stack(NamedTuple):
    """Row r of `candidates` and of `left_over` is a set in which r more vertices are wanted."""

    candidates: Array
    left_over: Array  # the candidates outside the cliques that have not been tried
    common: Array  # the common neighbours of the clique that is being set aside

    @staticmethod
    def of(most_wanted: int, width: int) -> "Stack":
        candidates, left_over = np.zeros((2, most_wanted + 1, width), np.int64)
        return Stack(candidates, left_over, np.empty(width, np.int64))


@inlined
def seen_by(matrix: Matrix, v: int, block: int) -> int:
    """One word of N[v]."""
    return matrix.words[matrix.start + v * matrix.width + block]


@borrowing
def has_independent(matrix: Matrix, count: int, stack: Stack) -> bool:
    """Whether the set `stack.candidates[count]` has `count` independent vertices."""
    wanted = count
    while wanted:
        for block in range(matrix.width):
            stack.left_over[wanted, block] = stack.candidates[wanted, block]
        for _ in range(wanted - 1):
            _set_clique_aside(matrix, stack, wanted)
        while not _try_next(matrix, stack, wanted):
            if wanted == count:
                return False
            wanted += 1
        wanted -= 1
    return True


@inlined
def _set_clique_aside(matrix: Matrix, stack: Stack, wanted: int) -> None:
    common = stack.common
    for block in range(matrix.width):
        common[block] = stack.left_over[wanted, block]
    for block in range(matrix.width):
        word = common[block]
        while word:
            v, rest = least(block, word), without_least(word)
            stack.left_over[wanted, block] ^= word ^ rest
            word = rest & seen_by(matrix, v, block)
            for later in range(block + 1, matrix.width):
                common[later] &= seen_by(matrix, v, later)


@inlined
def _try_next(matrix: Matrix, stack: Stack, wanted: int) -> bool:
    """Use up a vertex that is left over, if any. Its non-neighbours are the next candidates."""
    for block in range(matrix.width):
        word = stack.left_over[wanted, block]
        if word:
            v, rest = least(block, word), without_least(word)
            stack.left_over[wanted, block] = rest
            stack.candidates[wanted, block] ^= word ^ rest
            for each in range(matrix.width):
                unseen = ~seen_by(matrix, v, each)
                stack.candidates[wanted - 1, each] = stack.candidates[wanted, each] & unseen
            return True
    return False
