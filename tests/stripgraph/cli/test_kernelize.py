"""The kernel of a pattern that is not complete, through every door."""

import json
from pathlib import Path

import networkx as nx

import stripgraph as sg
from tests.running import RADIOS


def test_a_kernel_is_stored_solved_and_verified(cli, store_address, monkeypatch):
    monkeypatch.setenv("STRIPGRAPH_DB", store_address)
    best = cli.json("solve", RADIOS, "--pattern", "P4")["size"]
    kernel = cli.json("kernelize", "radios", "--pattern", "P4", "-k", best + 1)
    assert (kernel["answer"], kernel["name"]) == (None, f"radios.P4-k{best + 1}.kernel")
    assert len(kernel["vertices"]) < 45
    Path("kernel.json").write_text(json.dumps(kernel))
    assert cli.json("verify", "radios", "kernel.json")["valid"]
    flags = "--pattern", "P4", "-k", kernel["k"], "--method", "kernel"
    assert cli.json("solve", kernel["name"], *flags)["answer"] is False


def test_only_a_complete_pattern_is_written_as_metis(cli):
    arguments = "kernelize", RADIOS, "--pattern", "P4", "-k", 9, "--metis", "k.graph"
    assert "complete pattern" in cli.error(*arguments)
    assert not Path("k.graph").exists()


def test_a_pattern_may_be_a_graph_and_solutions_lift():
    spider = nx.Graph([("hub", leg) for leg in range(40)] + [(leg, ~leg) for leg in range(40)])
    graph, bull = nx.line_graph(spider), nx.bull_graph()
    kernel = sg.kernelize(graph, bull, k=2)
    assert kernel.answer is None and len(kernel.vertices) < len(graph) / 2
    sg.verify(graph, kernel)
    (occurrence,) = kernel.lift(sg.solve(kernel.to_networkx(), bull))
    assert nx.is_isomorphic(graph.subgraph(occurrence), bull)
