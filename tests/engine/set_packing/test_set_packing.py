import functools
import itertools
import math

import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.graphs.family import Family
from stripgraph_engine.runtime.deadline import Deadline, Expired
from stripgraph_engine.set_packing import elimination, maxsat, mip, pack_sets
from stripgraph_engine.set_packing.branch import branch
from stripgraph_engine.set_packing.cuts import Cuts, overfull
from stripgraph_engine.set_packing.dynamic import best_packing
from stripgraph_engine.set_packing.presolve import reduce
from stripgraph_engine.set_packing.prices import UNIT, improve_prices
from stripgraph_engine.set_packing.race import race
from stripgraph_engine.set_packing.rounds import Effort, Rounds
from stripgraph_engine.set_packing.standing import Standing
from stripgraph_engine.set_packing.sweep import sweep
from stripgraph_engine.set_packing.system import System
from stripgraph_engine.set_packing.walk import walk


def random_system(seed, universe=18, count=30):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(2, 5, count)
    system = System.of(Family.of(rng.choice(universe, size, replace=False) for size in sizes))
    return system.restricted(np.arange(count))


def side_by_side(systems):
    firsts = np.cumsum([0, *(system.universe for system in systems)])
    return System.of(
        Family.of(row + firsts[i] for i, system in enumerate(systems) for row in system.sets)
    )


def induced_matching_system(graph):
    numbers = {frozenset(edge): i for i, edge in enumerate(graph.edges)}
    footprints = ({numbers[frozenset(e)] for e in graph.edges(edge)} for edge in graph.edges)
    return System.of(Family.of(map(sorted, footprints)))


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


def mixtures(system, kinds, taken=()):
    """The numbers of sets of kind 0 and of kind 1 that fit together, beside those taken."""
    packings = [[]]
    for s in range(len(system)):
        packings += [[*p, s] for p in packings if is_packing(system, [*p, s])]
    counts = (np.bincount(kinds[[*taken, *system.names[p]]], minlength=2) for p in packings)
    return {pair for a, b in counts for pair in itertools.product(range(a + 1), range(b + 1))}


def test_reductions_keep_every_mixture_of_kinds(both_modes):
    dropped = 0
    for seed in range(40):
        system = random_system(seed, universe=12, count=6 + seed % 8)
        kinds = np.random.default_rng(seed).integers(0, 2, len(system))
        taken, rest = reduce(system, Deadline(), kinds)
        assert mixtures(rest, kinds, taken) == mixtures(system, kinds)
        dropped += len(system) - len(rest)
    assert dropped > 40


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


@pytest.mark.parametrize("beam", [1, 2, 3, 4096])
@pytest.mark.parametrize("ordering", [elimination.eliminate, sweep])
def test_any_beam_gives_a_packing_and_a_true_bound(ordering, beam, both_modes):
    exact = 0
    for seed in range(25):
        system = random_system(seed)
        best, prices = optimum(system), priced(system)
        order = ordering(system, Deadline(), seed)
        labels, slack = np.zeros(system.universe, np.int32), np.array([prices.sum() - best * UNIT])
        chosen, lost = best_packing(system, order, labels, prices, slack, beam, Deadline())
        assert is_packing(system, chosen)
        assert len(chosen) <= best <= (prices.sum() - lost[0]) // UNIT
        exact += len(chosen) == (prices.sum() - lost[0]) // UNIT
    assert exact == 25 if beam > 3 else exact < 25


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


def test_a_sweep_solves_the_narrow_components_and_leaves_a_wide_one():
    narrow = [random_system(seed) for seed in range(5)]
    wide = random_system(0, universe=300, count=900)
    standing = Standing(side_by_side([*narrow[:2], wide, *narrow[2:]]))
    Rounds(standing, 0).play(Effort(60, 0, 4096, sweep), Deadline())
    assert standing.open.tolist() == [False, False, True, False, False, False]
    assert standing.sizes[~standing.open].tolist() == [optimum(system) for system in narrow]
    assert is_packing(standing.system, np.flatnonzero(standing.best()))


def test_the_front_of_a_sweep_does_not_grow_with_the_length_of_a_lattice():
    for length in (20, 200):
        system = induced_matching_system(nx.grid_2d_graph(8, length))
        order = sweep(system, Deadline())
        assert sorted(order.order) == list(range(system.universe))
        assert order.bits.max() < 1 << 4 * 8


def test_a_sweep_that_is_stopped_still_gives_an_order():
    stopped, system = Deadline(), random_system(0)
    stopped.stop()
    assert sorted(sweep(system, stopped).order) == list(range(system.universe))


def test_a_sweep_of_nothing_is_empty():
    assert len(sweep(System.of(Family.of([])), Deadline()).order) == 0


def test_local_search_finds_small_optima(both_modes):
    for seed in range(8):
        system = random_system(seed)
        best, rng, start = optimum(system), np.random.default_rng(seed), np.empty(0, np.int64)
        found = walk(system, priced(system), start, 5000, best, rng, Deadline())
        assert is_packing(system, found)
        assert best - 1 <= len(found) <= best


def optimum_with(system, s):
    """The size of the largest packing that holds the set s."""
    rest = [t for t in range(len(system)) if is_packing(system, [s, t])]
    return 1 + optimum(system.restricted(np.array(rest, np.int64)))


def test_branching_beats_a_size_or_proves_that_it_cannot(both_modes):
    for seed in range(30):
        system = random_system(seed, count=10 + 4 * seed)  # up to two words of bits
        best = optimum(system)
        for size in (0, best - 1, best):
            found, refuted = branch(system, size, 2000, Deadline())
            assert is_packing(system, found)
            assert len(found) == (best if size < best else 0)
            assert len(refuted) == len(system)


