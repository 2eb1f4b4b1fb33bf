"""Rules that shrink a set packing instance and keep its optimum.

- An element is dropped if its sets all share another element, or if only one set holds it.
- A set is dropped if it contains another.
- A set with no element left is taken.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.system import System

_SWEEPS = 4  # between two compactions
_EFFORT = 2_000  # comparisons for an average set in one sweep; dense systems are reduced in part


def reduce(system: System, deadline: Deadline, kinds: Array | None = None) -> tuple[Array, System]:
    """The names of the sets taken, and the rest, which has no empty set if time is left.

    `kinds` gives each name a kind. A set is then dropped only for one of its own kind.
    """
    taken = [np.empty(0, np.int64)]
    while not deadline.expired():
        alive, needed = np.ones(len(system), bool), np.ones(system.universe, bool)
        sizes = system.sets.sizes
        order = np.argsort(sizes.astype(np.uint16), kind="stable")
        sweeps = 1 if len(taken) < 3 else _SWEEPS
        kind = np.zeros(len(system), np.int64) if kinds is None else kinds[system.names]
        _sweep(*system.arrays, kind, order, sizes, alive, needed, sweeps, deadline.flag)
        if deadline.expired():
            break
        taken.append(system.names[alive & (sizes == 0)])
        before = len(system.sets.items)
        system = system.restricted(np.flatnonzero(alive & (sizes > 0)), needed)
        if not len(system) or len(system.sets.items) > 0.998 * before:
            break
    return np.concatenate(taken), system


@compiled
def _sweep(
    starts: Array,
    items: Array,
    holder_starts: Array,
    holders: Array,
    kind: Array,
    order: Array,
    sizes: Array,
    alive: Array,
    needed: Array,
    sweeps: int,
    stop: Array,
) -> None:
    """Clear `needed` for the elements and `alive` for the sets that are dropped; update `sizes`."""
    tally = np.zeros(len(needed), np.int64)
    signatures = np.zeros(len(alive), np.int64)
    stamp = 0
    for _ in range(sweeps):
        for e in range(len(needed)):
            if not needed[e] or stop[0]:
                continue
            # tally[f] == stamp while f lies in every set met so far.
            met, common = 0, 1
            stamp += 1
            for j in range(holder_starts[e], holder_starts[e + 1]):
                s = holders[j]
                if alive[s]:
                    common = 0
                    for i in range(starts[s], starts[s + 1]):
                        f = items[i]
                        if f != e and needed[f] and (met == 0 or tally[f] == stamp):
                            tally[f] = stamp + 1
                            common += 1
                    met += 1
                    stamp += 1
                    if common == 0 and met > 1:
                        break
            if common or met == 1:
                needed[e] = False
                for j in range(holder_starts[e], holder_starts[e + 1]):
                    sizes[holders[j]] -= 1
        for s in range(len(alive)):
            signature = 0
            if alive[s]:
                for i in range(starts[s], starts[s + 1]):
                    if needed[items[i]]:
                        signature |= 1 << int(items[i]) % 61
            signatures[s] = signature
        effort = _EFFORT * 1_000
        for s in order:
            effort += _EFFORT
            signature = signatures[s]
            if signature == 0 or stop[0]:
                continue
            stamp += 1
            first, end = 0, len(holders) + 1
            for i in range(starts[s], starts[s + 1]):
                e = items[i]
                if needed[e]:
                    tally[e] = stamp
                    if holder_starts[e + 1] - holder_starts[e] < end - first:
                        first, end = holder_starts[e], holder_starts[e + 1]
            if end - first > effort:
                continue
            effort -= end - first
            for j in range(first, end):
                other = holders[j]
                if signatures[other] & signature == signature and other != s:
                    shared = 0
                    for i in range(starts[other], starts[other + 1]):
                        shared += tally[items[i]] == stamp
                    if shared == sizes[s] and kind[other] == kind[s]:
                        alive[other], signatures[other] = False, 0
