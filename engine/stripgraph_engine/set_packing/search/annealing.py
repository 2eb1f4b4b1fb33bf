"""Simulated annealing: put a set in, and evict those that it meets.

Most moves keep the value and shift a *hole*, an unused element with a price, like a step along an
alternating path. Holes that meet make room for one more set. Prices guide the search twice: a set's
*appeal* is its value less part of its reduced cost, and much of the effort goes to the holes.

A sweep tries the sets in their order, and then follows each hole for a while, so a large system
streams through the cache.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.system import Incidence, System, entries_of

FREE = -1
_CHEAP = 0.02  # of the mean value: an element with a lower price is no hole
_HOPELESS = 14  # temperatures; a move that loses more is not worth a random number
_MODULUS, _MULTIPLIER, _INCREMENT = 2**32, 1_664_525, 1_013_904_223  # for random numbers


@dataclass(frozen=True)
class Cooling:
    """Temperatures are in units of the mean value."""

    sweeps: int
    hot: float
    cold: float
    guidance: float  # the part of a reduced cost that lessens a set's appeal
    focus: float  # moves at holes, for each move of a sweep over all sets


class Landscape(NamedTuple):
    incidence: Incidence
    values: Array
    appeal: Array
    priced: Array  # whether an element is a hole while it is unused


class Walk(NamedTuple):
    owners: Array  # of each element, or FREE
    random: Array  # one number
    missing: Array  # one number: the value that is still to be gained


def anneal(
    system: System,
    duals: Array,
    start: Array,
    cooling: Cooling,
    goal: int,
    rng: np.random.Generator,
    deadline: Deadline,
) -> Array:
    """The packing that the moves lead to from `start`; they end early at the value `goal`.

    `duals` are prices in units of value.
    """
    expect_work(cooling.sweeps * len(system))
    mean = system.values[start].mean() if len(start) else system.values.mean()
    appeal = system.values - cooling.guidance * np.maximum(system.totals(duals) - system.values, 0)
    priced = (duals > _CHEAP * mean) & (system.holders.sizes > 0)
    land = Landscape(system.incidence, system.values, appeal, priced)
    missing = np.array([goal - int(system.values[start].sum())])
    walk = Walk(system.owners(start), rng.integers(1, _MODULUS, 1), missing)
    temperatures = mean * np.geomspace(cooling.hot, cooling.cold, cooling.sweeps)
    _sweeps(land, walk, temperatures, int(cooling.focus * len(system)), deadline.flag)
    return np.flatnonzero(np.bincount(walk.owners[walk.owners != FREE]))


@borrowing
def _sweeps(land: Landscape, walk: Walk, temperatures: Array, hole_moves: int, stop: Array) -> None:
    for temperature in temperatures:
        for s in range(len(land.values)):
            if _accepts(land, walk, s, temperature):
                _put_in(land, walk, s)
                if walk.missing[0] <= 0:
                    return
        holes = 1
        for e in range(len(walk.owners)):
            holes += walk.owners[e] == FREE and land.priced[e]
        for e in range(len(walk.owners)):
            if walk.missing[0] <= 0 or stop[0]:
                return
            if walk.owners[e] == FREE and land.priced[e]:
                _follow_hole(land, walk, e, hole_moves // holes, temperature)


@inlined
def _follow_hole(land: Landscape, walk: Walk, hole: int, moves: int, temperature: float) -> None:
    starts = land.incidence.holder_starts
    for _ in range(moves):
        if hole == FREE or walk.missing[0] <= 0:
            return
        count = starts[hole + 1] - starts[hole]
        s = land.incidence.holders[starts[hole] + int(_uniform(walk) * count)]
        if _accepts(land, walk, s, temperature):
            evicted = _put_in(land, walk, s)
            hole = FREE if evicted == FREE else _hole_in(land, walk, evicted)


@inlined
def _uniform(walk: Walk) -> float:
    walk.random[0] = walk.random[0] * _MULTIPLIER + _INCREMENT & _MODULUS - 1
    return walk.random[0] * (1 / _MODULUS)


@inlined
def _accepts(land: Landscape, walk: Walk, s: int, temperature: float) -> bool:
    """Whether putting s in loses no more appeal than chance allows."""
    gain = land.appeal[s]
    last = second = third = FREE  # rivals that were charged; one before them is charged again
    for i in entries_of(land.incidence, s):
        rival = walk.owners[np.uint32(land.incidence.elements[np.uint64(i)])]
        if rival != FREE and rival != last and rival != second and rival != third:
            gain -= land.appeal[np.uint32(rival)]
            if gain < -_HOPELESS * temperature or rival == s:
                return False
            last, second, third = rival, last, second
    return gain >= 0 or _uniform(walk) < math.exp(gain / temperature)


@borrowing
def _put_in(land: Landscape, walk: Walk, s: int) -> int:
    """Returns a set that this evicts, or FREE."""
    incidence, owners, evicted = land.incidence, walk.owners, FREE
    walk.missing[0] -= land.values[s]
    for i in entries_of(incidence, s):
        e = np.uint32(incidence.elements[np.uint64(i)])
        if owners[e] != FREE:
            evicted = owners[e]
            walk.missing[0] += land.values[evicted]
            for j in entries_of(incidence, evicted):
                owners[np.uint32(incidence.elements[np.uint64(j)])] = FREE
        owners[e] = s
    return evicted


@inlined
def _hole_in(land: Landscape, walk: Walk, s: int) -> int:
    """The first hole among the elements of s, from a random one on; or FREE."""
    first, end = land.incidence.starts[s], land.incidence.starts[s + 1]
    i = first + int(_uniform(walk) * (end - first))
    for _ in range(end - first):
        e = land.incidence.elements[i]
        if walk.owners[e] == FREE and land.priced[e]:
            return int(e)
        i = i + 1 if i + 1 < end else first
    return FREE
