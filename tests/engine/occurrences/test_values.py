import networkx as nx
import numpy as np

from stripgraph_engine.occurrences.listing import list_occurrences
from stripgraph_engine.occurrences.values import Valuation
from stripgraph_engine.runtime.deadline import Deadline
from tests.engine.methods.checks import patterns
from tests.engine.weighing import random_weights
from tests.oracles import to_arrays


def test_values_are_those_of_the_definition_in_any_order():
    graph = to_arrays(nx.wheel_graph(40))  # the hub's edges are looked up, the others copied
    for seed, pattern in enumerate(patterns("K1 K2 K3 P3 diamond K1+K2")):
        weights = random_weights(graph, seed)
        listed = list_occurrences(graph, pattern, Deadline())
        for rows in (listed, np.random.default_rng(seed).permutation(listed), listed[:0]):
            found = Valuation(graph, weights).of(pattern, rows)
            assert found.tolist() == weights.values(graph, pattern, rows).tolist()
