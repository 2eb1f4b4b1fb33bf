"""Input past a limit is refused before memory is spent on it."""

import gzip
import subprocess
import sys

import pytest

from stripgraph.naming import limits
from stripgraph_engine.errors import TooLarge
from stripgraph_engine.graphs.graph import Graph
from tests.stripgraph.formats.layouts import BULL, LAYOUTS
from tests.stripgraph.formats.reading import load
from tests.stripgraph.formats.samples import SAMPLES

HUGE = 10**12
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
PAST_A_LIMIT = {
    "vertices.col": f"p edge {HUGE} 1\ne 1 2\n",
    "edges.gr": f"p tw 5 {HUGE}\n1 2\n",
    "a.graph": f"{HUGE} 1\n2\n1\n",
    "a.mtx": f"%%MatrixMarket matrix coordinate pattern general\n{HUGE} {HUGE} 1\n1 2\n",
    "a.net": f"*Vertices {HUGE}\n",
    "a.s6": ":~~~~~~~~\n",
    "a.g6": "~~~~~~~~\n",
    "deep.gml": "graph [ " + "a [ " * 10**5,
    "deep.dot": "graph " + "{" * 10**5,
    "deep.gexf": "<gexf>" + "<a>" * 10**5,
    "counted.txt": f"{HUGE} {HUGE} 1\n1 2\n",
    "deep.json": '{"a": ' + "[" * 10**5,
    "nested.json": '{"links": [], "a": ' + "[" * 101 + "]" * 101 + "}",
    "deep.graphml": "<graphml>" + "<a>" * 10**5,
    "entities.graphml": f'<!DOCTYPE g [<!ENTITY e0 "x">{ENTITIES}]><graphml>&e12;</graphml>',
}
CAPPED = """
import resource, sys
from stripgraph_engine.errors import StripgraphError
from stripgraph.formats import read
resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
for path in sys.argv[1:]:
    try:
        read(path)
    except StripgraphError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_refusals_under_a_cap_on_memory(tmp_path, monkeypatch):
    for name, text in PAST_A_LIMIT.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "bomb.txt.gz").write_bytes(gzip.compress(b"1 2\n" * 2**20) * 1000)
    (tmp_path / "line.txt.gz").write_bytes(gzip.compress(b"1" * 2**22, 1) * 1000)
    paths = sorted(map(str, tmp_path.iterdir()))
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    done = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert not done.returncode, done.stderr
    for path, message in zip(paths, done.stdout.splitlines(), strict=True):
        assert message.startswith(path) and "limit" in message.removeprefix(path)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("limit", ["MAX_VERTICES", "MAX_EDGES", "MAX_BYTES"])
def test_every_format_keeps_the_limits(name, limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(TooLarge, match="limit"):
        load(SAMPLES[name][0], name)


@pytest.mark.parametrize("limit", ["MAX_VERTICES", "MAX_EDGES"])
def test_every_layout_keeps_the_limits(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    for layout in LAYOUTS.values():
        if layout.must_read:
            with pytest.raises(TooLarge, match="limit"):
                load(layout.write(BULL), layout.file)


def test_only_markup_may_be_one_long_line(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_LENGTH", 100_000)
    with pytest.raises(TooLarge, match="line 3: the line is longer"):
        load("1 2\n2 3\n3 " + "4" * 200_000)
    assert load('{"links": [' + "[1, 2], " * 30_000 + "[2, 3]]}").graph.m == 2


def test_a_line_graph_too_large_to_store():
    limits.check_line_graph(Graph.from_edges(1001, [(0, v) for v in range(1, 1001)]))
    with pytest.raises(TooLarge, match=r"199,990,000 edges.*`pack`"):
        limits.check_line_graph(Graph.from_edges(20_001, [(0, v) for v in range(1, 20_001)]))
