import collections
import itertools

import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.definitions.verdict import CLASSES
from stripgraph_engine.generators import random_graph, shuffled
from stripgraph_engine.graphs import graph6
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.line_graph import line_graph, multigraph_line_graph
from stripgraph_engine.recognition import recognize
from tests import oracles
from tests.engine.shapes import blown_up, circulant, complete, lettered, relabellings, union
from tests.small_graphs import atlas, claw_free_graphs, connected_claw_free_graphs

# Connected graphs on 1 to 8 vertices. The first three rows are OEIS A022562, A003089 and A007123;
# the others come from enumerating arc models.
COUNTS = {
    "claw_free": [1, 1, 2, 5, 14, 50, 191, 881],
    "line": [1, 1, 2, 5, 12, 30, 79, 227],
    "proper_interval": [1, 1, 2, 4, 10, 26, 76, 232],
    "long_proper_circular_arc": [1, 1, 2, 5, 13, 39, 125, 434],
    "proper_circular_arc": [1, 1, 2, 5, 14, 46, 155, 574],
    "fuzzy_circular_arc": [1, 1, 2, 5, 14, 48, 175, 730],
}


def classes_of(graph):
    return {name for name, verdict in recognize(graph).items() if verdict.holds}


@pytest.mark.parametrize("n", range(1, 9))
def test_class_counts(n):
    rng = np.random.default_rng(n)
    graphs = [shuffled(graph, rng) for graph in connected_claw_free_graphs(n)]
    counts = collections.Counter(name for graph in graphs for name in classes_of(graph))
    assert {name: counts[name] for name in COUNTS} == {k: v[n - 1] for k, v in COUNTS.items()}


def has_root(graph, parallel, edges=()):
    """Try every way to draw the next vertex as an edge."""
    if len(edges) == graph.n:
        return True
    used = len(set().union(*edges))
    options = [*itertools.combinations(range(used + 1), 2), (used, used + 1)]
    meets = [graph.has_edge(u, len(edges)) for u in range(len(edges))]
    return any(
        has_root(graph, parallel, (*edges, new))
        for new in map(set, options)
        if [bool(new & old) for old in edges] == meets and (parallel or new not in edges)
    )


def test_every_graph_up_to_seven_vertices_against_the_definitions(both_modes):
    for graph in atlas():
        classes, plain = classes_of(graph), oracles.to_networkx(graph)
        if not oracles.is_claw_free(graph):
            assert not classes
            continue
        complement = nx.complement(plain)
        expected = {
            "claw_free": True,
            "quasi_line": all(nx.is_bipartite(complement.subgraph(plain[v])) for v in plain),
            "co_bipartite": nx.is_bipartite(complement),
            "line": has_root(graph, parallel=False),
            "line_of_multigraph": has_root(graph, parallel=True),
            "proper_interval": nx.is_chordal(plain) and nx.is_at_free(plain),
        }
        assert {name: name in classes for name in expected} == expected, graph6.encode(graph)


def test_a_disconnected_graph_is_circular_only_if_each_part_is_linear():
    point = complete(1)
    for graph in claw_free_graphs(6):
        alone, beside = classes_of(graph), classes_of(union(graph, point))
        assert ("proper_circular_arc" in beside) == ("proper_interval" in alone)
        if "proper_interval" in alone or "co_bipartite" in alone:
            assert "fuzzy_circular_arc" in beside


def test_a_claw_refutes_every_class():
    verdicts = recognize(lettered("ab ac ad de"))
    assert tuple(verdicts) == CLASSES
    assert {(verdict.holds, verdict.claw) for verdict in verdicts.values()} == {
        (False, (0, 1, 2, 3))
    }


def test_the_empty_graph_is_in_every_class():
    assert classes_of(Graph.from_edges(0, [])) == set(CLASSES)


def test_the_diamond_has_a_root_in_every_vertex_order():
    for order in itertools.permutations("abcd"):
        graph = lettered("ab ac bc bd cd", order)
        root = recognize(graph)["line"].root
        assert np.array_equal(multigraph_line_graph(root.max() + 1, root).edges(), graph.edges())


def test_a_root_keeps_components_and_isolated_vertices():
    graph = lettered("ab bc z")
    root = recognize(graph)["line"].root
    assert len(root) == 4
    assert np.array_equal(multigraph_line_graph(root.max() + 1, root).edges(), graph.edges())


def test_the_five_wheel_is_claw_free_and_nothing_else():
    graph = lettered("ab bc cd de ea ha hb hc hd he")
    assert classes_of(graph) == {"claw_free"}
    hub, *rim = recognize(graph)["quasi_line"].obstruction
    assert (hub, sorted(rim)) == (5, [0, 1, 2, 3, 4])


def test_k5_without_an_edge_needs_a_multigraph():
    classes = classes_of(lettered("ab ac ad ae bc bd be cd ce"))
    assert "line_of_multigraph" in classes
    assert "line" not in classes


@pytest.mark.parametrize("seed", range(40))
def test_line_graphs_of_random_multigraphs(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(5, 120))
    edges = np.array([rng.choice(n, 2, replace=False) for _ in range(rng.integers(n, 2 * n))])
    assert "line" in classes_of(shuffled(line_graph(Graph.from_edges(n, edges)), rng))
    repeated = edges[rng.integers(len(edges), size=2 * n)]
    assert "line_of_multigraph" in classes_of(multigraph_line_graph(n, repeated))


@pytest.mark.parametrize(
    ("code", "inside", "outside"),
    [
        ("Er\\w", "proper_circular_arc", "proper_interval"),  # needs lexicographic seeds
        ("C^", "long_proper_circular_arc", None),  # has a round order that is not long
        ("Dr{", "proper_circular_arc", "long_proper_circular_arc"),
        ("Cr", "fuzzy_circular_arc", "proper_interval"),
        ("DIK", "fuzzy_circular_arc", "proper_circular_arc"),
        ("E{Sw", "fuzzy_circular_arc", "proper_circular_arc"),
        ("EKSw", "fuzzy_circular_arc", "proper_circular_arc"),
        ("ECSw", "line", "fuzzy_circular_arc"),
        ("EqNw", "claw_free", "fuzzy_circular_arc"),
        ("EIGW", "line", "fuzzy_circular_arc"),
    ],
)
def test_graphs_that_separate_two_classes(code, inside, outside):
    for graph in relabellings(graph6.decode(code)):
        classes = classes_of(graph)
        assert inside in classes
        assert outside not in classes


@pytest.mark.parametrize(
    ("family", "name"),
    [
        ("line", "line"),
        ("hubs", "line"),
        ("unit_interval", "proper_interval"),
        ("proper_ring", "long_proper_circular_arc"),
        ("fuzzy_ring", "fuzzy_circular_arc"),
        ("composed", "claw_free"),
    ],
)
def test_large_graphs_are_in_their_class(family, name):
    for seed in range(3):
        assert name in classes_of(random_graph(family, 5000, seed))


def test_neighbourhoods_that_span_many_words():
    rng = np.random.default_rng(0)
    assert "long_proper_circular_arc" in classes_of(shuffled(circulant(400, range(1, 100)), rng))
    antihole = classes_of(shuffled(circulant(201, range(1, 100)), rng))
    assert antihole == {"claw_free", "quasi_line", "proper_circular_arc", "fuzzy_circular_arc"}
    assert classes_of(complete(200)) == set(CLASSES)


def test_twins_change_no_class_but_line():
    for graph in claw_free_graphs(6):
        assert classes_of(blown_up(graph, 3)) - {"line"} == classes_of(graph) - {"line"}
