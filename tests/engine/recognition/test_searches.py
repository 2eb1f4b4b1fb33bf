import itertools

import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.generators import random_graph, shuffled
from stripgraph_engine.graphs import graph6
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.numbering import without_twins
from stripgraph_engine.graphs.twins import twin_leaders
from stripgraph_engine.recognition.claw import find_claw, obvious_claw
from stripgraph_engine.recognition.fuzzy import fuzzy_model
from stripgraph_engine.recognition.independent_set import independent_set
from stripgraph_engine.recognition.round_order import is_long, round_order, straight_order_of
from stripgraph_engine.recognition.simplicial import simplicial_cover
from stripgraph_engine.verification.certificates import verify_claw, verify_model
from tests import oracles
from tests.engine.shapes import blown_up, circulant, icosahedron, relabellings
from tests.small_graphs import atlas, claw_free_graphs


def test_twins_are_exactly_the_equal_neighbourhoods(both_modes):
    for graph in [*atlas(), random_graph("fuzzy_ring", 500)]:
        closed = [{v, *row} for v, row in enumerate(graph.rows.tolist())]
        assert twin_leaders(graph).tolist() == [closed.index(row) for row in closed]


def test_the_full_search_finds_a_claw_exactly_if_there_is_one(both_modes):
    for graph in atlas():
        claw = simplicial_cover(without_twins(graph)).claw
        assert (claw is None) == oracles.is_claw_free(graph)
        if claw is not None:
            verify_claw(graph, claw)


@pytest.mark.parametrize("family", ["composed", "hubs", "fuzzy_ring"])
def test_one_missing_edge_in_a_large_graph(family):
    graph, rng, hidden = random_graph(family, 400), np.random.default_rng(0), 0
    for _ in range(15):
        damaged = Graph.from_edges(graph.n, np.delete(graph.edges(), rng.integers(graph.m), axis=0))
        claw = find_claw(damaged)
        if claw is None:
            assert oracles.is_claw_free(damaged)
        else:
            verify_claw(damaged, claw)
            hidden += obvious_claw(damaged) is None
    assert hidden


def test_no_simplicial_clique_can_join_the_cover():
    graph = without_twins(random_graph("composed", 4000))
    near = [set(row) for row in graph.near.tolist()]
    free = set(np.flatnonzero(simplicial_cover(graph).cliques_of[:, 0] < 0).tolist())
    candidates = [near[u] & near[v] for u in free for v in near[u] if u < v]
    cliques = [c for c in candidates if c <= free and all(c <= near[v] for v in c)]
    assert cliques
    for clique in cliques:
        assert not all(near[v] - clique <= near[u] for v in clique for u in near[v] - clique)


def test_a_round_order_lists_each_neighbourhood():
    rings = [random_graph("proper_ring", 300), circulant(11, [1, 2, 3, 4])]
    for graph in [*claw_free_graphs(6), *rings]:
        found = round_order(graph)
        straight = straight_order_of(without_twins(graph))
        assert (straight is not None) == (found is not None and found.is_straight)
        if found is not None:
            for i, v in enumerate(found.order):
                around = found.order[np.arange(i - found.back[i], i + found.out[i] + 1) % graph.n]
                assert sorted(around) == sorted([v, *graph.neighbours(v)])


def test_a_circulant_is_long_until_three_steps_go_round():
    longs = [is_long(round_order(circulant(n, [1, 2, 3]))) for n in (9, 10)]
    assert longs == [False, True]


@pytest.mark.parametrize("code", ["Cr", "DDW", "FElrW", "GJ`HW{", "FKSzw"])
def test_graphs_whose_fuzzy_pairs_are_easy_to_miss(code, both_modes):
    for graph in relabellings(graph6.decode(code)):
        verify_model(graph, fuzzy_model(graph))


def test_a_fuzzy_ring_with_large_pairs():
    rng, bags = np.random.default_rng(0), np.arange(6 * 40).reshape(6, 40)
    edges = [pair for bag in bags for pair in itertools.combinations(bag, 2)]
    for i in range(6):
        between = itertools.product(bags[i - 1], bags[i])
        edges += [pair for pair in between if i % 2 or rng.random() < 0.5]
    graph = shuffled(Graph.from_edges(bags.size, edges), rng)
    assert round_order(graph) is None
    verify_model(graph, fuzzy_model(graph))


def test_a_graph_with_a_claw_has_no_order_and_no_model():
    for graph in atlas():
        if not oracles.is_claw_free(graph):
            assert (round_order(graph), fuzzy_model(graph)) == (None, None)


@pytest.mark.parametrize("seed", range(30))
def test_independent_sets_against_a_clique_search(seed, both_modes):
    complement = nx.gnp_random_graph(5 + 3 * seed, 0.25, seed)
    graph = oracles.to_arrays(nx.complement(complement))
    alpha = max(map(len, nx.find_cliques(complement)))
    found = independent_set(graph, alpha)
    assert len(set(found)) == alpha
    assert graph.induced(found).m == 0
    assert independent_set(graph, alpha + 1) is None


def test_independent_sets_of_extreme_graphs():
    assert independent_set(blown_up(icosahedron(), 40), 4) is None
    star = Graph.from_edges(200_000, [(0, v) for v in range(1, 200_000)])
    assert independent_set(star, 5).tolist() == [1, 2, 3, 4, 5]
    assert independent_set(Graph.from_edges(0, []), 0).tolist() == []
    assert independent_set(Graph.from_edges(0, []), 1) is None
