import numpy as np
import pytest

from stripgraph_engine.generators import random_graph
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.numbering import without_twins
from stripgraph_engine.recognition.claw import find_claw, obvious_claw
from stripgraph_engine.recognition.simplicial import simplicial_cover
from stripgraph_engine.verification.certificates import verify_claw
from tests import oracles
from tests.small_graphs import atlas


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
