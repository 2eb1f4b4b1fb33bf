import itertools

import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.graphs.family import Family
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.exact.branch import Branching
from stripgraph_engine.set_packing.presolve import RULES, dominate, presolve
from stripgraph_engine.set_packing.presolve.struction import apply_structions
from stripgraph_engine.set_packing.presolve.unconfined import drop_unconfined
from stripgraph_engine.set_packing.system import System
from tests.engine.set_packing.systems import (
    TOPS,
    independent_set_system,
    is_packing,
    optimum,
    random_system,
    stopped,
    value,
)


def systems(top, count):
    for seed in range(count):
        yield random_system(seed, count=8 + seed % 20, top=top)
        graph = nx.gnm_random_graph(10 + seed % 9, 18 + seed % 23, seed)
        yield independent_set_system(graph, seed, top)


def lifted_optimum(presolved):
    return presolved.lift(Branching(presolved.rest.renamed()).advance(0, 10**4, Deadline()))


def test_reductions_keep_the_optimum(both_modes):
    fired = 0
    for seed in range(60):
        system = random_system(seed, count=8 + seed % 20)
        presolved = presolve(system, Deadline(), ())
        assert presolved.offset + optimum(presolved.rest) == optimum(system)
        fired += presolved.offset
    assert fired > 30


@pytest.mark.parametrize("top", TOPS)
@pytest.mark.parametrize("rules", [(), (drop_unconfined,), (apply_structions,), RULES])
def test_each_rule_fires_keeps_the_optimum_and_is_undone(rules, top, both_modes):
    fired = 0
    for system in systems(top, 20):
        presolved, best = presolve(system, Deadline(), rules), optimum(system)
        assert presolved.offset + optimum(presolved.rest) == best
        assert value(system, lifted_optimum(presolved)) == best
        assert value(system, presolved.lift(np.arange(0))) >= presolved.offset
        before = presolve(system, Deadline(), ()).rest if rules else system
        fired += (
            presolved.rest.entries < before.entries or presolved.rest.universe < before.universe
        )
    assert fired >= 3


@pytest.mark.parametrize(
    ("rows", "values", "left", "offset"),
    [
        ([[0, 1], [0, 1, 2], [1, 2], [0, 2]], [1, 1, 1, 1], [0, 2, 3], 0),  # a superset
        ([[0, 1], [0, 1, 2], [1, 2], [0, 2]], [1, 2, 1, 1], [0, 1, 2, 3], 0),  # that is worth more
        ([[0, 1], [1, 2], [0, 2], [0]], [5, 5, 5, 2], [0, 1, 2], 2),  # a payment
        ([[0, 1, 3], [1, 2], [0, 2, 3], [0, 3]], [5, 5, 5, 2], [0, 1, 2], 2),  # a needless element
    ],
)
def test_the_basic_rules(rows, values, left, offset):
    presolved = presolve(System.of(Family.of(rows), np.array(values)), Deadline(), ())
    assert (presolved.rest.names.tolist(), presolved.offset) == (left, offset)


@pytest.mark.parametrize("top", TOPS)
def test_a_packing_is_projected_to_a_packing(top):
    for system in systems(top, 20):
        presolved = presolve(system, Deadline(), (apply_structions,))
        start = Branching(system).advance(0, 3, Deadline())
        assert is_packing(presolved.rest, presolved.project(start))


def test_a_presolve_that_is_stopped_loses_nothing():
    system = random_system(0, top=9)
    assert value(system, lifted_optimum(presolve(system, stopped()))) == optimum(system)


def mixtures(system, kinds):
    """The numbers of sets of kind 0 and of kind 1 that fit together."""
    packings = [[]]
    for s in range(len(system)):
        packings += [[*p, s] for p in packings if is_packing(system, [*p, s])]
    counts = (np.bincount(kinds[system.names[p]], minlength=2) for p in packings)
    return {pair for a, b in counts for pair in itertools.product(range(a + 1), range(b + 1))}


def test_reductions_keep_every_mixture_of_kinds(both_modes):
    dropped = 0
    for seed in range(40):
        system = random_system(seed, universe=12, count=6 + seed % 8)
        kinds = np.random.default_rng(seed).integers(0, 2, len(system))
        rest, *_ = dominate(system, Deadline(), kinds)
        assert mixtures(rest, kinds) == mixtures(system, kinds)
        dropped += len(system) - len(rest)
    assert dropped > 40


@pytest.mark.parametrize("top", [1, 100])
def test_a_blow_up_fires_keeps_the_optimum_and_is_undone(top, monkeypatch):
    graphs = [nx.random_regular_graph(3 + seed % 2, 28, seed) for seed in range(12)]
    cases = [independent_set_system(graph, 0, top) for graph in graphs]
    blown = [presolve(system, Deadline()) for system in cases]
    for system, presolved in zip(cases, blown, strict=True):
        assert value(system, lifted_optimum(presolved)) == optimum(system)
    monkeypatch.setattr("stripgraph_engine.set_packing.presolve._BLOW_UPS", ())
    plain = [presolve(system, Deadline()) for system in cases]
    assert sum(len(done.rest) for done in blown) < sum(len(done.rest) for done in plain)
