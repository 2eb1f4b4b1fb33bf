"""The main job on both stores as the graph grows, and Neo4j's write rate and memory.

It starts a local Neo4j in a temporary folder, so it needs Java and Maven.
"""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import neo4j
import numpy as np

import stripgraph as sg
import stripgraph_graphdb as graphdb
from benchmarks.measuring import duration, header, row, timed
from stripgraph_engine.generators import random_graph
from stripgraph_engine.graphs.graph import Graph
from stripgraph_graphdb import server
from stripgraph_graphdb.records import NamedGraph

VERTICES = (2_300, 23_000, 230_000)  # of `composed`: the first warms up, the last has 10^6 edges
RATE_VERTICES = 46_000
UNWIND_ROWS = 10_000

Address = dict[str, Any]  # the arguments of `connect`


def run() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = [_edge_list(folder, size) for size in VERTICES]
        header("store", "edges", "ingest", "decompose", "solve K2", "in all", "growth")
        _main_job("embedded", {"address": folder / "bench.db"}, files)
        with local_neo4j(folder / "large", "1g") as address:
            _main_job("Neo4j, 1 GB heap", address, files)
            print()
            _write_rates(address)
        print()
        with local_neo4j(folder / "small", "256m") as address:
            _paths(address)


@contextmanager
def local_neo4j(folder: Path, heap: str) -> Iterator[Address]:
    info = server.start(folder, port=0, heap=heap)
    try:
        password = info.password_file.read_text(encoding="utf-8")
        yield {"address": info.uri, "username": "neo4j", "password": password, "database": "neo4j"}
    finally:
        server.stop(folder)


def _edge_list(folder: Path, size: int) -> Path:
    file = folder / f"composed-{size}.txt"
    np.savetxt(file, random_graph("composed", size).edges(), "%d")
    return file


def _main_job(store: str, address: Address, files: list[Path]) -> None:
    """Each step loads what it needs from the store, and writes its result back."""
    with sg.connect(**address) as db:
        _steps(db, files[0])
        before = None
        for file in files[1:]:
            seconds = _steps(db, file)
            growth = f"{sum(seconds) / before:.1f}×" if before else ""
            before = sum(seconds)
            row(store, db.info(file.stem).edges, *map(duration, [*seconds, before]), growth)


def _steps(db: Any, file: Path) -> list[float]:
    _, ingest = timed(lambda: db.ingest(file.stem, file))
    _, decompose = timed(lambda: db.decompose(file.stem))
    solution, solve = timed(lambda: db.solve(file.stem, "K2"))
    if solution.status != "optimal":
        raise SystemExit(f"{file.stem} was not solved within the time limit")
    return [ingest, decompose, solve]


def _write_rates(address: Address) -> None:
    """The better of two turns each, on the same graph."""
    content = _named(random_graph("composed", RATE_VERTICES))
    ours, plain = [], []
    with graphdb.open_store(**address) as store:
        for name in "first", "second":
            plain.append(_plain_unwind(address, name, content))
            ours.append(timed(lambda name=name: store.save_graph(name, content))[1])
    header("writer", "time", "vertices and edges a second", "rate beside UNWIND")
    for writer, seconds in ("plain batched UNWIND", min(plain)), ("stripgraph", min(ours)):
        rate = round((content.graph.n + content.graph.m) / seconds)
        row(writer, duration(seconds), rate, f"{min(plain) / seconds:.2f}×")


def _plain_unwind(address: Address, label: str, content: NamedGraph) -> float:
    """The usual loader: a unique key, and a transaction for each batch. It is not atomic."""
    vertices = [{"id": v, "name": name} for v, name in enumerate(content.names)]
    loads = {
        f"UNWIND $rows AS row CREATE (:{label} {{id: row.id, name: row.name}})": vertices,
        f"UNWIND $rows AS row MATCH (a:{label} {{id: row[0]}}) MATCH (b:{label} {{id: row[1]}}) "
        "CREATE (a)-[:PLAIN]->(b)": content.graph.edges().tolist(),
    }

    def load() -> None:
        for text, rows in loads.items():
            for start in range(0, len(rows), UNWIND_ROWS):
                session.run(text, rows=rows[start : start + UNWIND_ROWS]).consume()

    auth = address["username"], address["password"]
    with (
        neo4j.GraphDatabase.driver(address["address"], auth=auth) as driver,
        driver.session(notifications_min_severity="OFF") as session,
    ):
        session.run(f"CREATE CONSTRAINT FOR (n:{label}) REQUIRE n.id IS UNIQUE").consume()
        return timed(load)[1]


def _paths(address: Address) -> None:
    """No transaction may outgrow a small heap, and no lookup may miss the index."""
    header("path on Neo4j, 256 MB heap", "ingest", "delete")
    with graphdb.open_store(**address) as store:
        for counted, edges in (False, 40_000), (True, 300_000), (True, 20_000), (True, 40_000):
            steps = np.arange(edges)
            content = _named(Graph.from_edges(edges + 1, np.column_stack([steps, steps + 1])))
            _, ingest = timed(lambda content=content: store.save_graph("path", content))
            _, delete = timed(lambda: store.delete_graph("path"))
            if counted:
                row(f"{edges:,} edges", duration(ingest), duration(delete))


def _named(graph: Graph) -> NamedGraph:
    return NamedGraph(graph, list(map(str, range(graph.n))))


if __name__ == "__main__":
    run()
