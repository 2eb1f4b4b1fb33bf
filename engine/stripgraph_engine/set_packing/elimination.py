"""An order in which to eliminate the elements, greedily by least fill.

Two elements are adjacent when a set holds both. Eliminating one makes a clique of its neighbours,
its *bag*. The bags form a tree decomposition, as far as they are small enough for a machine word.
"""

from dataclasses import dataclass

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.system import System

MAX_BAG = 62
_SPARE = 50_000_000  # entries for neighbours, beyond 64 for each element
_NEVER = MAX_BAG * MAX_BAG  # the score of an element whose bag is too large


@dataclass(frozen=True, eq=False)
class Elimination:
    """Elements that could not be eliminated are missing from `order`; their bits are 0."""

    order: Array
    parents: Array  # the first of an element's bag to be eliminated, or -1
    bits: Array  # a power of two for each element, different within it and its bag


def eliminate(system: System, deadline: Deadline, seed: int = 0) -> Elimination:
    """`seed` breaks ties."""
    shuffled = np.random.default_rng(seed).permutation(system.universe)
    order = np.empty(system.universe, np.int64)
    parents, bits = np.full(system.universe, -1, np.int64), np.zeros(system.universe, np.int64)
    room = min(16 * min(MAX_BAG, system.universe), 64 + _SPARE // (system.universe + 1))
    pool = np.empty(room * system.universe, np.int32)  # if it overflows, nothing is eliminated
    count = _least_fill(*system.arrays, shuffled, pool, order, parents, bits, deadline.flag)
    return Elimination(order[:count], parents, bits)


@compiled
def _least_fill(
    starts: Array,
    items: Array,
    holder_starts: Array,
    holders: Array,
    shuffled: Array,
    pool: Array,
    order: Array,
    parents: Array,
    bits: Array,
    stop: Array,
) -> int:
    n = len(order)
    # The neighbours of e are `degree[e]` entries of `pool` from `first[e]`, with `room[e]` in all.
    first, degree, room = np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n, np.int64)
    mark, position = np.full(n, -1, np.int64), np.full(n, n, np.int64)
    # Circular lists of the elements of each score, whose heads follow the elements.
    after, before = np.zeros(n + _NEVER + 1, np.int64), np.zeros(n + _NEVER + 1, np.int64)
    for e in range(len(after)):
        after[e] = before[e] = e
    top = 0
    for e in shuffled:
        first[e], mark[e] = top, e
        if top + n > len(pool) or stop[0]:
            return 0
        for j in range(holder_starts[e], holder_starts[e + 1]):
            for i in range(starts[holders[j]], starts[holders[j] + 1]):
                if mark[items[i]] != e:
                    mark[items[i]], pool[top] = e, items[i]
                    top += 1
        degree[e] = room[e] = top - first[e]
    count, stamp, least = 0, n, 0
    for e in shuffled:
        if stop[0]:
            return 0
        stamp += 1
        _refile(after, before, e, n + _score(pool, first, degree, mark, e, stamp))
    while least < _NEVER and not stop[0]:
        e = after[n + least]
        if e >= n:
            least += 1
            continue
        _refile(after, before, e, n + _NEVER)
        order[count], position[e] = e, count
        count += 1
        for j in range(first[e], first[e] + degree[e]):
            f = pool[j] + 0
            stamp += 1
            mark[f], at = stamp, first[f]
            if degree[f] + degree[e] > room[f]:
                room[f] = 2 * (degree[f] + degree[e])
                at, top = top, top + room[f]
                if top > len(pool):
                    return 0
            old, first[f] = first[f], at
            for i in range(old, old + degree[f]):
                if pool[i] != e:
                    mark[pool[i]], pool[at] = stamp, pool[i]
                    at += 1
            for i in range(first[e], first[e] + degree[e]):
                if mark[pool[i]] != stamp:
                    pool[at] = pool[i]
                    at += 1
            degree[f] = at - first[f]
        for j in range(first[e], first[e] + degree[e]):
            f, stamp = pool[j] + 0, stamp + 1  # the sum is an int64, as e is
            score = _score(pool, first, degree, mark, f, stamp)
            _refile(after, before, f, n + score)
            least = min(least, score)
    for step in range(count - 1, -1, -1):
        e, used, soonest = order[step], 0, n
        for i in range(first[e], first[e] + degree[e]):
            used |= bits[pool[i]]
            if position[pool[i]] < soonest:
                parents[e], soonest = pool[i], position[pool[i]]
        bits[e] = ~used & used + 1
    return count


@compiled
def _score(pool: Array, first: Array, degree: Array, mark: Array, e: int, stamp: int) -> int:
    """The pairs that eliminating e would make adjacent, with a small charge for its degree."""
    if degree[e] > MAX_BAG:
        return _NEVER
    for j in range(first[e], first[e] + degree[e]):
        mark[pool[j]] = stamp
    missing = degree[e] * (degree[e] - 1)
    for j in range(first[e], first[e] + degree[e]):
        for i in range(first[pool[j]], first[pool[j]] + degree[pool[j]]):
            missing -= mark[pool[i]] == stamp
    return missing // 2 + degree[e] // 2


@compiled
def _refile(after: Array, before: Array, e: int, head: int) -> None:
    """Move e to the end of the list at `head`."""
    after[before[e]], before[after[e]] = after[e], before[e]
    after[e], before[e] = head, before[head]
    after[before[head]] = e
    before[head] = e
