"""The prover's estimate of a search is near what the checker counts."""

import networkx as nx
import numpy as np
import pytest

from stripgraph.verification.check_proof import Checker, Question, pattern_named
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.proofs import costs
from tests import oracles


@pytest.mark.parametrize("induced", [True, False])
@pytest.mark.parametrize("name", ["K1", "K2", "P3", "claw", "C4", "K4"])
def test_the_estimate_of_a_search(name, induced, monkeypatch):
    monkeypatch.setattr(costs, "_SAMPLE", 2_000)
    graph = nx.barabasi_albert_graph(60, 3, seed=1)
    edges = [dict.fromkeys(graph[v], 0) for v in graph]
    checker = Checker(Question(edges, [0] * 60, 1, induced, pattern_named(name)))
    step = {"kind": "split", "paid": []}
    checker.held(checker.copies([frozenset([v]) for v in graph], 1, step))
    estimate = costs.of_search(oracles.to_arrays(graph), Pattern.parse(name), induced, np.ones(60))
    assert estimate == pytest.approx(checker.work, rel=0.15)
