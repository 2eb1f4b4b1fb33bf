"""Optima beside baseline.py, and the known optima of the real networks."""

import baseline
import families
import networkx as nx
import pytest

import stripgraph as sg

YEAST = "bio-yeast-protein-inter.edges"
SIZES = {"composed": 90, "fuzzy_ring": 60, "unit_interval": 60, "line": 30, "grown": 16}


@pytest.mark.parametrize("pattern", baseline.PATTERNS)
@pytest.mark.parametrize("family", SIZES)
def test_optima_equal_the_baseline(family, pattern):
    for seed in range(3):
        graph = families.make(family, SIZES[family], seed)
        expected = baseline.solve(graph, baseline.PATTERNS[pattern])
        assert expected["size"] == expected["upper_bound"]
        for method in ("auto", "packing"):
            result = sg.solve(graph, pattern, method=method)
            assert (result.size, result.status) == (expected["size"], "optimal")


@pytest.mark.parametrize(
    ("file", "line", "pattern", "optimum"),
    [
        (YEAST, True, "K2", 362),
        (YEAST, True, "K3", 244),
        ("power.gml", False, "K2", 1265),
        (YEAST, False, "K2", 423),
        ("CA-GrQc.txt", False, "K2", 1233),
    ],
)
def test_known_optima(data, file, line, pattern, optimum):
    graph = sg.read_graph(data / file)
    result = sg.solve(nx.line_graph(graph) if line else graph, pattern)
    assert (result.size, result.status) == (optimum, "optimal")


@pytest.mark.parametrize(("pattern", "optimum"), [("K2", 1727), ("K3", 1356)])
def test_known_optima_of_a_composed_graph(pattern, optimum):
    result = sg.solve(families.make("composed", 10_000, 1), pattern)
    assert (result.size, result.status) == (optimum, "optimal")


def test_packing_paths_is_induced_matching_in_the_line_graph(data):
    result = sg.pack(sg.read_graph(data / "power.gml"), "P3")
    assert (result.size, result.status) == (1472, "optimal")
