"""Branch and bound for a component with few sets, most of which meet.

There the linear relaxation is weak and every elimination order is wide. A packing is an
independent set of the graph of conflicts, so a greedy partition of the candidates into groups that
conflict pairwise bounds it. Only the sets outside the first groups are branched on. This is the
maximum clique search of Tomita and Seki (2003), on bit vectors, with the pruning by triples of
San Segundo, Nikolaev and Batsyn (2015).
"""

import numpy as np

from stripgraph_engine.graphs.bit_sets import WIDTH, blocks, least
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.system import System

MAX_SETS = 6_000
MAX_DEPTH = 48  # the groups bound larger packings too loosely


def branch(system: System, size: int, steps: int, deadline: Deadline) -> tuple[Array, Array]:
    """The names in the largest packing of more than `size` sets that so many steps find, if any.

    Also returns the names of the sets that are *refuted*: no packing with one of them beats both.
    A later search may leave those out, and a search that ends refutes them all.
    """
    expect_work(steps * len(system))
    order = _most_conflicts_last(_conflicts(system.sets, system.universe))
    rows, depth = _conflicts(system.sets.take(order), system.universe), max(size, MAX_DEPTH) + 2
    candidates, groups = np.zeros((2, depth + 2, rows.shape[1]), np.int64)
    candidates[0] = np.bitwise_or.reduce(rows)
    branches, counts = np.full((depth, len(system)), -1), np.full(depth, -1)
    best, names = np.full(depth, -1), system.names[order]
    scratch = candidates, branches, counts, groups, np.zeros(depth, bool)
    if _search(rows, *scratch, best, size, steps, deadline.flag):
        return names[best[best >= 0]], names
    done = branches[0, counts[0] + 1 :]
    return names[best[best >= 0]], names[done[done >= 0]]


def _conflicts(sets: Family, universe: int) -> Array:
    """For each set, the bits of those that it meets, itself among them."""
    holders = np.zeros((universe, blocks(len(sets))), np.int64)
    block, place = np.divmod(sets.owners.astype(np.int64), WIDTH)
    np.bitwise_or.at(holders, (sets.items, block), 1 << place)
    conflicts = np.empty((len(sets), holders.shape[1]), np.int64)
    for s, elements in enumerate(sets):
        conflicts[s] = np.bitwise_or.reduce(holders[elements])
    return conflicts


def _most_conflicts_last(conflicts: Array) -> Array:
    n, everyone = len(conflicts), np.arange(len(conflicts))
    octets = conflicts.astype("<i8").view(np.uint8)
    met = np.unpackbits(octets, axis=1, bitorder="little").take(everyone + everyone // WIDTH, 1)
    degrees, order = met.sum(axis=1, dtype=np.int32), np.empty(n, np.int64)
    for place in reversed(range(n)):
        order[place] = s = degrees.argmax()
        degrees -= met[s]
        degrees[s] = -1
    return order


@compiled
def _absorbed(conflicts: Array, groups: Array, spent: Array, count: int, s: int) -> bool:
    """Whether the first `count` groups and s hold no packing of count + 1 sets."""
    words = conflicts.shape[1]
    for g in range(count):
        if spent[g]:
            continue
        only, met = -1, 0
        for w in range(words):
            word = groups[g, w] & ~conflicts[s, w]
            if word:
                met += 2 if word & word - 1 else 1
                if met > 1:
                    break
                only = least(w, word)
        if met == 0:
            groups[g, s // WIDTH] |= 1 << s % WIDTH
            return True
        if met > 1:
            continue
        for h in range(count):
            if h == g or spent[h]:
                continue
            w = 0
            while w < words and not groups[h, w] & ~conflicts[s, w] & ~conflicts[only, w]:
                w += 1
            if w == words:
                spent[g] = spent[h] = True
                return True
    return False


@compiled
def _branching(
    conflicts: Array, candidates: Array, count: int, groups: Array, spent: Array, out: Array
) -> int:
    """List candidates without which no more than `count` fit; return their number."""
    words, left, open_ = len(candidates), len(groups) - 1, len(groups) - 2
    for w in range(words):
        groups[left, w] = candidates[w]
    for g in range(count):
        spent[g] = False
        for w in range(words):
            groups[open_, w], groups[g, w] = groups[left, w], 0
        for w in range(words):
            while groups[open_, w]:
                word = groups[open_, w]
                s = least(w, word)
                groups[g, w] |= word & -word
                groups[open_, w] = word & word - 1
                for x in range(w, words):
                    groups[open_, x] &= conflicts[s, x]
            groups[left, w] &= ~groups[g, w]
    size = 0
    for w in range(words):
        word = groups[left, w]
        while word:
            s = least(w, word)
            word &= word - 1
            if not _absorbed(conflicts, groups, spent, count, s):
                out[size] = s
                size += 1
    return size


@compiled
def _search(
    conflicts: Array,
    candidates: Array,
    branches: Array,
    counts: Array,
    groups: Array,
    spent: Array,
    best: Array,
    size: int,
    steps: int,
    stop: Array,
) -> bool:
    """At depth d the branches before `counts[d]` wait, and the one at it is in the packing."""
    depth = 0
    while depth >= 0:
        if counts[depth] < 0:
            if depth > size:
                size = depth
                for d in range(depth):
                    best[d] = branches[d, counts[d]]
            if steps == 0 or stop[0] or depth == len(counts) - 1:
                return False
            steps -= 1
            counts[depth] = _branching(
                conflicts, candidates[depth], size - depth, groups, spent, branches[depth]
            )
        if counts[depth] == 0:
            depth -= 1
            continue
        counts[depth] -= 1
        s = branches[depth, counts[depth]]
        for w in range(candidates.shape[1]):
            candidates[depth + 1, w] = candidates[depth, w] & ~conflicts[s, w]
        candidates[depth, s // WIDTH] &= ~(1 << s % WIDTH)
        depth += 1
        counts[depth] = -1
    return True