def test_a_branching_that_is_cut_short_refutes_only_useless_sets(both_modes):
    partial = 0
    for seed, steps in itertools.product(range(20), (0, 2, 5, 9)):
        system = random_system(seed)
        size = optimum(system) - seed % 2
        found, refuted = branch(system, size, steps, Deadline())
        assert all(optimum_with(system, s) <= max(size, len(found)) for s in refuted)
        partial += 0 < len(refuted) < len(system)
    assert partial > 3


def test_a_branching_that_is_stopped_proves_nothing(both_modes):
    stopped = Deadline()
    stopped.stop()
    found, refuted = branch(random_system(0), 0, 2000, stopped)
    assert len(found) == len(refuted) == 0


def test_overfull_groups_meet_pairwise_and_are_maximal(both_modes):
    count = 0
    for seed in range(10):
        system, rng = random_system(seed), np.random.default_rng(seed)
        shares = rng.random(len(system)) / 4
        for group in overfull(system, shares, rng, Deadline()).tolist():
            meets_all = [
                s for s in range(len(system)) if not any(is_packing(system, [s, t]) for t in group)
            ]
            assert meets_all == sorted(group)
            assert shares[group].sum() > 1
            count += 1
    assert count > 10


def test_cuts_lower_the_bound_and_keep_a_better_packing(both_modes):
    lowered = 0
    for seed in range(12):
        system, rng = random_system(seed), np.random.default_rng(seed)
        standing, best = Standing(system), optimum(system)
        standing.offer(branch(system, 0, 2000, Deadline())[0][:-1])
        shares, duals = np.zeros(len(system)), np.zeros(system.universe)
        linear = improve_prices(system, shares, duals, 300, Deadline()).sum() / UNIT
        cuts = Cuts(standing, shares, duals)
        lowered += min(cuts.tighten(rng, Deadline()) for _ in range(2)) < linear - 0.1
        assert standing.bounds.sum() >= best
        needed = [s for s in range(len(system)) if optimum_with(system, s) == best]
        assert standing.hopeful()[needed].all()
    assert lowered > 2


def learned(system, seed):
    """The optimum by clashes, and the stalls on the way. Every step must be sound."""
    search, size = maxsat.MaxSat(system, np.random.default_rng(seed), Deadline()), 0
    while size < search.bound:
        found = search.step()
        assert is_packing(system, found)
        size = max(size, len(found))
    assert size == search.bound
    return size, search.stalls


def test_clashes_lower_the_bound_to_the_optimum():
    for seed in range(60):
        system = random_system(seed, count=5 + seed)
        assert learned(system, seed)[0] == optimum(system)


def test_clashes_among_weakened_wishes_lead_to_the_optimum_of_highs():
    for seed in range(10):
        system = random_system(seed, universe=50, count=80)
        assert learned(system, seed)[0] == mip.beat(system, 0, math.inf)[1]


def test_a_stall_proves_nothing(monkeypatch):
    monkeypatch.setattr(maxsat, "_CONFLICTS", 1)
    monkeypatch.setattr(maxsat, "_SHRINKING", 1)
    systems = [random_system(seed) for seed in range(20)]
    sizes, stalls = zip(*(learned(system, 0) for system in systems), strict=True)
    assert list(sizes) == [optimum(system) for system in systems]
    assert sum(stalls) > 20


def test_the_sat_solver_is_not_set_up_past_the_deadline():
    stopped = Deadline()
    stopped.stop()
    with pytest.raises(Expired):
        maxsat.MaxSat(random_system(0), np.random.default_rng(0), stopped)
    assert list(Rounds(Standing(random_system(0)), 0)._learning(stopped)) == []


def test_learning_alone_closes_every_component_across_restarts(monkeypatch):
    monkeypatch.setattr(maxsat, "_CONFLICTS", 1)
    parts = [random_system(seed) for seed in range(6)]
    standing = Standing(side_by_side(parts))
    assert any(standing.settled for _ in Rounds(standing, 0)._learning(Deadline()))
    assert is_packing(standing.system, np.flatnonzero(standing.best()))
    assert standing.best().sum() == sum(map(optimum, parts))


def test_clashes_prove_the_induced_matching_of_a_honeycomb():
    system = induced_matching_system(nx.hexagonal_lattice_graph(6, 9))
    assert learned(system, 0)[0] == mip.beat(system, 0, math.inf)[1] == 40


@pytest.mark.parametrize(
    "search", ["_branching", "_tightening", "_learning", "_sweeping", "_widening"]
)
def test_a_search_closes_a_component_whose_sets_are_all_refuted(search, both_modes):
    system = random_system(1)
    standing, never = Standing(system), Deadline()
    standing.offer(branch(system, 0, 2000, never)[0])
    standing.refute(system.names)
    arguments = {"_sweeping": (never, never), "_widening": (Effort(300, 0, 16), never, never)}
    next(getattr(Rounds(standing, 0), search)(*arguments.get(search, [never])))
    assert standing.bounds.sum() == optimum(system)


def test_the_rounds_alone_reach_the_optimum_of_highs():
    for seed in range(8):
        standing = Standing(random_system(seed, universe=60, count=150))
        rounds = Rounds(standing, seed)
        rounds.play(Effort(30, 0, 1), Deadline())
        rounds.play_on(Deadline(), Deadline())
        assert is_packing(standing.system, np.flatnonzero(standing.best()))
        assert standing.best().sum() == mip.beat(standing.system, 0, math.inf)[1]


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
