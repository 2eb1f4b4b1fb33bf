"""`solve` with random weights from 1 to 100, beside the MIP model with the same values."""

import statistics
from pathlib import Path

import networkx as nx
import numpy as np

import stripgraph as sg
from benchmarks.measuring import duration, header, isolated, ratio, row, warm
from benchmarks.speed import LIMIT, structured


def run(folder: Path | None = None) -> None:
    graphs = [(name, graph) for name, graph in structured(folder) if graph is not None]
    for side in ("edge", "vertex"):
        header("Graph", "H", "Optimum", "Baseline", "stripgraph", "Ratio", text=2)
        ratios = [
            _row(name, _weighed(graph, side), side, pattern)
            for name, graph in graphs
            for pattern in ("K2", "K3")
        ]
        print(f"\nGeometric mean with {side} weights: {statistics.geometric_mean(ratios):.0f}×\n")


def _weighed(graph: nx.Graph, side: str) -> nx.Graph:
    """In sorted order, since that of networkx's line graphs differs from run to run."""
    graph = nx.convert_node_labels_to_integers(graph, ordering="sorted")
    items, rng = graph.edges if side == "edge" else graph.nodes, np.random.default_rng(1)
    for key in sorted(map(sorted, items) if side == "edge" else items):
        items[key]["weight"] = int(rng.integers(1, 101))
    return graph


def _row(name: str, graph: nx.Graph, side: str, pattern: str) -> float:
    value, proven, theirs = isolated(_baseline, graph, pattern)
    weights = {f"{side}_weight": "weight"}
    result, ours = warm(lambda: sg.solve(graph, pattern, time_limit=LIMIT, **weights))
    if result.status != "optimal" or value > result.value or (proven and value < result.value):
        raise AssertionError(f"{name}, {pattern}: the baseline found {value}, and we {result}")
    more = "" if proven else "> "
    row(
        name,
        pattern,
        result.value,
        more + duration(theirs),
        duration(ours),
        more + ratio(theirs, ours),
    )
    return theirs / ours


def _baseline(graph: nx.Graph, pattern: str) -> tuple[int, bool, float]:
    from benchmarks.baseline import weighted

    return weighted(graph, pattern, LIMIT)[1:]
