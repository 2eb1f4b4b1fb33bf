import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.errors import VerificationError
from stripgraph_engine.verification.small_alpha import WideStrip, verify_small_alpha
from tests import oracles
from tests.engine.shapes import blown_up, circulant, icosahedron, union


def fault_of(*graphs):
    """What the checker says about some graphs, each a strip."""
    strip_of = np.repeat(np.arange(len(graphs)), [graph.n for graph in graphs])
    try:
        verify_small_alpha(strip_of, *union(*graphs).edges().T, str)
    except WideStrip as error:
        return "wide", error.args[0]
    except VerificationError as error:
        return "claw", int(str(error).split()[0])
    return None


def alpha(graph):
    return max(map(len, nx.find_cliques(nx.complement(graph))), default=0)


def test_against_a_clique_search_in_the_complement(both_modes):
    rng, seen = np.random.default_rng(0), set()
    for seed in range(100):
        n = int(rng.integers(1, 14) if seed % 50 else rng.integers(64, 80))
        graph = nx.gnp_random_graph(n, rng.uniform(0.3 if n < 64 else 0.85, 1), seed)
        centres = [v for v in graph if alpha(graph.subgraph(graph[v])) > 2]
        expected = ("wide", 0) if alpha(graph) > 4 else ("claw", centres[0]) if centres else None
        assert fault_of(oracles.to_arrays(graph)) == expected, seed
        seen.add(expected and expected[0])
    assert seen == {"wide", "claw", None}


@pytest.mark.parametrize(("n", "fault"), [(69, None), (70, ("wide", 1))])
def test_strips_of_several_words_are_judged_one_by_one(n, fault, both_modes):
    ring = circulant(n, range(1, 14))
    assert fault_of(blown_up(icosahedron(), 11), ring, icosahedron()) == fault
