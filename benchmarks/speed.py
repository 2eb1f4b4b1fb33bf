"""`solve` beside a hand-written MIP model, from a networkx graph to a verified optimum."""

import statistics
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from benchmarks.measuring import duration, header, isolated, ratio, row, warm

PATTERNS = ("K2", "K3", "P3")
LIMIT = 60.0
NETWORKS = ("power grid", "yeast", "roads")


def run(folder: Path | None = None) -> None:
    ratios = compare(structured(folder))
    print(f"\nGeometric mean of {len(ratios)} rows: {statistics.geometric_mean(ratios):.0f}×\n")
    compare(_others(folder))


def structured(folder: Path | None) -> Iterator[tuple[str, Any]]:
    from benchmarks.instances import family, real

    for name in ("composed", "fuzzy_ring", "unit_interval"):
        yield f"`{name}` 10,000", family(name, 10_000)
    for name in NETWORKS:
        yield f"L({name})", real(folder, name, line=True)


def _others(folder: Path | None) -> Iterator[tuple[str, Any]]:
    import networkx as nx

    from benchmarks.instances import family, real

    yield "`line` 1,000", family("line", 1_000)
    yield "geometric 2,000, with claws", nx.random_geometric_graph(2_000, 0.028, seed=1)
    for name in NETWORKS:
        yield f"{name}, with claws", real(folder, name)


def compare(graphs: Iterable[tuple[str, Any]], patterns: Sequence[str] = PATTERNS) -> list[float]:
    """Print a table, and return its ratios."""
    header("Graph", "H", "Faster solver", "Optimum", "Baseline", "stripgraph", "Ratio", text=3)
    return [_row(name, g, p) for name, g in graphs if g is not None for p in patterns]


def _row(name: str, graph: Any, pattern: str) -> float:
    import networkx as nx

    import stripgraph as sg

    solver, size, proven, theirs = isolated(
        _baseline, nx.convert_node_labels_to_integers(graph), pattern
    )
    result, ours = warm(lambda: sg.solve(graph, pattern, time_limit=LIMIT))
    if size > result.upper_bound or (proven and result.size > size):
        raise AssertionError(f"{name}, {pattern}: the baseline found {size}, and we {result}")
    optimum = result.size if result.status == "optimal" else f"{result.size}–{result.upper_bound}"
    more = "" if proven else "> "
    row(
        name,
        pattern,
        solver,
        optimum,
        more + duration(theirs),
        duration(ours),
        more + ratio(theirs, ours),
    )
    return theirs / ours


def _baseline(graph: Any, pattern: str) -> tuple[str, int, bool, float]:
    from benchmarks.baseline import fastest

    solver, size, proven, seconds = fastest(graph, pattern, LIMIT)
    return solver, size, proven, seconds  # a plain tuple: the parent must not import OR-Tools
