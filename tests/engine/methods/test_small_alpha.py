import networkx as nx

from stripgraph_engine.graphs.pattern import Pattern
from tests.engine.methods.checks import assert_decides, assert_exact, patterns
from tests.oracles import optimum, to_arrays

PATTERNS = patterns("K1 K2 P3 K3 P4 C4 paw claw 2K1 K1+K2")


def test_agrees_with_brute_force(both_modes):
    graphs = [to_arrays(nx.gnp_random_graph(5 + seed % 9, 0.5, seed)) for seed in range(60)]
    dense = [graph for graph in graphs if optimum(graph, PATTERNS[0]) <= 4]
    assert len(dense) > 30
    for i, graph in enumerate(dense):
        assert_decides("small-alpha", graph, PATTERNS[i % len(PATTERNS)])


def test_the_largest_optima():
    assert assert_exact("small-alpha", Pattern.parse("4K3").graph, Pattern.parse("K2")) == 4
    assert assert_exact("small-alpha", Pattern.parse("C8").graph, Pattern.parse("P3")) == 2


def test_graphs_large_enough_for_the_bound_by_alpha():
    for cliques in (2, 3, 4):
        graph = nx.gnp_random_graph(28, 0.6, cliques)
        graph.add_edges_from((u, v) for u in graph for v in range(u % cliques, u, cliques))
        for pattern in PATTERNS[:4]:
            assert_exact("small-alpha", to_arrays(graph), pattern)
