import itertools

import numpy as np
import pytest

from stripgraph_engine.generators import shuffled
from stripgraph_engine.graphs import graph6
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.recognition.fuzzy import fuzzy_model
from stripgraph_engine.recognition.round_order import round_order
from stripgraph_engine.verification.certificates import verify_model
from tests.engine.shapes import relabellings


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
