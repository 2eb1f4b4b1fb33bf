"""Whole commands, from the shell's point of view. A first run has an empty compiler cache."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import duration, header, row, timed

EXAMPLE = Path(__file__).parents[1] / "examples" / "cables.txt"


def run() -> None:
    header("Command", "First run", "Later runs")
    with tempfile.TemporaryDirectory() as folder:
        _compare("`--help`", ["--help"], folder)
        _compare(
            "`solve`, the example",
            ["solve", str(EXAMPLE), "--line-graph", "--pattern", "K2"],
            folder,
        )
        for family, size in (("line", 1_000), ("composed", 10_000)):
            file = _written(family, size, Path(folder))
            _compare(f"`solve`, `{family}` {size:,}", ["solve", file, "--pattern", "K2"], folder)


def _written(family: str, size: int, folder: Path) -> str:
    from stripgraph_engine.generators import random_graph

    file = folder / f"{family}.txt"
    file.write_text("".join(f"{u} {v}\n" for u, v in random_graph(family, size, 1).edges()))
    return str(file)


def _compare(title: str, arguments: list[str], folder: str) -> None:
    cache = tempfile.mkdtemp(dir=folder)

    def command() -> None:
        store = str(Path(tempfile.mkdtemp(dir=folder), "bench.db"))
        environment = os.environ | {"NUMBA_CACHE_DIR": cache, "STRIPGRAPH_DB": store}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has bytecode
        words = [sys.executable, "-m", "stripgraph", *arguments]
        subprocess.run(words, env=environment, check=True, capture_output=True)

    first, *later = (timed(command)[1] for _ in range(4))
    row(title, duration(first), duration(sorted(later)[1]))
