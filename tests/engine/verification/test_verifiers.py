import dataclasses
import itertools

import numpy as np
import pytest

from stripgraph_engine.decomposition import decompose
from stripgraph_engine.definitions.structure import (
    FUZZY_CIRCULAR_ARC,
    SMALL_ALPHA,
    SPOT,
    StripStructure,
)
from stripgraph_engine.definitions.verdict import ArcModel, Verdict
from stripgraph_engine.errors import VerificationError
from stripgraph_engine.generators import random_graph
from stripgraph_engine.graphs.family import Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.recognition import recognize
from stripgraph_engine.verification.certificates import verify_model, verify_verdict
from stripgraph_engine.verification.decomposition import verify_decomposition
from tests.engine.shapes import circulant, complete, lettered, union


def by_hand(strip_of, cliques, ends, shapes):
    strips = len(shapes)
    return StripStructure(
        np.array(strip_of, np.int32),
        Family.of(cliques),
        np.array(ends, np.int32),
        np.array(shapes, np.int8),
        np.zeros(strips, np.int32),
        np.zeros((len(strip_of), 2), np.int32),
        np.zeros((strips, 2, 2), np.int32),
    )


PATH = lettered("ab bc cd")
PATH_STRUCTURE = {
    "strip_of": [0, 1, 2, 2],
    "cliques": [[0, 1], [1, 2]],
    "ends": [[0, -1], [0, 1], [1, -1]],
    "shapes": [SMALL_ALPHA, SPOT, SMALL_ALPHA],
}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"strip_of": [0, 1, 2]}, "do not cover"),
        ({"strip_of": [0, 1, 2, 3]}, "do not cover"),
        ({"strip_of": [0, 1, 2, 0]}, "edge between 'c' and 'd' lies in no strip"),
        ({"strip_of": [0, 1, 2, 1]}, "called a spot"),
        ({"cliques": [[0, 1], [1, 2, 3]]}, "not adjacent to all the rest of clique 1"),
        ({"cliques": [[0, 1], [1, 2, 2]]}, "repeats a vertex"),
        ({"cliques": [[0, 1], [1, 2, 4]]}, "not in the graph"),
        ({"cliques": [[0, 1], [1, 2], []]}, "clique 2 is empty"),
        ({"cliques": [[0, 1], [1]]}, "shares no vertex"),
        ({"cliques": [[0, 1, 2], [1, 2]]}, "'c' lies in clique 0, where its strip does not end"),
        ({"ends": [[0, -1], [0, 1], [2, -1]]}, "not listed"),
        ({"ends": [[0, 0], [0, 1], [1, -1]]}, "ends twice"),
        ({"ends": [[-1, 0], [0, 1], [1, -1]]}, "no first"),
        ({"shapes": [SPOT, SPOT, SMALL_ALPHA]}, "called a spot"),
        ({"shapes": [SMALL_ALPHA] * 3}, "'b' lies in both boundaries"),
        ({"shapes": [7, SPOT, SMALL_ALPHA]}, "unknown shape"),
        ({"shapes": [FUZZY_CIRCULAR_ARC, SPOT, SMALL_ALPHA]}, "arc of 'a'"),
    ],
)
def test_each_rule_of_a_strip_structure(change, message, both_modes):
    verify_decomposition(PATH, by_hand(**PATH_STRUCTURE))
    with pytest.raises(VerificationError, match=message):
        verify_decomposition(PATH, by_hand(**PATH_STRUCTURE | change), "abcd")


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (circulant(10, [1]), "five independent"),
        (circulant(1000, [1]), "five independent"),
        (circulant(100, range(1, 20)), "five independent"),
        (lettered("ab ac ad"), "0 is the centre of a claw"),
        (union(complete(2), complete(2)), "not connected"),
    ],
)
def test_a_graph_that_is_not_one_small_stripe(graph, message, both_modes):
    with pytest.raises(VerificationError, match=message):
        verify_decomposition(graph, by_hand([0] * graph.n, [], [[-1, -1]], [SMALL_ALPHA]))


def test_the_ends_count_towards_claws_and_independent_sets():
    claw = by_hand([0, 0, 0, 1], [[1, 3]], [[0, -1]] * 2, [SMALL_ALPHA] * 2)
    with pytest.raises(VerificationError, match="centre of a claw"):
        verify_decomposition(lettered("ab bc bd"), claw)
    wide = by_hand([0] * 8 + [1], [[7, 8]], [[0, -1]] * 2, [SMALL_ALPHA] * 2)
    with pytest.raises(VerificationError, match="five independent"):
        verify_decomposition(lettered("ab bc cd de ef fg gh hi"), wide)


def test_the_arcs_of_the_ends_are_checked():
    graph = random_graph("composed", 200)
    structure = decompose(graph)
    stripes = (structure.shapes == FUZZY_CIRCULAR_ARC) & (structure.ends[:, 1] >= 0)
    assert stripes.any()
    for stripe in np.flatnonzero(stripes):
        end_arcs = structure.end_arcs.copy()
        end_arcs[stripe, 0] = end_arcs[stripe, 1]
        with pytest.raises(VerificationError, match="arc"):
            verify_decomposition(graph, dataclasses.replace(structure, end_arcs=end_arcs))


def is_model(graph, length, arcs):
    """The definition, on sets of half-integer points."""
    points = [
        {p % (2 * length) for p in range(2 * s, 2 * (s + (e - s) % length) + 1)} for s, e in arcs
    ]
    for u, v in itertools.permutations(range(graph.n), 2):
        shared = len(points[u] & points[v])
        if shared != 1 and graph.has_edge(u, v) != (shared > 1):
            return False
        if arcs[u] != arcs[v] and points[u] <= points[v]:
            return False
    return all(
        arc[0] != arc[1] and not set(arc) <= {p for other in arcs if other != arc for p in other}
        for arc in arcs
    )


