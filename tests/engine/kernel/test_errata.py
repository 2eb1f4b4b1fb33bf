"""Inputs on which the paper's kernel or algorithm, read literally, goes wrong."""

import pytest

from stripgraph_engine.kernel import kernelize
from stripgraph_engine.kernel.kernelization import kernelization_for
from stripgraph_engine.kernel.pieces import EMPTY
from stripgraph_engine.kernel.restriction import Restriction
from stripgraph_engine.kernel.shrinking import witnesses
from stripgraph_engine.kernel.stripe import Stripe
from stripgraph_engine.methods.dispatch import solve
from stripgraph_engine.methods.fpt import Decision
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.verification.matching import verify_matching
from tests.engine.kernel.instances import Layout, pairs, pattern
from tests.engine.kernel.weights import weighted_answer


@pytest.mark.parametrize(("spots", "h"), [(2, 2), (5, 2), (3, 3), (3, 4)])
def test_spots_at_one_clique_cannot_all_serve_their_other_ends(spots, h):
    layout = Layout()
    for x in range(spots):
        layout.spot(x, "y")
        for _ in range(h - 1):
            layout.pendant(x)
    assert layout.optimum(f"K{h}") == 1
    assert [weighted_answer(layout, f"K{h}", k) for k in (1, 2)] == [True, False]


def test_an_occurrence_may_draw_equally_from_two_strips():
    assert weighted_answer(Layout().pendant("x").pendant("x"), "K2", 1)


def test_more_than_h_parallel_spots_may_remain():
    layout = Layout()
    for _ in range(4):
        layout.spot("x", "y")
    assert strip_edges_left(layout, k=2) == 4
    assert [weighted_answer(layout, "K2", k) for k in (1, 2)] == [True, False]


def strip_edges_left(layout, k):
    kernel = kernelize(layout.problem("K2", k))
    assert kernel.answer is None
    return kernel.strip_edges


def test_a_strip_vertex_beside_a_maximal_matching_may_lie_on_h_strips():
    layout = Layout().pendant("x").pendant("x").spot("x", "y").pendant("y")
    assert strip_edges_left(layout, k=2) == 4
    assert solve(layout.problem("K2", 2), "kernel").answer(2) is False


@pytest.mark.parametrize("method", ["kernel", "fpt", "color-coding"])
def test_components_share_k(method):
    layout = Layout().stripe(2, pairs("01")).stripe(2, pairs("01"))
    assert solve(layout.problem("K2", 2), method).answer(2) is True


def test_a_solution_is_cut_down_before_it_is_lifted():
    layout = Layout().spot("r", "a").pendant("a").pendant("a").spot("r", "b")
    problem = layout.pendant("b").pendant("b").problem("K2", 1)
    assert problem.graph.edges().tolist() == [list(e) for e in pairs("01 02 03 12 34 35 45")]
    instance = kernelization_for(problem)
    assert instance.delete_hubs()
    kernel = instance.kernel()
    assert (kernel.k, kernel.vertices.tolist()) == (0, [1, 2, 4, 5])
    lifted = kernel.lift([[0, 1], [2, 3]])
    verify_matching(problem.graph, problem.pattern, lifted)
    assert lifted.tolist() == [[0, 3]]


def test_a_one_ended_stripe_is_not_taken_for_a_spot():
    for seed in range(20):
        matching = solve(Layout().pendant("p").problem("K1", 1, seed=seed), "color-coding")
        assert (matching.occurrences.tolist(), matching.details["decided_by"]) == ([[0]], "trials")


def test_pieces_are_induced():
    layout = Layout().stripe(4, pairs("01 02 12 13 23"), {"x": [0]})
    problem = layout.problem("P3", 1)
    whole = Restriction.whole(problem.graph, problem.structure)
    table = witnesses(Stripe(whole, 0, pattern("P3"), Deadline()))
    [path] = [w.pieces for (kind, other), w in table.items() if kind.is_whole and other is EMPTY]
    assert set(path) in ({0, 1, 3}, {0, 2, 3})
    assert solve(problem, "color-coding").details["decided_by"] == "trials"
    assert Decision(problem).run(greedy=False).answer(1) is True
