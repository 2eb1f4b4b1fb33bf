import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.polynomial.blossom import bounded_matching
from stripgraph_engine.runtime.deadline import Deadline
from tests.oracles import to_arrays


def assert_matching(graph, edges):
    assert len(set(edges.ravel().tolist())) == edges.size
    assert all(graph.has_edge(u, v) for u, v in edges.tolist())


def test_agrees_with_networkx(both_modes):
    for seed in range(200):
        n = 1 + seed % 50
        graph = nx.gnm_random_graph(n, n * (4 + seed % 7) // 5, seed)
        edges, bound = bounded_matching(to_arrays(graph), Deadline())
        assert_matching(to_arrays(graph), edges)
        assert len(edges) == bound == len(nx.max_weight_matching(graph))


@pytest.mark.parametrize("seed", range(5))
def test_nested_blossoms_meet_the_tutte_berge_bound(seed):
    """Triangles hung on each other nest deeply, and a few chords make the greedy start wrong."""
    rng = np.random.default_rng(seed)
    tips = np.arange(1, 1200, 2)
    stems = np.maximum(0, tips - 1 - rng.integers(6, size=len(tips)))
    sides = [(stems, tips), (stems, tips + 1), (tips, tips + 1), rng.integers(1300, size=(2, 200))]
    graph = Graph.from_edges(1300, rng.permutation(1300)[np.hstack(sides).T])
    edges, bound = bounded_matching(graph, Deadline())
    assert_matching(graph, edges)
    assert len(edges) == bound


def test_graphs_without_edges():
    for n in (0, 3):
        edges, bound = bounded_matching(Graph.from_edges(n, []), Deadline())
        assert (edges.shape, bound) == ((0, 2), 0)


def test_a_deadline_leaves_a_matching_and_a_true_bound():
    graph = to_arrays(nx.gnm_random_graph(3000, 5000, 1))
    deadline = Deadline()
    deadline.stop()
    edges, bound = bounded_matching(graph, deadline)
    assert_matching(graph, edges)
    assert 0 < len(edges) < len(bounded_matching(graph, Deadline())[0]) <= bound
