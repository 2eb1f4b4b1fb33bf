import numpy as np
import pytest

from stripgraph_engine.definitions.verdict import ArcModel, Verdict
from stripgraph_engine.errors import VerificationError
from stripgraph_engine.generators import random_graph
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.recognition import recognize
from stripgraph_engine.verification.certificates import verify_verdict
from tests.engine.shapes import circulant, complete, lettered, union

PATH = lettered("ab bc cd")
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
