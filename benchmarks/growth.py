"""How recognition and decomposition grow, from arrays to a verified result."""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np

from benchmarks.measuring import duration, header, isolated, peak_megabytes, row, timed
from engine.compiled import expect_work
from engine.decomposition import decompose
from engine.generators import random_graph, seeded, shuffled
from engine.graph import Graph
from engine.line_graph import line_graph
from engine.recognition import recognize

SIZES = (10_000, 100_000, 1_000_000)
CLIQUES = "cliques of 1,000"
GRAPHS = dict.fromkeys(("composed", "line", "hubs", "fuzzy_ring", "unit_interval"), SIZES)
GRAPHS[CLIQUES] = (5_000, 50_000)  # 25 million edges
STEPS = {"decompose": decompose, "recognize": recognize}
PLOT = Path("growth.png")


def run() -> None:
    header("Graph", "Step", "Vertices", "Time", "×", "Allocated", "×", "Process", text=2)
    curves = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, sizes in GRAPHS.items():
            files = [isolated(_save, name, size, Path(folder)) for size in sizes]
            for step in STEPS:
                points = [isolated(_measure, step, file) for file in files]
                curves[name, step] = points
                _rows(name, step, points)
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


def _measure(step: str, file: Path) -> tuple[int, float, float, float]:
    """The vertices, the least of three times, and the megabytes allocated and resident."""
    indptr, indices = np.load(file).values()
    expect_work(float("inf"))
    seconds = min(timed(lambda: STEPS[step](Graph(indptr, indices)))[1] for _ in range(3))
    resident = peak_megabytes()
    tracemalloc.start()
    STEPS[step](Graph(indptr, indices))
    return len(indptr) - 1, seconds, tracemalloc.get_traced_memory()[1] / 1e6, resident


def _rows(name: str, step: str, points: list[tuple[int, float, float, float]]) -> None:
    title = name if name == CLIQUES else f"`{name}`"
    for before, (n, seconds, allocated, resident) in zip([None, *points], points, strict=False):
        slower = f"{seconds / before[1]:.1f}" if before else ""
        larger = f"{allocated / before[2]:.1f}" if before else ""
        memory = f"{allocated:,.0f} MB", larger, f"{resident:,.0f} MB"
        row(title, step, n, duration(seconds), slower, *memory)


def _plot(curves: dict[tuple[str, str], list[tuple[int, float, float, float]]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure((9, 3.8), layout="constrained")
    panels = dict(zip(STEPS, figure.subplots(1, 2, sharey=True), strict=True))
    for (name, step), points in curves.items():
        panels[step].loglog([p[0] for p in points], [p[1] for p in points], "o-", label=name)
    for step, panel in panels.items():
        panel.loglog([SIZES[0], SIZES[-1]], [0.005, 0.5], ":", color="grey", label="linear growth")
        panel.set(title=step, xlabel="vertices")
    panels["decompose"].set_ylabel("seconds")
    panels["decompose"].legend(fontsize="small", loc="lower right")
    figure.savefig(PLOT, dpi=110)
