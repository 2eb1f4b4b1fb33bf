"""Simulated annealing: put a set in, and evict those that it meets.

Most moves keep the value and shift a *hole*, an unused element with a price, like a step along an
alternating path. Holes that meet make room for one more set. Prices guide the search twice: a set's
*appeal* is its value less part of its reduced cost, and much of the effort goes to the holes.

Sets are tried in their order, not at random, so a large system streams through the cache.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.system import Incidence, System, entries_of

FREE = -1
_CHEAP = 0.02  # of the mean value: an element with a lower price is no hole
_TRIES = 8  # holders of a hole that one visit tries
_SCANS = 8  # elements that are passed over in the time of one move
_NOISE = 1 << 12  # random numbers that a run draws; a power of two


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


class Chance(NamedTuple):
    temperatures: Array  # of each sweep
    offsets: Array  # for each sweep, where it starts in `noise`
    noise: Array  # exponential: the loss that a move may cause at temperature 1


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
    land = Landscape(system.incidence, system.values, appeal, duals > _CHEAP * mean)
    chance = Chance(
        mean * np.geomspace(cooling.hot, cooling.cold, cooling.sweeps),
        rng.integers(_NOISE, size=cooling.sweeps),
        rng.exponential(size=_NOISE),
    )
    owners, missing = system.owners(start), goal - int(system.values[start].sum())
    _sweeps(land, owners, chance, int(cooling.focus * len(system)), missing, deadline.flag)
    return np.flatnonzero(np.bincount(owners[owners != FREE]))


@borrowing
def _sweeps(
    land: Landscape, owners: Array, chance: Chance, hole_moves: int, missing: int, stop: Array
) -> None:
    for sweep in range(len(chance.temperatures)):
        temperature, tick = chance.temperatures[sweep], chance.offsets[sweep]
        stride = 2 * (tick // 3) + 1
        for s in range(len(land.values)):
            tick += stride
            missing -= _move(land, owners, s, temperature * chance.noise[tick & _NOISE - 1])
            if missing <= 0:
                return
        effort = hole_moves
        while effort > 0 and not stop[0]:
            effort -= len(owners) // _SCANS + 1
            for e in range(len(owners)):
                if owners[e] == FREE and land.priced[e]:
                    tick += stride
                    effort -= _TRIES
                    missing -= _fill_hole(land, owners, e, chance.noise, tick, temperature)
                    if missing <= 0:
                        return
        if stop[0]:
            return


@inlined
def _fill_hole(
    land: Landscape, owners: Array, e: int, noise: Array, tick: int, temperature: float
) -> int:
    """Try some holders of e, from a random one on, until one gets in. Returns the gain."""
    first, end = land.incidence.holder_starts[e], land.incidence.holder_starts[e + 1]
    j = first + int(noise[tick & _NOISE - 1] * _NOISE * _NOISE + tick) % (end - first)
    for attempt in range(min(end - first, _TRIES)):
        allowance = temperature * noise[tick + attempt + 1 & _NOISE - 1]
        gain = _move(land, owners, land.incidence.holders[j], allowance)
        if owners[e] != FREE:
            return gain
        j = j + 1 if j + 1 < end else first
    return 0


@inlined
def _move(land: Landscape, owners: Array, s: int, allowance: float) -> int:
    """Put s in, if that loses no more appeal than the allowance. Returns the gain in value."""
    elements, budget = land.incidence.elements, land.appeal[s] + allowance
    last = second = third = FREE  # rivals that were charged; one before them is charged again
    for i in entries_of(land.incidence, s):
        rival = owners[np.uint32(elements[np.uint64(i)])]
        if rival != FREE and rival != last and rival != second and rival != third:
            budget -= land.appeal[np.uint32(rival)]
            if budget < 0 or rival == s:
                return 0
            last, second, third = rival, last, second
    if budget < 0:
        return 0
    gain = land.values[s]
    for i in entries_of(land.incidence, s):
        rival = owners[elements[i]]
        if rival != FREE:
            gain -= land.values[rival]
            for j in entries_of(land.incidence, rival):
                owners[elements[j]] = FREE
        owners[elements[i]] = s
    return gain
