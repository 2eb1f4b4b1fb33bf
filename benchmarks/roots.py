"""Finding the root of a line graph, beside NetworkX and SageMath.

Our time is that of `recognize` from a networkx graph, which decides and verifies all nine classes.
Each rival starts from its own kind of graph, and is stopped after a minute.
"""

import importlib.util
import multiprocessing
from collections.abc import Callable
from typing import Any

import networkx as nx

from benchmarks.measuring import duration, header, row, timed, warm

LIMIT = 60


def run() -> None:
    import stripgraph as sg
    from benchmarks.instances import family

    header("Graph", "Vertices", "Edges", "stripgraph", "NetworkX", "SageMath")
    for name, size in (("line", 1_000), ("line", 10_000), ("line", 100_000), ("hubs", 10_000)):
        whole = family(name, size)
        graph = whole.subgraph(max(nx.connected_components(whole), key=len)).copy()
        _, ours = warm(lambda graph=graph: sg.recognize(graph))  # type: ignore[misc]
        sage = _rival(_sage, graph, ours) if importlib.util.find_spec("sage") else "not installed"
        sizes = len(graph), graph.number_of_edges()
        row(f"`{name}`", *sizes, duration(ours), _rival(_networkx, graph, ours), sage)


def _rival(find_root: Callable[[Any], float], graph: nx.Graph, ours: float) -> str:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            seconds = pool.apply_async(find_root, (graph,)).get(LIMIT)
        except multiprocessing.TimeoutError:
            return f"> {LIMIT} s"
    return f"{duration(seconds)} ({seconds / ours:,.{0 if seconds > 100 * ours else 1}f}×)"


def _networkx(graph: nx.Graph) -> float:
    return timed(lambda: nx.inverse_line_graph(graph))[1]


def _sage(graph: nx.Graph) -> float:
    importlib.import_module("sage.all__sagemath_graphs")
    from sage.graphs.graph import Graph
    from sage.graphs.line_graph import root_graph

    converted = Graph(list(graph.edges))
    return timed(lambda: root_graph(converted))[1]
