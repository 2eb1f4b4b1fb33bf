import networkx as nx
import pytest

from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.recognition.independent_set import independent_set
from tests import oracles
from tests.engine.shapes import blown_up, icosahedron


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
