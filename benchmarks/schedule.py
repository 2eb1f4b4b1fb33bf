"""`schedule` beside NetworkX's DSATUR, and on the roads of a whole region."""

import itertools
from collections.abc import Iterator
from pathlib import Path

import networkx as nx

import stripgraph as sg
from benchmarks.instances import family, real
from benchmarks.measuring import duration, header, isolated, peak_megabytes, row, timed

SHARE = 1 / 20  # of DSATUR's time: our limit
ROADS, ROADS_LIMIT = "BAY.gr.xz", 50


def run(folder: Path | None = None) -> None:
    header("Graph", "Links", "DSATUR", "Time", "stripgraph", "Bound", "Time", "Ratio")
    for name, graph in _graphs(folder):
        if graph is not None:
            _compare(name, graph)
    if folder is not None and (path := next(folder.rglob(ROADS), None)):
        print()
        header("Graph", "Links", "Rounds", "Bound", "Reading", "Scheduling", "Peak memory")
        row(f"`{ROADS}`", *isolated(_roads, path))


def _graphs(folder: Path | None) -> Iterator[tuple[str, nx.Graph | None]]:
    yield "grid 23 × 23", nx.grid_2d_graph(23, 23)
    yield "random cubic 700", nx.random_regular_graph(3, 700, seed=1)
    yield "random 330", nx.gnm_random_graph(330, 1_000, seed=1)
    yield "geometric 400", nx.random_geometric_graph(400, 0.066, seed=1)
    yield "preferential attachment 510", nx.barabasi_albert_graph(510, 2, seed=1)
    yield "`composed` 250", family("composed", 250)
    yield "roads", real(folder, "roads")


def _compare(name: str, graph: nx.Graph) -> None:
    conflicts = _conflict_graph(graph)
    colours, theirs = timed(lambda: nx.greedy_color(conflicts, "DSATUR"))
    sg.schedule(graph, "K2", time_limit=1)  # compiles what this instance needs
    found, ours = timed(lambda: sg.schedule(graph, "K2", time_limit=SHARE * theirs))
    rival = max(colours.values()) + 1, duration(theirs)
    figures = found.size, found.lower_bound, duration(ours), f"{theirs / ours:,.0f}×"
    row(name, len(conflicts), *rival, *figures)


def _conflict_graph(graph: nx.Graph) -> nx.Graph:
    """The square of the line graph. The time to build it is not counted."""
    links = [edge for edge in graph.edges if edge[0] != edge[1]]
    at: dict[object, list[int]] = {v: [] for v in graph}
    for number, (u, v) in enumerate(links):
        at[u].append(number)
        at[v].append(number)
    conflicts = nx.empty_graph(len(links))
    for u, v in links:
        conflicts.add_edges_from(itertools.combinations({*at[u], *at[v]}, 2))
    return conflicts


def _roads(path: Path) -> tuple[object, ...]:
    graph, reading = timed(lambda: sg.read_graph(path))
    found, seconds = timed(lambda: sg.schedule(graph, "K2", time_limit=ROADS_LIMIT))
    times = duration(reading), duration(seconds)
    links = sum(map(len, found.rounds))
    return links, found.size, found.lower_bound, *times, f"{peak_megabytes():,.0f} MB"
