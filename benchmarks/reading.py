"""Reading tables of a million rows, beside another checkout if one is named.

STRIPGRAPH_OTHER is the Python command of that checkout. Each figure is the least of three reads in
one fresh process.
"""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measuring import duration, header, row

ROWS = 1_000_000
VERTICES = 200_000
# The name of each kind of table, its header and the form of its rows.
TABLES = {
    "`1 2`": ("", "{u} {v}\n"),
    "`1 2 0.5`, a path": ("", "{i} {j} {w}\n"),
    "CSV with names and weights": ("source,target,weight\n", "n{u},n{v},{w}\n"),
    "CSV with quotes, as from R": ('"","from","to"\n', '"{j}","n{u}","n{v}"\n'),
}
_TIMED = """
import sys, timeit
from stripgraph.formats import read
print(min(timeit.repeat(lambda: read(sys.argv[1]), number=1, repeat=3)))
"""


def run() -> None:
    other = shlex.split(os.environ.get("STRIPGRAPH_OTHER", ""))
    header("Rows", "Time", *(["Other checkout", "Ratio"] if other else []))
    with tempfile.TemporaryDirectory() as folder:
        for title, (above, form) in TABLES.items():
            file = Path(folder, "table.txt")
            file.write_text(above + _rows(form))
            ours = _seconds([sys.executable], file)
            theirs = _seconds(other, file) if other else None
            beside = [duration(theirs), f"{ours / theirs:.2f}"] if theirs else []
            row(title, duration(ours), *beside)


def _rows(form: str) -> str:
    rng = np.random.default_rng(0)
    ends, weights = rng.integers(VERTICES, size=(ROWS, 2)), rng.integers(1, 1000, ROWS) / 10
    listed = enumerate(zip(ends.tolist(), weights.tolist(), strict=True))
    return "".join(form.format(i=i, j=i + 1, u=u, v=v, w=w) for i, ((u, v), w) in listed)


def _seconds(python: list[str], file: Path) -> float:
    words = [*python, "-P", "-c", _TIMED, str(file)]
    return float(subprocess.run(words, check=True, capture_output=True).stdout)
