"""Method `fpt` at hk = 12 on 3,000 strips.

Every instance is a no-instance, by counting, so no early "yes" cuts the search short.
"""

import itertools

import numpy as np

from benchmarks.measuring import duration, header, row, timed
from stripgraph_engine.definitions.problem import Problem
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.line_graph import multigraph_line_graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.methods.dispatch import solve

STRIPS, HK = 3_000, 12
HUBS_NEEDED = {"K1": 1, "K2": 1, "K3": 1, "P3": 2, "K4": 1, "P4": 2, "C4": 2, "P6": 3}


def around_hubs(hubs: int, strips: int) -> Graph:
    """The line graph of a random root in which each edge joins a hub to one of many others."""
    others = strips * 2 // hubs if hubs > 2 else strips * 3 // 4
    cells = np.random.default_rng(0).choice(hubs * others, strips, replace=False)
    root = np.column_stack([cells % hubs, hubs + cells // hubs]).astype(np.int32)
    return multigraph_line_graph(hubs + others, root)


def on_few_cliques(cliques: int, strips: int) -> Graph:
    """The line graph of a complete multigraph."""
    pairs = np.array(list(itertools.combinations(range(cliques), 2)), np.int32)
    return multigraph_line_graph(cliques, np.resize(pairs, (strips, 2)))


def _measure(description: str, graph: Graph, pattern: Pattern) -> None:
    k = HK // pattern.size
    matching, seconds = timed(lambda: solve(Problem(graph, pattern, k), "fpt"))
    if matching.answer(k) is not False:
        raise AssertionError(f"{pattern.name} with k = {k} is a no-instance")
    row(description, pattern.name, k, matching.details["cores"], duration(seconds))


def run() -> None:
    solve(Problem(around_hubs(3, STRIPS), Pattern.parse("P3"), 2), "fpt")  # loads compiled code
    header(f"{STRIPS:,} strips", "Pattern", "k", "Cores", "Decompose and prove no", text=2)
    for name, needed in HUBS_NEEDED.items():
        pattern = Pattern.parse(name)
        hubs = HK // pattern.size * needed - 1
        _measure(f"at {hubs} hubs", around_hubs(hubs, STRIPS), pattern)
    for pattern in map(Pattern.parse, ["P3", "P4"]):
        cliques = HK // pattern.size * (pattern.size + 1) - 1
        _measure(f"on {cliques} cliques", on_few_cliques(cliques, STRIPS), pattern)
