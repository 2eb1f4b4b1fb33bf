"""Schedules of real graphs."""

import baseline
import networkx as nx
import pytest
import weighted_baseline

import stripgraph as sg
from tests.running import EXAMPLES


def assert_valid(graph, plan):
    """By the definition, with nothing of ours."""
    links = [frozenset(link) for links in plan.rounds for link in links]
    assert len(links) == graph.number_of_edges()
    assert set(links) == set(map(frozenset, graph.edges))
    for links in plan.rounds:
        used = graph.subgraph(v for link in links for v in link)
        assert (len(used), used.number_of_edges()) == (2 * len(links), len(links))


@pytest.mark.parametrize(
    ("name", "rounds"),
    [
        ("BuckyBall.gr", 5),
        (EXAMPLES / "radios.csv", 21),
        ("EuroRoad.net", 17),
        ("lesmis.graph", 101),
        ("power.gml", 45),
    ],
)
def test_optimal_schedules(data, name, rounds):
    graph = sg.read_graph(data / name)
    plan = sg.schedule(graph, "K2")
    assert (plan.size, plan.lower_bound) == (rounds, rounds)
    assert_valid(graph, plan)


def test_the_roads_of_a_region(data):
    plan = sg.schedule(sg.read_graph(data.parent / "instances" / "BAY.gr.xz"), "K2")
    assert (plan.size, plan.lower_bound, sum(map(len, plan.rounds))) == (13, 13, 397_415)


@pytest.mark.parametrize("seed", range(3))
def test_no_more_rounds_than_dsatur(seed):
    graph = nx.gnm_random_graph(60, 130, seed)
    links = [(link, 1) for link in baseline.occurrences(graph, nx.path_graph(2))]
    rounds, load = weighted_baseline.greedy_schedule(links, graph)
    plan = sg.schedule(graph, "K2", time_limit=2)
    assert load <= plan.size <= rounds
    assert_valid(graph, plan)
