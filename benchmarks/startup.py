"""Whole commands, from the shell's point of view. A first run has an empty compiler cache."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.measuring import duration, header, row, timed
from stripgraph_engine.generators import random_graph

ROOT = Path(__file__).parents[1]
LATER_RUNS = 5


def run() -> None:
    header("Command", "First run", "Later runs")
    with tempfile.TemporaryDirectory() as folder:
        for title, arguments in commands(Path(folder)):
            (first,), (later,) = first_and_later(arguments, [ROOT])
            row(title, duration(first), duration(later))


def commands(folder: Path) -> Iterator[tuple[str, list[str]]]:
    """Their graphs are written to the folder."""
    yield "`--help`", ["--help"]
    example = str(ROOT / "examples" / "cables.txt")
    yield "`solve`, the example", ["solve", example, "--line-graph", "--pattern", "K2"]
    for family, size in (("line", 1_000), ("composed", 10_000)):
        file = folder / f"{family}.txt"
        file.write_text("".join(f"{u} {v}\n" for u, v in random_graph(family, size, 1).edges()))
        yield f"`solve`, `{family}` {size:,}", ["solve", str(file), "--pattern", "K2"]


def first_and_later(
    arguments: list[str], sources: Sequence[Path]
) -> tuple[list[float], list[float]]:
    """The seconds that the programs in the folders `sources` take, which run in turns."""
    compiling = [sys.executable, "-m", "compileall", "-q", "stripgraph", "engine", "graphdb"]
    for source in sources:
        subprocess.run(compiling, cwd=source, check=True)  # an installed package has bytecode
    with tempfile.TemporaryDirectory() as cache:
        first, *later = (
            [_seconds(arguments, source, cache) for source in sources]
            for _ in range(1 + LATER_RUNS)
        )
    return first, list(map(statistics.median, zip(*later, strict=True)))


def _seconds(arguments: list[str], source: Path, cache: str) -> float:
    """With a new store."""
    store = str(Path(tempfile.mkdtemp(dir=cache), "bench.db"))
    environment = os.environ | {"NUMBA_CACHE_DIR": cache, "STRIPGRAPH_DB": store}
    words = [sys.executable, "-m", "stripgraph", *arguments]
    return timed(
        lambda: subprocess.run(words, cwd=source, env=environment, check=True, capture_output=True)
    )[1]
