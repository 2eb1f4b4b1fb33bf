"""A tighter relaxation, with an extra element for some groups of sets that meet pairwise.

A packing has at most one set of such a group, so the element changes no optimum. The four edges
around a face of a grid are one. The extra elements serve the prices alone: they would widen every
elimination order.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.prices import UNIT, improve_prices
from stripgraph_engine.set_packing.standing import Standing
from stripgraph_engine.set_packing.system import System

_EXCESS = 1.02  # the total share above which a group is worth an element
_EFFORT = 200  # sets compared in one search, for each entry of the system
STEPS = 300


class Cuts:
    """Starts from a fractional packing of the standing's system and its duals."""

    def __init__(self, standing: Standing, shares: Array, duals: Array) -> None:
        self._standing, self._shares, self._duals = standing, shares.copy(), duals.copy()
        self._holders = standing.system.holders

    def tighten(self, rng: np.random.Generator, deadline: Deadline) -> float:
        """Add groups, lower the bounds and refute sets. Returns the bound before rounding."""
        standing = self._standing
        rows = np.flatnonzero(standing.hopeful())
        self._add(standing.system.restricted(rows), rng, deadline)
        sets = System.of(self._holders).holders.take(rows)
        system = System(sets, len(self._holders), rows)
        shares = self._shares[rows]
        prices = improve_prices(system, shares, self._duals, STEPS, deadline)
        self._shares[rows] = shares
        parts = standing.set_parts[self._holders.items[self._holders.starts[:-1]]]
        totals = np.bincount(parts, prices).astype(np.int64)
        standing.refute(rows[~standing.affordable(system, prices, totals)])
        standing.limit(np.arange(len(totals)), totals // UNIT)
        return float(totals.sum() / UNIT)

    def _add(self, system: System, rng: np.random.Generator, deadline: Deadline) -> None:
        """Replace the groups that have no price by those that the shares overfill."""
        own = np.arange(len(self._duals)) < self._standing.system.universe
        kept = np.flatnonzero(own | (self._duals > 0))
        new = overfull(system, self._shares, rng, deadline)
        self._holders = Family.joined(self._holders.take(kept), new)
        self._duals = np.append(self._duals[kept], np.zeros(len(new)))


def overfull(system: System, shares: Array, rng: np.random.Generator, deadline: Deadline) -> Family:
    """Maximal groups of sets that meet pairwise and whose shares exceed 1. Both go by names."""
    shares = shares[system.names]
    seeds = rng.permutation(np.flatnonzero((shares > 0.02) & (shares < 0.98)))
    starts = np.zeros(len(seeds) + 1, np.int64)
    members = np.empty(len(system.sets.items) + len(system), np.int64)
    seen, marks = np.full(len(system), -1), np.full(system.universe, -1)
    scratch = np.empty(len(system), np.int64), seen, marks, np.zeros(len(system), bool)
    count = _grow(*system.arrays, shares, seeds, starts, members, *scratch, deadline.flag)
    return Family(starts[: count + 1], system.names[members[: starts[count]]].astype(np.int32))


@compiled
def _grow(
    starts: Array,
    items: Array,
    holder_starts: Array,
    holders: Array,
    shares: Array,
    seeds: Array,
    bounds: Array,
    members: Array,
    candidates: Array,
    seen: Array,
    marks: Array,
    grouped: Array,
    stop: Array,
) -> int:
    """Grow a group from each seed by the largest share that fits; return how many are kept."""
    count, effort = 0, _EFFORT * len(items)
    for seed in seeds:
        end, left = bounds[count], 0
        if stop[0] or effort < 0 or end > len(items):
            break
        if grouped[seed]:
            continue
        for i in range(starts[seed], starts[seed + 1]):
            for j in range(holder_starts[items[i]], holder_starts[items[i] + 1]):
                if seen[holders[j]] != seed:
                    seen[holders[j]], candidates[left] = seed, holders[j]
                    left += 1
        member, total, reach = seed, 0.0, np.inf
        while member >= 0 and reach > _EXCESS:
            members[end] = member
            end += 1
            total += shares[member]
            for i in range(starts[member], starts[member + 1]):
                marks[items[i]] = member
            effort -= left
            kept, largest, reach = 0, -1, total
            for j in range(left):
                s = candidates[j]
                i = starts[s]
                while i < starts[s + 1] and marks[items[i]] != member:
                    i += 1
                if i < starts[s + 1] and s != member:
                    candidates[kept] = s
                    kept += 1
                    reach += shares[s]
                    if largest < 0 or shares[s] > shares[largest]:
                        largest = s
            member, left = largest, kept
        if total > _EXCESS:
            for i in range(bounds[count], end):
                grouped[members[i]] = True
            count += 1
            bounds[count] = end
    return count