def test_random_models_against_the_definition():
    rng, outcomes = np.random.default_rng(0), []
    for _ in range(5000):
        n, length = int(rng.integers(1, 6)), int(rng.integers(2, 11))
        starts = rng.integers(length, size=n)
        ends = (starts + rng.integers(length) + rng.integers(2, size=n)) % length
        meet = (starts[:, None] - starts) % length <= (ends - starts) % length
        graph = Graph.from_edges(n, np.argwhere(meet ^ (rng.random((n, n)) < 0.05)))
        arcs = np.column_stack([starts, ends]).astype(np.int32)
        outcomes.append(is_model(graph, length, arcs.tolist()))
        if outcomes[-1]:
            verify_model(graph, ArcModel(length, arcs))
        else:
            with pytest.raises(VerificationError, match="arc"):
                verify_model(graph, ArcModel(length, arcs))
    assert 1000 < sum(outcomes) < 4000


SQUARE, TRIANGLE = lettered("ab bc cd da"), complete(3)
PENTAGON, WHEEL = circulant(5, [1]), lettered("ab bc cd de ea ha hb hc hd he")
ROUND = ArcModel(8, np.array([[0, 3], [2, 5], [4, 7], [6, 1]]))
TOUCHING = ArcModel(3, np.array([[0, 1], [0, 1], [1, 2], [1, 2]]))
COVERING = ArcModel(6, np.array([[0, 3], [2, 5], [4, 1]]))


def verdict(holds, **certificates):
    arrays = {k: np.array(v) for k, v in certificates.items() if isinstance(v, list)}
    return Verdict(holds, **certificates | arrays)


@pytest.mark.parametrize(
    ("graph", "name", "wrong", "message"),
    [
        (PATH, "perfect", verdict(True), "not a class"),
        (PATH, "line", verdict(True), "needs its root"),
        (PATH, "claw_free", verdict(False), "needs its claw"),
        (PATH, "claw_free", verdict(True, claw=(0, 1, 2, 3)), "cannot have"),
        (PATH, "line", verdict(False, claw=(1, 3, 0, 2)), "not adjacent to 3"),
        (PATH, "line", verdict(False, claw=(1, 0, 2, 2)), "four different"),
        (PATH, "line", verdict(False, claw=(1, 0, 2, 9)), "four different"),
        (WHEEL, "claw_free", verdict(False, claw=(5, 0, 2, 3)), "leaves 2 and 3"),
        (PATH, "line", verdict(True, root=[[0, 1], [1, 2], [2, 3]]), "one edge for each"),
        (PATH, "line", verdict(True, root=[[0, 1], [1, 2], [2, 3], [4, 5]]), "share no end"),
        (PATH, "line", verdict(True, root=[[0, 1], [1, 2], [2, 3], [3, 0]]), "shares an end"),
        (PATH, "line", verdict(True, root=[[0, 1], [1, 2], [2, 3], [3, 3]]), "loop"),
        (TRIANGLE, "line", verdict(True, root=[[0, 1], [1, 0], [1, 2]]), "parallel"),
        (PATH, "proper_interval", verdict(True, order=[0, 2, 1, 3]), "not consecutive"),
        (PATH, "proper_interval", verdict(True, order=[0, 1, 2, 2]), "each vertex once"),
        (PATH, "fuzzy_circular_arc", verdict(True, model=ROUND), "not adjacent"),
        (SQUARE, "proper_circular_arc", verdict(True, model=TOUCHING), "share an end"),
        (SQUARE, "proper_circular_arc", verdict(True, model=ROUND, order=[0, 2, 1, 3]), "order"),
        (TRIANGLE, "long_proper_circular_arc", verdict(True, model=COVERING), "three arcs"),
        (PATH, "co_bipartite", verdict(True, sides=[0, 0, 0, 1]), "rest of its side"),
        (PATH, "co_bipartite", verdict(True, sides=[0, 0, 1, 2]), "needs a side"),
        (PENTAGON, "co_bipartite", verdict(False, obstruction=[0, 1, 2, 3, 4]), "are adjacent"),
        (PENTAGON, "co_bipartite", verdict(False, obstruction=[0, 2, 4, 1]), "odd cycle"),
        (WHEEL, "quasi_line", verdict(False, obstruction=[0, 5, 2, 4, 1, 3]), "are adjacent"),
        (
            union(PENTAGON, complete(1)),
            "quasi_line",
            verdict(False, obstruction=[5, 0, 2, 4, 1, 3]),
            "not adjacent to 5",
        ),
    ],
)
def test_each_rule_of_a_certificate(graph, name, wrong, message):
    with pytest.raises(VerificationError, match=message):
        verify_verdict(graph, name, wrong)


@pytest.mark.parametrize(
    ("family", "name"),
    [
        ("line", "line"),
        ("fuzzy_ring", "fuzzy_circular_arc"),
        ("proper_ring", "proper_circular_arc"),
    ],
)
def test_a_certificate_does_not_survive_a_far_edge(family, name):
    graph = random_graph(family, 6000)
    found = recognize(graph)[name]
    verify_verdict(graph, name, found)
    changed = Graph.from_edges(graph.n, [*graph.edges(), (graph.n - 2, graph.n - 1)])
    with pytest.raises(VerificationError, match="are adjacent, but"):
        verify_verdict(changed, name, found)
