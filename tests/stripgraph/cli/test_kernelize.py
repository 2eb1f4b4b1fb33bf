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


def clique_with_pendants():
    spider = nx.Graph([("hub", leg) for leg in range(40)] + [(leg, ~leg) for leg in range(40)])
    return nx.convert_node_labels_to_integers(nx.line_graph(spider))


def test_the_trace_accounts_for_each_vertex_and_a_stored_solution_lifts(store_address):
    graph = nx.relabel_nodes(clique_with_pendants(), str)
    with sg.connect(store_address) as db:
        db.ingest("spider", graph)
        kernel = db.kernelize("spider", "P4", k=2)
        (occurrence,) = kernel.lift(db.solve(kernel.name, "P4"))
    removed = [v for step in kernel.trace for v in step.removed]
    assert kernel.trace[-1].rule == "marking"
    assert sorted([*kernel.vertices, *removed]) == sorted(graph)
    assert nx.is_isomorphic(graph.subgraph(occurrence), nx.path_graph(4))


def test_a_pattern_may_be_a_graph_and_solutions_lift():
    graph, bull = clique_with_pendants(), nx.bull_graph()
    kernel = sg.kernelize(graph, bull, k=2)
    assert kernel.answer is None and len(kernel.vertices) < len(graph) / 2
    sg.verify(graph, kernel)
    (occurrence,) = kernel.lift(sg.solve(kernel.to_networkx(), bull))
    assert nx.is_isomorphic(graph.subgraph(occurrence), bull)
