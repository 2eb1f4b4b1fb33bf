from stripgraph_engine.generators import random_graph
from stripgraph_engine.graphs.twins import twin_leaders
from tests.small_graphs import atlas


def test_twins_are_exactly_the_equal_neighbourhoods(both_modes):
    for graph in [*atlas(), random_graph("fuzzy_ring", 500)]:
        closed = [{v, *row} for v, row in enumerate(graph.rows.tolist())]
        assert twin_leaders(graph).tolist() == [closed.index(row) for row in closed]
