"""Starting from an earlier solution, after 100 edges change in a graph of 100,000 vertices."""

import networkx as nx

import stripgraph as sg
from benchmarks.repair import SIZE, repaired_size, with_changes


def test_a_repair_keeps_nearly_all():
    graph = nx.gnm_random_graph(SIZE, 3 * SIZE // 2, 1)
    old, changed = sg.solve(graph, "K2", time_limit=3), with_changes(graph)
    new = sg.solve(changed, "K2", time_limit=3, start=old)
    kept = set(map(frozenset, old.occurrences)) & set(map(frozenset, new.occurrences))
    assert new.size >= repaired_size(changed, old.occurrences, induced=True)
    assert len(kept) == new.details["kept"]
    assert len(kept) >= 0.95 * old.size or old.size < 0.95 * new.size
