"""Optima beside baseline.py, and the known optima of the real networks."""

import random
from fractions import Fraction

import baseline
import families
import networkx as nx
import pytest
import weighted_baseline

import stripgraph as sg
from stripgraph_engine.footprints import connected
from stripgraph_engine.generators import FAMILIES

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


WEIGHTS = {
    "plain": lambda rng: rng.randint(1, 100),
    "signed": lambda rng: rng.randint(-3, 4),
    "tied": lambda rng: rng.choice([0, 7]),
    "large": lambda rng: 10**14 * rng.randint(1, 9),
}


def weighted_optimum(graph, pattern, kind, induced=True):
    """Gives the graph weights. The baseline gets them in whole units that it can add exactly."""
    rng, unit = random.Random(len(graph)), {"plain": Fraction(1, 100), "large": 10**14}.get(kind, 1)
    for attributes in (*graph.nodes.values(), *graph.edges.values()):
        drawn = WEIGHTS[kind](rng)
        attributes["w"] = drawn / 100 if kind == "plain" else drawn
        attributes["units"] = drawn // 10**14 if kind == "large" else drawn
    rows = weighted_baseline.candidates(
        graph, baseline.PATTERNS[pattern], induced, "units", "units"
    )
    return float(unit * weighted_baseline.best(rows, graph if induced else None)["value"])


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("family", FAMILIES)
def test_weighted_optima_equal_the_baseline(family, kind):
    graph = sg.generate(family, 70, 1).graph.copy()
    for pattern in ("K2", "K3"):
        best = weighted_optimum(graph, pattern, kind)
        result = sg.solve(graph, pattern, method="packing", vertex_weight="w", edge_weight="w")
        assert (result.value, result.status) == (best, "optimal")


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("call", [sg.solve, sg.pack])
def test_weighted_optima_on_the_hub_path_equal_the_baseline(call, kind, monkeypatch):
    def refuse(task):
        raise sg.TooLarge

    monkeypatch.setattr(connected, "solve_explicitly", refuse)
    graph = sg.generate("hubs", 70, 1).graph.copy()
    best = weighted_optimum(graph, "K3", kind, induced=call is sg.solve)
    result = call(graph, "K3", vertex_weight="w", edge_weight="w")
    assert (result.value, result.status, result.details["footprints"]) == (best, "optimal", None)


@pytest.mark.parametrize(
    ("file", "pattern", "optimum"),
    [
        ("instances/pace/vc-exact_059.gr.xz", "K1", 63),
        ("instances/pace/vc-exact_119.gr.xz", "K1", 6_911),
        ("instances/BAY.gr.xz", "K1", 166_384),
        ("data/Email-Enron.txt", "K2", 6_245),
    ],
)
def test_published_optima_are_proven(data, file, pattern, optimum):
    result = sg.solve(data.parent / file, pattern, time_limit=None)
    assert (result.size, result.status) == (optimum, "optimal")
