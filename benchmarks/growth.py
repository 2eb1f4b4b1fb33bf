"""How recognition and decomposition grow, from arrays to a verified result."""

import tempfile
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measuring import duration, header, isolated, peak_megabytes, row, timed
from stripgraph_engine.decomposition import decompose
from stripgraph_engine.generators import random_graph, seeded, shuffled
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.line_graph import line_graph
from stripgraph_engine.recognition import recognize
from stripgraph_engine.runtime.compiled import expect_work

SIZES = (10_000, 100_000, 1_000_000)
CLIQUES = "cliques of 1,000"
GRAPHS = dict.fromkeys(("composed", "line", "hubs", "fuzzy_ring", "unit_interval"), SIZES)
GRAPHS[CLIQUES] = (5_000, 50_000)  # 25 million edges
STEPS = {"decompose": decompose, "recognize": recognize}
TURNS = 5
PLOT = Path("growth.png")


class Point(NamedTuple):
    vertices: int
    edges: int
    allocated: float  # megabytes
    resident: float
    seconds: float


def run() -> None:
    header("Graph", "Step", "Vertices", "Edges", "Time", "×", "Allocated", "×", "Process", text=2)
    curves = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, sizes in GRAPHS.items():
            files = [isolated(_save, name, size, Path(folder)) for size in sizes]
            for step in STEPS:
                timed_files = zip(files, isolated(_times, step, files), strict=True)
                curves[name, step] = [Point(*isolated(_sizes, step, f), t) for f, t in timed_files]
                _rows(name, step, curves[name, step])
    _plot(curves)
    print(f"\nThe plot is in {PLOT}")


def _save(name: str, size: int, folder: Path) -> Path:
    graph = _ring_of_cliques(size) if name == CLIQUES else random_graph(name, size, 1)
    np.savez(folder / f"{size}.npz", graph.indptr, graph.indices)
    return folder / f"{size}.npz"


def _ring_of_cliques(size: int) -> Graph:
    """The line graph of a cycle of hubs with 1,000 edges each, whose far ends meet in pairs."""
    hubs, legs = size // 1000, np.arange(size)
    spokes = np.column_stack([legs // 1000, hubs + (legs + 500) % size // 1000 * 500 + legs % 500])
    return shuffled(line_graph(Graph.from_edges(hubs + size // 2, spokes)), seeded(1))


def _prepared(step: str, file: Path) -> Callable[[], object]:
    indptr, indices = np.load(file).values()
    expect_work(float("inf"))
    return lambda: STEPS[step](Graph(indptr, indices))


def _times(step: str, files: list[Path]) -> list[float]:
    """The least time for each file. They take turns, since a machine's speed drifts."""
    works = [_prepared(step, file) for file in files]
    return np.min([[timed(work)[1] for work in works] for _ in range(TURNS)], axis=0).tolist()


def _sizes(step: str, file: Path) -> tuple[int, int, float, float]:
    work = _prepared(step, file)
    work()
    resident = peak_megabytes()
    tracemalloc.start()
    work()
    allocated, graph = tracemalloc.get_traced_memory()[1] / 1e6, Graph(*np.load(file).values())
    return graph.n, graph.m, allocated, resident


def _rows(name: str, step: str, points: list[Point]) -> None:
    title = name if name == CLIQUES else f"`{name}`"
    for before, point in zip([None, *points], points, strict=False):
        slower = f"{point.seconds / before.seconds:.1f}" if before else ""
        larger = f"{point.allocated / before.allocated:.1f}" if before else ""
        memory = f"{point.allocated:,.0f} MB", larger, f"{point.resident:,.0f} MB"
        row(title, step, point.vertices, point.edges, duration(point.seconds), slower, *memory)


def _plot(curves: dict[tuple[str, str], list[Point]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure((9, 3.8), layout="constrained")
    panels = dict(zip(STEPS, figure.subplots(1, 2, sharey=True), strict=True))
    for (name, step), points in curves.items():
        xs, ys = [p.vertices for p in points], [p.seconds for p in points]
        panels[step].loglog(xs, ys, "o-", label=name)
    for step, panel in panels.items():
        panel.loglog([SIZES[0], SIZES[-1]], [0.005, 0.5], ":", color="grey", label="linear growth")
        panel.set(title=step, xlabel="vertices")
    panels["decompose"].set_ylabel("seconds")
    panels["decompose"].legend(fontsize="small", loc="lower right")
    figure.savefig(PLOT, dpi=110)
