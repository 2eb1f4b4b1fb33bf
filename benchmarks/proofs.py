"""What a proof adds to a solve, what it shows, and how long plain Python takes to check it."""

import json
import random
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import networkx as nx

import stripgraph as sg
from benchmarks.instances import family, real
from benchmarks.measuring import duration, header, row, timed

Case = tuple[
    Callable[..., sg.Solution], str, str, bool
]  # the call, graph, pattern, and if weighted

NETWORKS = ("yeast", "roads", "power grid")
LARGER = ("CA-GrQc", "Email-Enron", "astro-ph")
SIZES = {"composed": 3_000, "fuzzy_ring": 2_000, "line": 1_000}
WIDE = {
    "9 × 9 grid": lambda: nx.grid_2d_graph(9, 9),
    "10 × 10 grid": lambda: nx.grid_2d_graph(10, 10),
    "cubic 60": lambda: nx.random_regular_graph(3, 60, seed=1),
}
TIME_LIMIT = 30


def run(folder: Path | None = None) -> None:
    names = "Value", "Proven", "Search", "Proof", "Of 3 × search + 1 s", "Check", "Size"
    header("Call", "Graph", "H", *names, text=3)
    for weight in (None, "w"):  # loads the compiled code
        sg.solve(_weighed(family("composed", 9_000)), "K3", vertex_weight=weight, proof=True)
        sg.pack(_weighed(family("line", 9_000)), "K2", vertex_weight=weight, proof=True)
    for call, name, pattern, weighted in _cases():
        if (graph := _graph(folder, name)) is not None:
            title = f"`{name}` {len(graph):,}" if name in SIZES else name
            figures = _measure(call, _weighed(graph), pattern, "w" if weighted else None)
            row(f"`{call.__name__}`", title, pattern + ", weighted" * weighted, *figures)


def _cases() -> Iterator[Case]:
    for name in ("composed", "fuzzy_ring", *NETWORKS, *(f"L({name})" for name in NETWORKS)):
        yield from ((sg.solve, name, h, w) for w in (False, True) for h in ("K2", "K3"))
    yield from ((sg.solve, name, "P3", False) for name in ("yeast", "L(yeast)", "L(roads)"))
    yield sg.solve, "L(power grid)", "K1", False
    yield from ((sg.solve, name, "K2", False) for name in ("buckyball", *WIDE, "line"))
    yield from ((sg.pack, name, "K2", False) for name in (*NETWORKS, *LARGER))
    yield sg.solve, "line", "K2", True
    yield sg.solve, "roads", "P3", False
    yield sg.pack, "Email-Enron", "P3", False


def _graph(folder: Path | None, name: str) -> nx.Graph | None:
    if name in SIZES:
        return family(name, SIZES[name])
    if name in WIDE:
        return WIDE[name]()
    return real(folder, name[2:-1], line=True) if name.startswith("L(") else real(folder, name)


def _weighed(graph: nx.Graph) -> nx.Graph:
    rng = random.Random(1)
    nx.set_node_attributes(graph, {v: rng.randint(1, 100) for v in sorted(graph)}, "w")
    return graph


def _measure(
    call: Callable[..., sg.Solution], graph: nx.Graph, pattern: str, weight: Any
) -> list[Any]:
    result = call(graph, pattern, vertex_weight=weight, time_limit=TIME_LIMIT, proof=True)
    proving = result.details["proof_seconds"]
    search, size = result.seconds - proving, len(json.dumps(result.proof))
    checking = timed(lambda: sg.verify(graph, result))[1]
    times = duration(search), duration(proving), f"{proving / (3 * search + 1):.0%}"
    return [result.value, result.proven_bound, *times, duration(checking), f"{size / 1e3:,.0f} kB"]
