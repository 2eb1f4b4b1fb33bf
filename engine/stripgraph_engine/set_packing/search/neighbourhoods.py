"""Large neighbourhoods: regions whose borders keep the sets that they have now.

The regions do not meet, and each is small, so an exact method solves all of them at once.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing
from stripgraph_engine.set_packing.system import Incidence, System, entries_of, holders_of


def regions(
    system: System, packing: Array, size: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The sets that lie within regions of about `size` elements, and those that stay fixed."""
    homes = np.full(system.universe, -1, np.int32)
    seeds = rng.permutation(system.universe)
    _grow(system.incidence, seeds, size, homes, np.empty(system.universe, np.int32))
    listed, starts = homes[system.sets.items], system.sets.starts[:-1]
    within = np.minimum.reduceat(listed, starts) == np.maximum.reduceat(listed, starts)
    fixed = packing[~within[packing]]
    blocked = (system.owners(fixed) >= 0)[system.sets.items]
    return np.flatnonzero(within & ~np.logical_or.reduceat(blocked, starts)), fixed


@borrowing
def _grow(incidence: Incidence, seeds: Array, size: int, homes: Array, queue: Array) -> None:
    """Grow a ball from each seed that is still free, through the free elements."""
    for seed in seeds:
        if homes[seed] >= 0:
            continue
        homes[seed], queue[0] = seed, seed
        head, tail = 0, 1
        while head < tail < size:
            for j in holders_of(incidence, queue[head]):
                for i in entries_of(incidence, incidence.holders[j]):
                    e = incidence.elements[i]
                    if homes[e] < 0:
                        homes[e], queue[tail] = seed, e
                        tail += 1
            head += 1
