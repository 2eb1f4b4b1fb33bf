"""Method `fpt` at hk = 12 on 3,000 strips.

Every instance is a no-instance, by counting, so no early "yes" cuts the search short.
"""

import itertools
import time

import numpy as np

from engine.graph import Graph
from engine.line_graph import multigraph_line_graph
from engine.pattern import Pattern
from engine.solvers import solve
from engine.solvers.problem import Problem

STRIPS, HK = 3_000, 12
HUBS_NEEDED = {"K1": 1, "K2": 1, "K3": 1, "P3": 2, "K4": 1, "P4": 2, "C4": 2, "paw": 2}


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


def _time_fpt(graph: Graph, pattern: Pattern, k: int) -> str:
    start = time.perf_counter()
    matching = solve(Problem(graph, pattern, k), "fpt")
    seconds = time.perf_counter() - start
    if matching.answer(k) is not False:
        raise AssertionError(f"{pattern.name} with k = {k} is a no-instance")
    return f"{matching.details['cores']:,} | {seconds:.2f}"


def run() -> None:
    _time_fpt(around_hubs(3, STRIPS), Pattern.parse("P3"), 2)  # loads the compiled code
    print("| Graph | Pattern | k | Cores | Seconds to prove no |\n|---|---|--:|--:|--:|")
    for name, needed in HUBS_NEEDED.items():
        pattern = Pattern.parse(name)
        k = HK // pattern.size
        hubs = k * needed - 1
        cells = _time_fpt(around_hubs(hubs, STRIPS), pattern, k)
        print(f"| {STRIPS:,} strips at {hubs} hubs | {name} | {k} | {cells} |")
    for name in ("P3", "P4"):
        pattern = Pattern.parse(name)
        k = HK // pattern.size
        cliques = k * (pattern.size + 1) - 1
        cells = _time_fpt(on_few_cliques(cliques, STRIPS), pattern, k)
        print(f"| {STRIPS:,} strips on {cliques} cliques | {name} | {k} | {cells} |")


if __name__ == "__main__":
    run()
