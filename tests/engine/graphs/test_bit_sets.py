import numpy as np

from stripgraph_engine.graphs.bit_sets import (
    WIDTH,
    BitSets,
    bit,
    cell_of,
    first,
    is_empty,
    least,
    list_members,
    neighbourhood,
    strangers,
)
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.runtime.compiled import _Process


def test_each_place_of_a_word_is_found(both_modes):
    assert [least(2, -1 << place) for place in range(WIDTH)] == [*range(2 * WIDTH, 3 * WIDTH)]


def test_operations_agree_with_python_sets(monkeypatch):
    """Recognition runs them compiled."""
    monkeypatch.setattr(_Process, "mode", "never")
    n, rng = 3 * WIDTH + 1, np.random.default_rng(0)
    graph = Graph.from_edges(n, rng.integers(n, size=(3 * n, 2)))
    bits, rows, listed = BitSets.of(graph.rows), graph.rows.tolist(), np.empty(n, np.int64)
    for u, v in rng.integers(n, size=(200, 2)).tolist():
        rest = strangers(bits, neighbourhood(bits, u), v, bits.starts[-1])
        expected = sorted(set(rows[u]) - set(rows[v]))
        assert listed[: list_members(bits, rest, listed)].tolist() == expected
        assert first(bits, rest) == expected[0] if expected else is_empty(rest)
        assert all(bits.word[cell_of(bits, rest, w)] & bit(w) for w in expected)
