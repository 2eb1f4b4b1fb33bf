"""Our proofs before the independent checker, which lists every occurrence in its own way."""

import functools
import json
import random

import baseline
import check_bound
import families
import networkx as nx
import pytest
import weighted_baseline

import stripgraph as sg
from stripgraph.api import proving
from tests.acceptance.conftest import SHARED

FILES = {
    "yeast": "bio-yeast-protein-inter.edges",
    "roads": "EuroRoad.net",
    "power": "power.gml",
    "buckyball": "BuckyBall.gr",
    "CA-GrQc": "CA-GrQc.txt",
    "astro-ph": "astro-ph.graph",
    "Enron": "Email-Enron.txt",
}
MADE = {
    "composed": lambda: families.make("composed", 3_000, 1),
    "fuzzy_ring": lambda: families.make("fuzzy_ring", 2_000, 1),
    "line": lambda: families.make("line", 1_000, 1),
    "grid 9": lambda: nx.grid_2d_graph(9, 9),
    "grid 10": lambda: nx.grid_2d_graph(10, 10),
    "cubic": lambda: nx.random_regular_graph(3, 60, seed=1),
}
EIGHT = ["composed", "fuzzy_ring", "yeast", "roads", "power", "L yeast", "L roads", "L power"]
INSTANCES = [
    *((name, h, weight) for name in EIGHT for h in ("K2", "K3") for weight in (None, "w")),
    *((name, "P3", None) for name in ("yeast", "L yeast", "L roads")),
    ("L power", "K1", None),
    *((name, "K2", None) for name in ("buckyball", "grid 9", "grid 10", "cubic", "line")),
]


@functools.cache
def graph_of(name):
    if name.startswith("L "):
        graph = nx.line_graph(graph_of(name[2:]))
    else:
        graph = MADE[name]() if name in MADE else sg.read_graph(SHARED / "data" / FILES[name])
    graph, rng = nx.convert_node_labels_to_integers(graph), random.Random(1)
    nx.set_node_attributes(graph, {v: rng.randint(1, 100) for v in graph}, "w")
    return graph


def assert_proven(call, name, pattern, weight):
    graph, induced = graph_of(name), call is sg.solve
    result = call(graph, pattern, vertex_weight=weight, proof=True, time_limit=300)
    found = weighted_baseline.candidates(graph, baseline.PATTERNS[pattern], induced, weight)
    proof = json.loads(json.dumps(result.proof))
    bound = check_bound.proven_bound(found, proof, graph.has_edge if induced else None)
    assert bound == result.proven_bound == result.value
    return result


@pytest.mark.parametrize(("name", "pattern", "weight"), INSTANCES)
def test_the_41_instances_are_proven_optimal(name, pattern, weight):
    assert len(INSTANCES) == 41
    assert sg.unchecked(graph_of(name), assert_proven(sg.solve, name, pattern, weight)) == {}


def test_an_instance_that_needs_odd_sets_and_branching():
    assert sg.unchecked(graph_of("line"), assert_proven(sg.solve, "line", "K2", "w")) == {}


@pytest.mark.parametrize("name", ["yeast", "roads", "power", "CA-GrQc", "astro-ph", "Enron"])
def test_maximum_matchings_of_real_networks(name):
    assert_proven(sg.pack, name, "K2", None)


def test_paths_in_enron_are_bounded_without_listing_its_25_million(monkeypatch):
    monkeypatch.setattr(proving, "SEARCH_SHARE", 0.005)  # the proof needs no good solution
    result = sg.pack(graph_of("Enron"), "P3", proof=True, time_limit=400)
    assert result.proven_bound <= 1.02 * 7_525  # a packing of so many is known
    sg.verify(graph_of("Enron"), result)
