import numpy as np

from stripgraph_engine.generators import random_graph
from stripgraph_engine.graphs.numbering import without_twins
from stripgraph_engine.recognition.simplicial import simplicial_cover


def test_no_simplicial_clique_can_join_the_cover():
    graph = without_twins(random_graph("composed", 4000))
    near = [set(row) for row in graph.near.tolist()]
    free = set(np.flatnonzero(simplicial_cover(graph).cliques_of[:, 0] < 0).tolist())
    candidates = [near[u] & near[v] for u in free for v in near[u] if u < v]
    cliques = [c for c in candidates if c <= free and all(c <= near[v] for v in c)]
    assert cliques
    for clique in cliques:
        assert not all(near[v] - clique <= near[u] for v in clique for u in near[v] - clique)
