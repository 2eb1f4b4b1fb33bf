import itertools
from collections import Counter

import pytest

from stripgraph_engine.kernel.sunflowers import collection
from stripgraph_engine.methods.dispatch import solve
from stripgraph_engine.methods.fpt import Decision
from stripgraph_engine.verification.matching import verify_matching
from tests.engine.kernel.instances import Layout, complete, pairs, random_layout

PATTERNS = ["K1", "K2", "P3", "K3", "P4", "C4", "paw", "diamond", "P5"]


def without_greedy(problem):
    matching = Decision(problem).run(greedy=False)
    verify_matching(problem.graph, problem.pattern, matching.occurrences, matching.upper_bound)
    return matching


def branch(matching, k):
    details = matching.details
    return details["decided_by"], matching.answer(k), details.get("sunflowers", 0) > 0


def test_every_branch_fires_and_agrees_with_brute_force():
    branches, shrunk = Counter(), 0
    for seed in range(270):
        layout, name = random_layout(seed), PATTERNS[seed % len(PATTERNS)]
        best = layout.optimum(name)
        for k in (best, best + 1):
            matching = without_greedy(layout.problem(name, k))
            assert matching.answer(k) == (k == best) and matching.upper_bound >= best, seed
            branches[branch(matching, k)] += 1
            shrunk += matching.details.get("shrunk_vertices", 0)
    assert shrunk > 0
    assert set(branches) >= {
        ("interiors", True, False),
        ("disjoint-occurrences", True, False),
        *itertools.product(["cores"], [True, False], [True, False]),
    }


def test_looking_ahead_to_the_hubs_prunes_and_loses_nothing(monkeypatch):
    verdicts, look = Counter(), collection.Collection._hubs_suffice

    def watched(self, held, live, distant):
        verdict = look(self, held, live, distant)
        verdicts[verdict] += 1
        return verdict

    monkeypatch.setattr(collection, "CROWD", 0)
    monkeypatch.setattr(collection.Collection, "_hubs_suffice", watched)
    for seed in range(90):
        layout, name = random_layout(seed), ["P4", "C4", "P5"][seed % 3]
        best = layout.optimum(name)
        for k in (best, best + 1):
            assert without_greedy(layout.problem(name, k)).answer(k) == (k == best), seed
    assert verdicts[False] and verdicts[True]


def test_greedy_and_the_interiors_decide_first():
    layout = Layout().stripe(7, pairs("01 12 23 34 45 56 06"))
    answers = [branch(solve(layout.problem("K2", k), "fpt"), k) for k in (2, 3)]
    assert answers == [("greedy", True, False), ("interiors", False, False)]


def test_two_occurrences_enter_one_stripe_from_both_ends():
    for edges, answer in [("01 12", True), ("01 12 02", False)]:
        layout = Layout().stripe(3, pairs(edges), {"x": [0], "y": [2]}).pendant("x").pendant("y")
        assert branch(without_greedy(layout.problem("K2", 2)), 2) == ("cores", answer, False)


@pytest.mark.parametrize(
    ("name", "k", "hubs"), [("K2", 6, 5), ("K3", 4, 3), ("C4", 3, 5), ("P6", 2, 5)]
)
def test_hubs_become_a_few_sunflowers_at_hk_12(name, k, hubs):
    layout = Layout()
    for hub, leaf in itertools.product(range(hubs), range(60)):
        layout.spot(hub, -1 - leaf)
    matching = solve(layout.problem(name, k), "fpt")
    assert matching.answer(k) is False
    assert matching.details["cores"] == matching.details["sunflowers"] <= 10


def test_counting_the_strip_vertices_proves_no():
    layout = Layout()
    for x, y in complete(range(11)) * 2:
        layout.spot(x, y)
    matching = solve(layout.problem("P3", 3), "fpt")
    assert (matching.answer(3), matching.size, matching.details["cores"]) == (False, 2, 330)
