import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.polynomial.edmonds import maximum_matching
from stripgraph_engine.runtime.compiled import _Process
from stripgraph_engine.runtime.deadline import Deadline
from tests.fuse import Fuse
from tests.oracles import to_arrays


def bounded_matching(graph, deadline):
    edges, duals = maximum_matching(graph, None, deadline)
    assert_feasible(graph, np.ones(graph.m, np.int64), duals)
    return edges, duals.bound


def assert_feasible(graph, weights, duals):
    """Each edge costs at least its weight, and the bound is what the prices add up to."""
    tails, heads = graph.edges().T
    cost, total = duals.prices[tails] + duals.prices[heads], sum(duals.prices.tolist())
    for members, price in zip(duals.odd_sets, duals.set_prices.tolist(), strict=True):
        inside = np.bincount(members, minlength=graph.n)
        assert price > 0 and inside.max() == 1
        cost += price * inside[tails] * inside[heads]
        total += price * (len(members) // 2)
    assert (duals.prices >= 0).all() and (cost >= 2 * weights).all()
    assert duals.bound == total // 2


def weighed(graph, weights, deadline):
    """The weight of the matching that is found, and its bound, both checked."""
    edges, duals = maximum_matching(graph, weights, deadline)
    assert_matching(graph, edges)
    assert_feasible(graph, weights, duals)
    return int(weights[graph.edge_numbers(*edges.T)].sum()), duals.bound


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


@pytest.mark.parametrize("span", [(1, 100), (1, 3), (-3, 4), (0, 1), (90, 100), (2**50, 2**50 + 9)])
def test_weighted_matchings_meet_their_duals(both_modes, span):
    for seed in range(40):
        graph = to_arrays(nx.gnm_random_graph(1 + seed, (1 + seed) * (1 + seed % 5), seed))
        weights = np.random.default_rng(seed).integers(*span, graph.m, endpoint=True)
        value, bound = weighed(graph, weights, Deadline())
        assert value == bound


def test_weighted_matchings_agree_with_networkx():
    for seed in range(30):
        graph = to_arrays(nx.gnm_random_graph(25, 30 + 4 * seed, seed))
        weights, peer = np.random.default_rng(seed).integers(1, 30, graph.m), nx.Graph()
        peer.add_weighted_edges_from(np.column_stack([graph.edges(), weights]).tolist())
        best = sum(peer.edges[edge]["weight"] for edge in nx.max_weight_matching(peer))
        assert weighed(graph, weights, Deadline()) == (best, best)


@pytest.mark.parametrize("seed", range(4))
def test_nested_blossoms_are_expanded(monkeypatch, seed):
    """Near edges are heavy, so clusters of every scale become blossoms."""
    monkeypatch.setattr(_Process, "mode", "always")
    drawn = nx.random_geometric_graph(1001, 0.06, seed=seed)
    graph, points = to_arrays(drawn), np.array([drawn.nodes[v]["pos"] for v in drawn])
    tails, heads = graph.edges().T
    lengths = np.linalg.norm(points[tails] - points[heads], axis=1)
    value, bound = weighed(graph, (10 ** (3 + seed) * (1 - lengths)).astype(np.int64), Deadline())
    assert value == bound


def test_a_deadline_leaves_a_good_weighted_matching_and_a_true_bound(monkeypatch):
    monkeypatch.setattr(_Process, "mode", "never")
    graph = to_arrays(nx.gnm_random_graph(200, 600, 1))
    weights = np.random.default_rng(1).integers(1, 100, graph.m)
    best, _ = weighed(graph, weights, Deadline())
    for polls in (0, 5, 20):
        value, bound = weighed(graph, weights, Fuse(polls))
        assert 0.85 * best < value <= best < bound < 1.25 * best
