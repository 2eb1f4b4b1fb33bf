"""`start` after 100 edges change in a graph of 100,000 vertices: what is gained, and what kept."""

import random
from collections.abc import Iterator
from typing import Any

import networkx as nx

import stripgraph as sg
from benchmarks.instances import family
from benchmarks.measuring import duration, header, row, timed

SIZE, CHANGES, LIMIT = 100_000, 100, 3


def run() -> None:
    header("Graph", "Call", "Before", "Repaired", "After", "Bound", "Kept", "Time", text=2)
    for name, graph in _graphs():
        changed = with_changes(graph)
        _measure(name, "solve", "K2", graph, changed)
        _measure(name, "pack", "P3", graph, changed)


def _graphs() -> Iterator[tuple[str, nx.Graph]]:
    yield f"random {SIZE:,}", nx.gnm_random_graph(SIZE, 3 * SIZE // 2, seed=1)
    yield "grid 316 × 317", nx.grid_2d_graph(316, 317)
    yield f"`composed` {SIZE:,}", family("composed", SIZE)


def with_changes(graph: nx.Graph) -> nx.Graph:
    """Half of the changes remove an edge, and half add one."""
    rng, changed, vertices = random.Random(1), graph.copy(), list(graph)
    changed.remove_edges_from(rng.sample(list(graph.edges), CHANGES // 2))
    changed.add_edges_from(rng.sample(vertices, 2) for _ in range(CHANGES // 2))
    return changed


def _measure(name: str, call: str, pattern: str, graph: nx.Graph, changed: nx.Graph) -> None:
    find = getattr(sg, call)
    old = find(graph, pattern, time_limit=LIMIT)
    new, seconds = timed(lambda: find(changed, pattern, time_limit=LIMIT, start=old))
    kept = set(map(frozenset, old.occurrences)) & set(map(frozenset, new.occurrences))
    sizes = old.size, repaired_size(changed, old.occurrences, call == "solve"), new.size
    share = f"{len(kept) / old.size:.1%}"
    row(name, f"`{call}` {pattern}", *sizes, new.upper_bound, share, duration(seconds))


def repaired_size(graph: nx.Graph, paths: list[tuple[Any, ...]], induced: bool) -> int:
    """How many are left when each is dropped that lacks an edge, or touches one that was kept."""
    blocked: set[Any] = set()
    size = 0
    for path in paths:
        if nx.is_path(graph, path) and blocked.isdisjoint(path):
            blocked.update(u for v in path for u in (graph[v] if induced else [v]))
            size += 1
    return size
