"""Weighted `pack` with K2 beside `rustworkx.max_weight_matching`, with weights from 1 to 100.

Our time is from a networkx graph to a verified optimum. The rival starts from its own graph type.
"""

import random
from collections.abc import Iterator

import networkx as nx
import rustworkx

import stripgraph as sg
from benchmarks.instances import family
from benchmarks.measuring import duration, header, row, timed, warm

SIZE = 10_000


def run() -> None:
    header("Graph", "Edges", "Optimum", "rustworkx", "stripgraph", "Ratio")
    for name, graph in _graphs():
        _compare(name, nx.convert_node_labels_to_integers(graph))


def _graphs() -> Iterator[tuple[str, nx.Graph]]:
    yield f"random {SIZE:,}", nx.gnm_random_graph(SIZE, 3 * SIZE, seed=1)
    yield "grid 100 × 100", nx.grid_2d_graph(100, 100)
    yield f"preferential attachment {SIZE:,}", nx.barabasi_albert_graph(SIZE, 3, seed=1)
    yield f"`composed` {SIZE:,}", family("composed", SIZE)


def _compare(name: str, graph: nx.Graph) -> None:
    rng = random.Random(1)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 100) for edge in graph.edges}, "weight")
    rival: rustworkx.PyGraph[None, int] = rustworkx.PyGraph()
    rival.extend_from_weighted_edge_list(list(graph.edges(data="weight")))
    matched, theirs = timed(lambda: rustworkx.max_weight_matching(rival, weight_fn=int))
    found, ours = warm(lambda: sg.pack(graph, "K2", edge_weight="weight"))
    optimum = sum(graph.edges[edge]["weight"] for edge in matched)
    if (found.value, found.status) != (optimum, "optimal"):
        raise AssertionError(f"{name}: rustworkx found {optimum}, and we {found}")
    times = duration(theirs), duration(ours), f"{theirs / ours:.0f}×"
    row(name, graph.number_of_edges(), optimum, *times)
