"""The parameterized methods through the public API, judged by the independent checker."""

import check
import families
import networkx as nx
import pytest

import stripgraph as sg

PATTERNS = {"K2": nx.complete_graph(2), "K3": nx.complete_graph(3), "P3": nx.path_graph(3)}


@pytest.mark.parametrize("family", families.FAMILIES)
@pytest.mark.parametrize("method", ["fpt", "color-coding", "kernel"])
def test_answers_at_the_optimum_and_one_above(method, family):
    for seed, name in enumerate(["K2", "K3", "P3"] * 3):
        graph, pattern = families.make(family, 16, seed), PATTERNS[name]
        best = sg.solve(graph, name, method="packing").size
        if method == "color-coding" and len(pattern) * (best + 1) > 12:
            continue
        yes, no = (sg.solve(graph, name, k=k, method=method) for k in (best, best + 1))
        check.check_matching(graph, pattern, yes.occurrences)
        assert yes.answer is True
        assert no.answer is False or (method == "color-coding" and no.answer is None)


@pytest.mark.parametrize(("name", "best"), [("K2", 1472), ("K3", 902)])
def test_the_kernel_of_the_power_grid(data, name, best):
    graph = nx.line_graph(sg.read_graph(data / "power.gml"))
    kernel = sg.kernelize(graph, name, k=best)
    assert kernel.answer is None and len(kernel.vertices) < len(graph)
    lifted = kernel.lift(sg.solve(kernel.to_networkx(), name))
    check.check_matching(graph, PATTERNS[name], lifted)
    assert len(lifted) == best
    assert sg.solve(graph, name, k=best + 1, method="kernel").answer is False
