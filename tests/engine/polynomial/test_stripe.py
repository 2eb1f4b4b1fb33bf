import numpy as np
import pytest

from stripgraph_engine.decomposition import decompose
from stripgraph_engine.definitions.structure import FUZZY_CIRCULAR_ARC, SMALL_ALPHA, SPOT
from stripgraph_engine.generators import random_graph
from stripgraph_engine.polynomial.stripe import stripe_optima, stripe_optimum
from stripgraph_engine.runtime.deadline import Deadline, Expired
from stripgraph_engine.verification.matching import verify_matching
from tests.engine.methods.checks import patterns
from tests.oracles import optimum

PATTERNS = patterns("K1 K2 P3 K3")


@pytest.mark.parametrize("pattern", PATTERNS, ids=lambda pattern: pattern.name)
def test_stripes_with_forbidden_vertices(pattern):
    shapes = set()
    for seed in range(4):
        graph = random_graph("composed", 150, seed)
        structure = decompose(graph)
        allowed = np.random.default_rng(seed).random(graph.n) >= 0.1 * seed
        together = stripe_optima(graph, structure, allowed, pattern, Deadline())
        for strip, vertices in enumerate(structure.strips):
            vertices = vertices[allowed[vertices]]
            best = optimum(graph.induced(vertices), pattern)
            alone = stripe_optimum(graph, structure, vertices, pattern, Deadline())
            shared = together[structure.strip_of[together[:, 0]] == strip]
            for found in (alone, shared):
                verify_matching(graph, pattern, found)
                assert np.isin(found, vertices).all()
            assert len(alone) == best
            assert len(shared) == (0 if structure.shapes[strip] == SPOT else best)
            shapes.add(structure.shapes[strip])
    assert shapes == {SPOT, FUZZY_CIRCULAR_ARC, SMALL_ALPHA}


def test_an_unproven_optimum_is_never_returned():
    graph = random_graph("composed", 150, 0)
    structure, deadline = decompose(graph), Deadline()
    deadline.stop()
    with pytest.raises(Expired):
        stripe_optima(graph, structure, np.ones(graph.n, bool), PATTERNS[1], deadline)
    for vertices in structure.strips:
        if graph.induced(vertices).m:
            with pytest.raises(Expired):
                stripe_optimum(graph, structure, vertices, PATTERNS[1], deadline)
