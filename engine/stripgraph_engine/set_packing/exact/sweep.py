"""An elimination order that sweeps each component from one end to the other.

On a lattice, least fill grows many patches whose large tables must then be joined, while a sweep
keeps one narrow front. It may start at a far end, or move from that end towards a corner beside it,
which on a square runs along a side. Averaging these heights over neighbours straightens the front,
and the narrowest of the orders on the way is kept.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.numbering import breadth_first
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.exact.elimination import MAX_BAG, Elimination
from stripgraph_engine.set_packing.system import System

MAX_ENTRIES = 300_000  # of the sets; a sweep visits them a thousand times
_AVERAGINGS = (0, 4, 12, 32, 128)  # before each order that is tried
_HOPELESS = 2  # times the widest front that fits; averaging does not narrow one that much
_GROWTH = 1.2  # of a table, roughly, for each element in the front


def sweep(system: System, deadline: Deadline, seed: int = 0) -> Elimination:
    """A component whose front outgrows a machine word is not eliminated."""
    n = system.universe
    parts, slopes = _slopes(system, seed)
    slots = np.sort(parts)  # the component at each place of an order
    best, widths = np.arange(n), np.zeros(n, np.int64)
    least = np.full(n, np.inf)
    for heights in itertools.chain(*(_averaged(system, slope, deadline) for slope in slopes)):
        order = _hastened(system, np.lexsort((heights, parts)))
        fronts = np.cumsum(np.bincount(_entries(system, order), minlength=n)) - np.arange(n)
        costs = np.bincount(slots, _GROWTH ** np.minimum(fronts, 1000), n)
        better, least = (costs < least)[slots], np.minimum(costs, least)
        best[better], widths[better] = order[better], fronts[better]
        hopeless = np.bincount(slots, widths > _HOPELESS * MAX_BAG, n)[parts] > 0
        if 2 * hopeless[system.sets.items].sum() >= system.entries:
            break
    narrow = np.bincount(slots, widths > MAX_BAG)[slots] == 0
    parents = np.full(n, -1, np.int64)
    chained = np.flatnonzero(narrow[1:] & (slots[1:] == slots[:-1]))
    parents[best[chained]] = best[chained + 1]
    return Elimination(best[narrow], parents, _bits(best, _entries(system, best), narrow))


def _slopes(system: System, seed: int) -> tuple[Array, list[Array]]:
    """The component of each element, and three heights for it."""
    shifted = Family(system.sets.starts, system.sets.items + np.int32(len(system)))
    rows = Family.joined(shifted, system.holders)

    def distances(preferences: Array) -> tuple[Array, Array]:
        """From the element of each component that is preferred most."""
        seeds = np.argsort(-preferences, kind="stable") + len(system)
        search = breadth_first(rows, np.ones(len(rows), bool), seeds)
        elements = search.image[len(system) :]
        return search.component[elements], search.depth[elements].astype(float)

    parts, from_anywhere = distances(np.random.default_rng(seed).random(system.universe))
    _, from_end = distances(distances(from_anywhere)[1])
    _, from_other_end = distances(from_end)
    imbalance = 2 * np.abs(from_end - from_other_end)
    _, from_corner = distances(distances(-imbalance)[1] - imbalance)
    return parts, [from_end, from_end - from_corner, from_other_end - from_corner]


def _averaged(system: System, heights: Array, deadline: Deadline) -> Iterator[Array]:
    owners = system.sets.owners
    for averagings in _AVERAGINGS:
        for _ in range(averagings):
            if deadline.expired():
                return
            means = system.totals(heights) / system.sets.sizes
            sums = np.bincount(system.sets.items, means[owners], len(heights))
            heights = (heights + sums) / (system.holders.sizes + 1)
        yield heights


def _openings(system: System, order: Array) -> Array:
    """For each entry of the sets, the place in the order of the first element of its set."""
    places = np.argsort(order)[system.sets.items]
    return np.repeat(np.minimum.reduceat(places, system.sets.starts[:-1]), system.sets.sizes)


def _entries(system: System, order: Array) -> Array:
    """For each element, the place in the order at which it enters the front."""
    entries = np.argsort(order)
    np.minimum.at(entries, system.sets.items, _openings(system, order))
    return entries


def _hastened(system: System, order: Array) -> Array:
    """The order in which each element leaves the front as soon as all its sets are open."""
    exits = _entries(system, order)
    np.maximum.at(exits, system.sets.items, _openings(system, order))
    return order[np.argsort(exits[order], kind="stable")]


def _bits(order: Array, entries: Array, narrow: Array) -> Array:
    """A power of two for each element, different among those that share the front."""
    entering = Family.from_labels(len(order), entries).tolist()
    bits, used = [0] * len(order), 0
    for place in np.flatnonzero(narrow).tolist():
        for e in entering[place]:
            bits[e] = ~used & used + 1
            used |= bits[e]
        used ^= bits[order[place]]
    return np.array(bits, np.int64)
