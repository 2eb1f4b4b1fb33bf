"""Local search: put a set in at an unused element, and push out the set that it meets.

Such a move keeps the size and shifts a hole, like a step along an alternating path; holes that
meet make room for one more set. Only elements with a price count as holes, moves to dearer sets
are made reluctantly, and a move that pushes out two sets only rarely.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.prices import UNIT
from stripgraph_engine.set_packing.system import System

_MODULUS = (1 << 31) - 1
_CHEAP = UNIT // 50  # an element below this price may stay unused
_ANYWHERE = 8  # one move in so many ignores the holes
_SETBACKS = _MODULUS // 100_000  # the odds of pushing out two sets
_TEMPERATURES = (0.1, 0.1, 0.05, 0.025)  # in units of price; each stint draws one
_STINT = 1_000_000


def walk(
    system: System,
    prices: Array,
    start: Array,
    moves: int,
    goal: int,
    rng: np.random.Generator,
    deadline: Deadline,
) -> Array:
    """The largest packing met in that many moves from `start`; ends early at the size `goal`."""
    expect_work(moves)
    owner = np.full(system.universe, -1, np.int32)
    members = system.sets.take(start)
    owner[members.items] = start[members.owners]
    best, costs, dear = owner.copy(), system.totals(prices) / UNIT, prices > _CHEAP
    sizes = np.array([len(start), len(start), goal], np.int64)
    for done in range(0, moves, _STINT):
        if sizes[1] >= goal or deadline.expired():
            break
        energies = costs / rng.choice(_TEMPERATURES)
        seed, stint = int(rng.integers(1, _MODULUS)), min(_STINT, moves - done)
        _move(*system.arrays, dear, energies, owner, best, sizes, seed, stint, deadline.flag)
    return np.flatnonzero(np.bincount(best[best >= 0]))


@compiled
def _move(
    starts: Array,
    items: Array,
    holder_starts: Array,
    holders: Array,
    dear: Array,
    energies: Array,
    owner: Array,
    best: Array,
    sizes: Array,
    random: int,
    moves: int,
    stop: Array,
) -> None:
    """`sizes` holds the size of the packing `owner`, that of `best`, and the goal."""
    holes, place, count = np.empty(len(owner), np.int64), np.empty(len(owner), np.int64), 0
    for e in range(len(owner)):
        if dear[e] and owner[e] < 0:
            holes[count], place[e], count = e, count, count + 1
    unsaved = False
    for move in range(moves + 1):
        low, high = 0, len(holders)
        if count and move % _ANYWHERE:
            random = random * 48271 % _MODULUS
            e = holes[random * count >> 31]
            low, high = holder_starts[e], holder_starts[e + 1]
        random = random * 48271 % _MODULUS
        s = holders[low + (random * (high - low) >> 31)]
        first = second = -1
        allowed = True
        for i in range(starts[s], starts[s + 1]):
            rival = owner[items[i]]
            if rival >= 0 and rival != first and rival != second:
                allowed = second < 0
                if not allowed:
                    break
                first, second = rival, first
        if allowed and first >= 0:
            random = random * 48271 % _MODULUS
            if second >= 0:
                allowed = random < _SETBACKS
            elif energies[s] > energies[first]:
                allowed = random < _MODULUS * np.exp(energies[first] - energies[s])
        last = move == moves or sizes[1] >= sizes[2] or stop[0] != 0
        if unsaved and (last or (allowed and second >= 0)):
            for e in range(len(owner)):
                best[e] = owner[e]
            unsaved = False
        if last:
            break
        if not allowed or first == s:
            continue
        while first >= 0:
            for i in range(starts[first], starts[first + 1]):
                e = items[i]
                owner[e] = -1
                if dear[e]:
                    holes[count], place[e], count = e, count, count + 1
            first, second = second, -1
            sizes[0] -= 1
        for i in range(starts[s], starts[s + 1]):
            e = items[i]
            owner[e] = s
            if dear[e]:
                count -= 1
                holes[place[e]], place[holes[count]] = holes[count], place[e]
        sizes[0] += 1
        if sizes[0] > sizes[1]:
            sizes[1], unsaved = sizes[0], True
