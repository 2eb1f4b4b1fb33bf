import itertools

import numpy as np
import pytest

from stripgraph_engine.definitions.verdict import ArcModel
from stripgraph_engine.errors import VerificationError
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.verification.certificates import verify_model


def is_model(graph, length, arcs):
    """The definition, on sets of half-integer points."""
    points = [
        {p % (2 * length) for p in range(2 * s, 2 * (s + (e - s) % length) + 1)} for s, e in arcs
    ]
    for u, v in itertools.permutations(range(graph.n), 2):
        shared = len(points[u] & points[v])
        if shared != 1 and graph.has_edge(u, v) != (shared > 1):
            return False
        if arcs[u] != arcs[v] and points[u] <= points[v]:
            return False
    return all(
        arc[0] != arc[1] and not set(arc) <= {p for other in arcs if other != arc for p in other}
        for arc in arcs
    )


def test_random_models_against_the_definition():
    rng, outcomes = np.random.default_rng(0), []
    for _ in range(5000):
        n, length = int(rng.integers(1, 6)), int(rng.integers(2, 11))
        starts = rng.integers(length, size=n)
        ends = (starts + rng.integers(length) + rng.integers(2, size=n)) % length
        meet = (starts[:, None] - starts) % length <= (ends - starts) % length
        graph = Graph.from_edges(n, np.argwhere(meet ^ (rng.random((n, n)) < 0.05)))
        arcs = np.column_stack([starts, ends]).astype(np.int32)
        outcomes.append(is_model(graph, length, arcs.tolist()))
        if outcomes[-1]:
            verify_model(graph, ArcModel(length, arcs))
        else:
            with pytest.raises(VerificationError, match="arc"):
                verify_model(graph, ArcModel(length, arcs))
    assert 1000 < sum(outcomes) < 4000
