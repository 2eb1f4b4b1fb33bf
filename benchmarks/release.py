"""The rows of `speed` and `startup`, beside the last release, which is taken from git."""

import json
import os
import pickle
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import startup
from benchmarks.measuring import duration, header, ratio, row
from benchmarks.speed import PATTERNS, structured

RELEASE = "29a010c"
ROOT = Path(__file__).parents[1]

_TIMING = """
import json, pickle, sys, timeit
import stripgraph as sg
graph, patterns = pickle.load(sys.stdin.buffer)
runs = (timeit.repeat(lambda: sg.solve(graph, p), repeat=6, number=1) for p in patterns)
json.dump([min(seconds) for seconds in runs], sys.stdout)
"""


def run(folder: Path | None = None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(["git", "clone", "-q", ROOT, scratch], check=True)
        subprocess.run(["git", "-C", scratch, "checkout", "-q", RELEASE], check=True)
        sources, ratios = (Path(scratch), ROOT), []
        header("Graph", "H", "Release", "Now", "Now / release", text=2)
        for name, graph in structured(folder):
            times = [_solving(source, graph) for source in sources] if graph is not None else []
            for pattern, then, now in zip(PATTERNS, *times, strict=True) if times else ():
                row(name, pattern, duration(then), duration(now), ratio(now, then))
                ratios.append(now / then)
        print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.2f}×\n")
        header("Command", "Run", "Release", "Now", "Now / release", text=2)
        for title, arguments in startup.commands(Path(scratch)):
            times = [startup.first_and_later(arguments, source) for source in sources]
            for which, then, now in zip(("first", "later"), *times, strict=True):
                row(title, which, duration(then), duration(now), ratio(now, then))


def _solving(source: Path, graph: object) -> list[float]:
    """Modules in the working folder come before those that are installed."""
    done = subprocess.run(
        [sys.executable, "-c", _TIMING],
        input=pickle.dumps((graph, PATTERNS)),
        cwd=source,
        env=os.environ | {"STRIPGRAPH_COMPILE": "always"},
        stdout=subprocess.PIPE,
        check=True,
    )
    return json.loads(done.stdout)
