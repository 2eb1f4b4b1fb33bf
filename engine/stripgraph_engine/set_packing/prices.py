"""Prices for the elements, such that every set costs at least one unit.

Disjoint sets pay for different elements, so the sum of the prices bounds the optimum. The least
sum is the dual of the linear relaxation. We approach it by the primal-dual hybrid gradient method
with Halpern's anchoring and restarts (Lu and Yang, 2024), then round to integers and repair, so
the bound is exact however far the method got.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.system import System

UNIT = 1 << 16


def improve_prices(
    system: System, shares: Array, duals: Array, steps: int, deadline: Deadline
) -> Array:
    """Move a fractional packing and its duals, in place, towards the optimum.

    Returns valid prices in units of 1/UNIT.
    """
    expect_work(steps * len(system.sets.items))
    done = 0
    while done < steps and not deadline.expired():
        stint = max(30, steps // 8, min(done // 2, steps - done))
        _iterate(*system.arrays, shares, duals, stint, deadline.flag)
        done += stint
    prices = np.ceil(np.clip(duals, 0, 1) * UNIT).astype(np.int64)
    _repair(*system.arrays, prices, system.totals(prices) - UNIT)
    return prices


@compiled
def _iterate(
    starts: Array,
    items: Array,
    holder_starts: Array,
    holders: Array,
    shares: Array,
    duals: Array,
    steps: int,
    stop: Array,
) -> None:
    first_shares, first_duals = np.empty(len(shares)), np.empty(len(duals))
    ahead = np.empty(len(shares))
    for s in range(len(shares)):
        first_shares[s] = shares[s]
    for e in range(len(duals)):
        first_duals[e] = duals[e]
    for step in range(steps):
        last = step == steps - 1 or stop[0] != 0
        pull = 1.0 / (step + 2)
        for s in range(len(shares)):
            gain = 1.0
            for i in range(starts[s], starts[s + 1]):
                gain -= duals[np.uint32(items[i])]
            share = max(0.0, shares[s] + gain / (starts[s + 1] - starts[s]))
            ahead[s] = 2 * share - shares[s]
            shares[s] = share if last else ahead[s] + pull * (first_shares[s] - ahead[s])
        for e in range(len(duals)):
            excess = -1.0
            for j in range(holder_starts[e], holder_starts[e + 1]):
                excess += ahead[np.uint32(holders[j])]
            dual = max(0.0, duals[e] + excess / max(1, holder_starts[e + 1] - holder_starts[e]))
            reflected = 2 * dual - duals[e]
            duals[e] = dual if last else reflected + pull * (first_duals[e] - reflected)
        if last:
            break


@compiled
def _repair(
    starts: Array, items: Array, holder_starts: Array, holders: Array, prices: Array, surplus: Array
) -> None:
    """Move each price until its cheapest set costs one unit. The first round only raises half."""
    for round_ in range(3):
        for e in range(len(prices)):
            least = prices[e]
            for j in range(holder_starts[e], holder_starts[e + 1]):
                least = min(least, surplus[holders[j]])
            change = -least // 2 if round_ == 0 else -least
            prices[e] += change
            for j in range(holder_starts[e], holder_starts[e + 1]):
                surplus[holders[j]] += change
