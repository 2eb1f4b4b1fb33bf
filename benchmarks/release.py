"""The rows of `speed` and `startup`, beside the last release, which is taken from git."""

import json
import os
import pickle
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from benchmarks import startup
from benchmarks.measuring import duration, header, ratio, row
from benchmarks.speed import PATTERNS, structured

RELEASE = "29a010c"
TURNS = 2
ROOT = Path(__file__).parents[1]

_TIMING = """
import json, pickle, sys, timeit
import stripgraph as sg
graph, patterns = pickle.load(sys.stdin.buffer)
runs = (timeit.repeat(lambda: sg.solve(graph, p), repeat=4, number=1) for p in patterns)
json.dump([min(seconds) for seconds in runs], sys.stdout)
"""


@contextmanager
def checkout() -> Iterator[Path]:
    """A folder with the last release. Python finds modules there before the installed ones."""
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(["git", "clone", "-q", ROOT, scratch], check=True)
        subprocess.run(["git", "-C", scratch, "checkout", "-q", RELEASE], check=True)
        yield Path(scratch)


def run(folder: Path | None = None) -> None:
    with checkout() as release:
        sources, ratios = (release, ROOT), []
        header("Graph", "H", "Release", "Now", "Now / release", text=2)
        for name, graph in structured(folder):
            times = _in_turns(sources, graph) if graph is not None else []
            for pattern, then, now in zip(PATTERNS, *times, strict=True) if times else ():
                row(name, pattern, duration(then), duration(now), ratio(now, then))
                ratios.append(now / then)
        print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.2f}×\n")
        header("Command", "Run", "Release", "Now", "Now / release", text=2)
        for title, arguments in startup.commands(release):
            times = [startup.first_and_later(arguments, source) for source in sources]
            for which, then, now in zip(("first", "later"), *times, strict=True):
                row(title, which, duration(then), duration(now), ratio(now, then))


def _in_turns(sources: Sequence[Path], graph: object) -> list[Sequence[float]]:
    """For each source, the least time for each pattern. Turns even out the machine's drift."""
    turns = [[_solving(source, graph) for source in sources] for _ in range(TURNS)]
    return list(np.min(turns, axis=0))


def _solving(source: Path, graph: object) -> list[float]:
    done = subprocess.run(
        [sys.executable, "-c", _TIMING],
        input=pickle.dumps((graph, PATTERNS)),
        cwd=source,
        env=os.environ | {"STRIPGRAPH_COMPILE": "always"},
        stdout=subprocess.PIPE,
        check=True,
    )
    return json.loads(done.stdout)
