import numpy as np

from stripgraph_engine.generators import random_graph
from stripgraph_engine.graphs.numbering import without_twins
from stripgraph_engine.recognition.fuzzy import fuzzy_model
from stripgraph_engine.recognition.round_order import is_long, round_order, straight_order_of
from tests import oracles
from tests.engine.shapes import circulant
from tests.small_graphs import atlas, claw_free_graphs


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


def test_a_graph_with_a_claw_has_no_order_and_no_model():
    for graph in atlas():
        if not oracles.is_claw_free(graph):
            assert (round_order(graph), fuzzy_model(graph)) == (None, None)
