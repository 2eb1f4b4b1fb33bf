"""Greedy packings: the first answer, and the repair of a choice whose sets overlap."""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing
from stripgraph_engine.set_packing.system import System


def greedy_packing(system: System, preferred: Array | None = None) -> Array:
    """A maximal packing: what fits of `preferred`, then the most value for the fewest conflicts."""
    used, chosen = np.zeros(system.universe, bool), np.zeros(len(system), bool)
    if preferred is not None:
        _fill(system.sets.starts, system.sets.items, preferred.astype(np.int64), used, chosen)
    free = np.flatnonzero(~np.logical_or.reduceat(used[system.sets.items], system.sets.starts[:-1]))
    rest = system if len(free) == len(system) else system.take(free)
    if len(rest):
        conflicts = rest.totals(rest.degrees - 1) + 1
        order = free[np.argsort((conflicts / rest.values).astype(np.float32), kind="stable")]
        _fill(system.sets.starts, system.sets.items, order, used, chosen)
    return np.flatnonzero(chosen)


@borrowing
def _fill(starts: Array, elements: Array, order: Array, used: Array, chosen: Array) -> None:
    for s in order:
        i = starts[s]
        while i < starts[s + 1] and not used[elements[i]]:
            i += 1
        if i == starts[s + 1]:
            chosen[s] = True
            for i in range(starts[s], starts[s + 1]):
                used[elements[i]] = True
