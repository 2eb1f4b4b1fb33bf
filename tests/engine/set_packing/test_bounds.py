import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.graphs.family import Family
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.bounds.cuts import overfull_cliques, tightened
from stripgraph_engine.set_packing.bounds.prices import Relaxation
from stripgraph_engine.set_packing.system import System
from tests.engine.set_packing.systems import (
    induced_matching_system,
    is_packing,
    optimum,
    priced,
    random_system,
)


@pytest.mark.parametrize("top", [1, 100, 2**52])
@pytest.mark.parametrize("steps", [0, 200])
def test_prices_are_valid_however_far_they_got(steps, top, both_modes):
    for seed in range(3):
        system = random_system(seed, top=top)
        prices, scale = priced(system, steps)
        assert prices.min() >= 0
        assert (system.totals(prices) >= system.values * scale).all()
        assert system.simple_bound >= optimum(system)


def test_prices_reach_the_linear_bound():
    prices, scale = priced(System.of(Family.of([i, (i + 1) % 5] for i in range(5))), 300)
    assert prices.sum() / scale == pytest.approx(2.5, abs=0.01)


def test_overfull_groups_meet_pairwise_and_are_maximal(both_modes):
    count = 0
    for seed in range(10):
        system, rng = random_system(seed), np.random.default_rng(seed)
        shares = rng.random(len(system)) / 4
        for group in overfull_cliques(system, shares, rng, Deadline()).tolist():
            meets_all = [
                s for s in range(len(system)) if not any(is_packing(system, [s, t]) for t in group)
            ]
            assert meets_all == sorted(group)
            assert shares[group].sum() > 1
            count += 1
    assert count > 10


@pytest.mark.parametrize("top", [1, 100])
def test_cuts_lower_the_bound_and_keep_the_optimum(top):
    for size in (4, 6):
        system = induced_matching_system(nx.grid_2d_graph(4, size))
        system.values[:] = np.random.default_rng(size).integers(
            top, top + top // 10 + 1, len(system)
        )
        tight = tightened(Relaxation.of(system), top, 0, Deadline())
        assert optimum(tight) == optimum(system)
        (before, scale), (after, tight_scale) = priced(system, 200), priced(tight, 200)
        assert after.sum() / tight_scale < before.sum() / scale - 0.1 * top
