import functools
import math

import numpy as np
import pytest

from engine.deadline import Deadline
from engine.family import Family
from engine.solvers.set_packing import elimination, mip, pack_sets
from engine.solvers.set_packing.dynamic import best_packing
from engine.solvers.set_packing.prices import UNIT, improve_prices
from engine.solvers.set_packing.race import race
from engine.solvers.set_packing.reduce import reduce
from engine.solvers.set_packing.rounds import Effort, Rounds
from engine.solvers.set_packing.standing import Standing
from engine.solvers.set_packing.system import System
from engine.solvers.set_packing.walk import walk


def random_system(seed, universe=18, count=30):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(2, 5, count)
    system = System.of(Family.of(rng.choice(universe, size, replace=False) for size in sizes))
    return system.restricted(np.arange(count))


def optimum(system):
    masks = [sum(1 << e for e in row) for row in system.sets.tolist()]

    @functools.cache
    def best(free):
        least = free & -free
        taken = [1 + best(free & ~m) for m in masks if m & least and m & free == m]
        return max([best(free ^ least), *taken]) if free else 0

    return best((1 << system.universe) - 1)


def is_packing(system, chosen):
    items = system.sets.take(np.asarray(chosen, np.int64)).items.tolist()
    return len(items) == len(set(items))


def priced(system, steps=60):
    return improve_prices(
        system, np.zeros(len(system)), np.zeros(system.universe), steps, Deadline()
    )


def test_reductions_keep_the_optimum(both_modes):
    fired = 0
    for seed in range(60):
        system = random_system(seed, count=8 + seed % 20)
        taken, rest = reduce(system, Deadline())
        assert len(taken) + optimum(rest) == optimum(system)
        fired += len(taken)
    assert fired > 30


@pytest.mark.parametrize("steps", [0, 200])
def test_prices_are_valid_however_far_they_got(steps, both_modes):
    for seed in range(10):
        system = random_system(seed)
        prices = priced(system, steps)
        assert prices.min() >= 0
        assert system.totals(prices).min() >= UNIT


def test_prices_reach_the_linear_bound():
    pentagon = System.of(Family.of([i, (i + 1) % 5] for i in range(5)))
    assert priced(pentagon, 300).sum() / UNIT == pytest.approx(2.5, abs=0.01)


@pytest.mark.parametrize("beam", [1, 2, 5, 4096])
def test_any_beam_gives_a_packing_and_a_true_bound(beam, both_modes):
    exact = 0
    for seed in range(25):
        system = random_system(seed)
        best, prices = optimum(system), priced(system)
        order = elimination.eliminate(system, Deadline(), seed)
        labels, slack = np.zeros(system.universe, np.int32), np.array([prices.sum() - best * UNIT])
        chosen, lost = best_packing(system, order, labels, prices, slack, beam, Deadline())
        assert is_packing(system, chosen)
        assert len(chosen) <= best <= (prices.sum() - lost[0]) // UNIT
        exact += len(chosen) == (prices.sum() - lost[0]) // UNIT
    assert exact == 25 if beam > 5 else exact < 25


def test_elements_that_are_not_eliminated_still_give_a_true_bound():
    for seed in range(25):
        system = random_system(seed)
        best, prices = optimum(system), priced(system)
        whole = elimination.eliminate(system, Deadline())
        late = whole.order[-1 - seed % 6 :]
        part = elimination.Elimination(
            whole.order[: -len(late)],
            np.where(np.isin(whole.parents, late), -1, whole.parents),
            np.where(np.isin(np.arange(system.universe), late), 0, whole.bits),
        )
        labels, slack = np.zeros(system.universe, np.int32), np.array([prices.sum() - best * UNIT])
        _, lost = best_packing(system, part, labels, prices, slack, 4096, Deadline())
        assert best <= (prices.sum() - lost[0]) // UNIT


def test_local_search_finds_small_optima(both_modes):
    for seed in range(8):
        system = random_system(seed)
        best, rng, start = optimum(system), np.random.default_rng(seed), np.empty(0, np.int64)
        found = walk(system, priced(system), start, 5000, best, rng, Deadline())
        assert is_packing(system, found)
        assert best - 1 <= len(found) <= best


def test_highs_beats_a_size_or_proves_that_it_cannot():
    for seed in range(10):
        system = random_system(seed)
        best = optimum(system)
        found, bound = mip.beat(system, best - 1, math.inf)
        assert is_packing(system, found)
        assert len(found) == bound == best
        assert mip.beat(system, best, math.inf)[1] == best


def test_the_race_settles_what_a_weak_round_leaves_open():
    for seed in range(10):
        standing = Standing(random_system(seed))
        rounds = Rounds(standing, seed)
        rounds.play(Effort(0, 0, 1), Deadline())
        assert not standing.settled
        race(rounds, Deadline(), None)
        assert standing.best().sum() == standing.bounds.sum() == optimum(standing.system)


def test_the_whole_solver_agrees_with_highs():
    for seed in range(8):
        system = random_system(seed, universe=70, count=110)
        packing = pack_sets(system.sets, Deadline(), seed)
        assert is_packing(system, packing.chosen)
        assert len(packing.chosen) == packing.upper_bound == mip.beat(system, 0, math.inf)[1]
