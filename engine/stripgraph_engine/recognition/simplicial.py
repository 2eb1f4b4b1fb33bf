"""A maximal compatible family of simplicial cliques, and the claw test that comes with it.

A clique K is *simplicial* if N(v) \\ K is a clique for each v in K. A family is *compatible* if a
vertex lies in at most two of its cliques, and N[v] is their union when it lies in two. Without
twins, the only second clique that v can have is v with N(v) \\ K, so one accepted clique leads to
its neighbours. A vertex that no clique has reached is a seed: its candidates are the sides of the
2-colourings of the complement of N[v]. Only a seed with no such colouring can centre a claw.
"""

from dataclasses import dataclass

import numpy as np

from stripgraph_engine.definitions.verdict import Claw
from stripgraph_engine.graphs.bit_sets import (
    BLOCK,
    WIDTH,
    WORD,
    cell_of,
    difference,
    least,
    members,
)
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.numbering import Numbered
from stripgraph_engine.recognition.complement import colour_complement, colouring_space
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.prefetch import prefetch


@dataclass(frozen=True, eq=False)
class Cover:
    """What the search found in a graph without twins. After a claw the rest is incomplete."""

    count: int
    cliques_of: Array  # int32 (n, 2): the cliques of each vertex, then -1 for each missing
    claw: Claw | None  # in the original numbers
    odd_vertex: int | None  # one whose neighbourhood is not two cliques


def simplicial_cover(graph: Numbered) -> Cover:
    """In a line graph, the cliques are the stars of the root."""
    n, bits = graph.n, graph.bits
    cliques_of = np.full((n, 2), -1, np.int32)
    bounds = np.empty(n + 1, np.int64)  # a clique has two or more of the 2n places
    bounds[0] = bits.starts[-1]
    found = np.full(5, -1, np.int64)
    proofs, lists = np.zeros((n + 1, 2), np.int32), np.empty((3, n), np.int64)
    scratch = (proofs, lists[0], lists[1], lists[2], *colouring_space(n))
    count = _cover(bits.starts, bits.cells, *_seeds(graph), bounds, cliques_of, found, *scratch)
    claw = tuple(graph.original[found[:4]].tolist()) if found[0] >= 0 else None
    return Cover(int(count), cliques_of, claw, int(found[4]) if found[4] >= 0 else None)


def _seeds(graph: Numbered) -> tuple[Array, Array]:
    """The vertices in the order to try them, each with the most parts its complement may have.

    A triangle of the root can be simplicial too, but only if each of its edges has degree at most
    3 in the line graph or is the hub of a 4-wheel. Those vertices come last.
    """
    degrees = graph.near.sizes - 1
    groups = [np.flatnonzero(test) for test in (degrees > 4, degrees == 4, degrees <= 4)]
    return np.concatenate(groups), np.repeat([2, 1, 2], [len(group) for group in groups])


@compiled
def _beyond(starts: Array, cells: Array, low: int, high: int, v: int, at: int) -> int:
    """Write v and its neighbours outside the clique low:high, of which it is a member."""
    own = cell_of(cells, low, high, v)
    cells[own, WORD] ^= 1 << v % WIDTH
    end = difference(cells, starts[v], starts[v + 1], low, high, at)
    cells[own, WORD] ^= 1 << v % WIDTH
    return end


@compiled
def _is_clique(
    starts: Array, cells: Array, low: int, high: int, proofs: Array, listed: Array
) -> bool:
    """`proofs[v]` numbers the last two cliques proven at v, so that a hub is tested once."""
    size = members(cells, low, high, listed)
    for i in range(size):
        prefetch(proofs, listed[i])
        prefetch(cells, starts[listed[i]])
    for slot in range(2):
        proof, i = proofs[listed[0], slot], 1
        while (
            proof and i < size and (proofs[listed[i], 0] == proof) | (proofs[listed[i], 1] == proof)
        ):
            i += 1
        if i == size:
            return True
    for i in range(1, size):
        if difference(cells, low, high, starts[listed[i]], starts[listed[i] + 1], high) > high:
            return False
    proofs[-1, 0] += 1
    for i in range(size):
        proofs[listed[i], 1] = proofs[listed[i], 0]
        proofs[listed[i], 0] = proofs[-1, 0]
    return True


@compiled
def _has_claw(starts: Array, cells: Array, v: int, at: int, found: Array, listed: Array) -> bool:
    for i in range(members(cells, starts[v], starts[v + 1], listed)):
        a = listed[i]
        end = difference(cells, starts[v], starts[v + 1], starts[a], starts[a + 1], at)
        for j in range(at, end):
            word = cells[j, WORD]
            while word:
                b = least(cells[j, BLOCK], word)
                if b > a and difference(cells, j, end, starts[b], starts[b + 1], end) > end:
                    found[0], found[1], found[2] = v, a, b
                    found[3] = least(cells[end, BLOCK], cells[end, WORD])
                    return True
                word &= word - 1
    return False


@compiled
def _cover(
    starts: Array,
    cells: Array,
    seeds: Array,
    most_parts: Array,
    bounds: Array,
    cliques_of: Array,
    found: Array,
    proofs: Array,
    queue: Array,
    clique: Array,
    listed: Array,
    colours: Array,
    tree: Array,
) -> int:
    """Clique k is the set bounds[k]:bounds[k + 1]. `found` gets a claw, then an odd vertex."""
    count = head = tail = 0
    for s in range(len(seeds)):
        seed = seeds[s]
        if cliques_of[seed, 0] >= 0:
            continue
        row, row_end, low = starts[seed], starts[seed + 1], bounds[count]
        parts = colour_complement(starts, cells, row, row_end, low, colours, tree)
        if parts < 0:
            found[4] = seed
            if _has_claw(starts, cells, seed, low, found, listed):
                break
        choices = 1 << parts if 0 <= parts <= most_parts[s] else 0
        while choices or head < tail:
            low = high = bounds[count]
            if choices:  # the seed's neighbourhood without one side of each part
                choices -= 1
                for i in range(row, row_end):
                    block = cells[i, BLOCK]
                    dropped = colours[block, choices & 1] | colours[block, 2 + (choices >> 1)]
                    cells[high, BLOCK], cells[high, WORD] = block, cells[i, WORD] & ~dropped
                    high += cells[high, WORD] != 0
            else:
                if head + 8 < tail:
                    prefetch(starts, queue[head + 8])
                    prefetch(cliques_of, queue[head + 8])
                    prefetch(cells, starts[queue[head + 4]])
                v, k = queue[head], cliques_of[queue[head], 0]
                head += 1
                if cliques_of[v, 1] < 0:
                    high = _beyond(starts, cells, bounds[k], bounds[k + 1], v, low)
            size = members(cells, low, high, clique)
            for i in range(size):
                prefetch(cliques_of, clique[i])
                prefetch(cells, starts[clique[i]])
            fits, i = size > 1, 0
            while fits and i < size:
                v, k = clique[i], cliques_of[clique[i], 0]
                end = _beyond(starts, cells, low, high, v, high)
                if k < 0:
                    fits = _is_clique(starts, cells, high, end, proofs, listed)
                else:
                    uncovered = difference(cells, high, end, bounds[k], bounds[k + 1], end) - end
                    fits = cliques_of[v, 1] < 0 and uncovered == 0
                i += 1
            if fits:
                for i in range(size):
                    if cliques_of[clique[i], 0] < 0:
                        cliques_of[clique[i], 0], queue[tail] = count, clique[i]
                        tail += 1
                    else:
                        cliques_of[clique[i], 1] = count
                count += 1
                bounds[count], choices = high, 0
    return count
