"""Seeded kills at any moment of each kind of write. STRIPGRAPH_TEST_KILLS=200 is the full run."""

import json
import multiprocessing
import os
import random
import time
from collections import Counter
from pathlib import Path

import stripgraph_graphdb as graphdb
from stripgraph_graphdb import model
from stripgraph_graphdb.bolt import writer
from stripgraph_graphdb.embedded.tables import Sheet
from stripgraph_graphdb.records import Annotations
from tests.graphdb.samples import path, run, sample, weighed
from tests.graphdb.test_format import put_sample
from tests.stores import await_the_lock

KILLS = int(os.environ.get("STRIPGRAPH_TEST_KILLS", 5))
SOLVED = Annotations(runs=[run("K1", [[0], [2], [4]])])
ACTIONS = {
    "ingest": lambda store: store.save_graph("g", path(30), replace=True),
    "solve": lambda store: store.save_graph("g", weighed(sample()[0]), annotations=SOLVED),
    "delete": lambda store: store.delete_graph("g"),
    "migration": lambda store: store.annotate(store.load_graph("g"), SOLVED),
    "refresh": lambda store: store.save_version("g", path(30)),
}
# Its word `run` has Neo4j finish a migration, as any query about the values of runs does.
SEEN = """MATCH (n:!StripgraphStore)
          RETURN labels(n), n, n.run AS run, n.value,
                 [(n)-[r]->(m) | [type(r), r, m.stripgraph_id]] AS links"""
TIMES = ("created", "read_at")


def state(address):
    """Every node and link that the next command finds, but for the times of writing."""
    with graphdb.open_store(address) as store:
        names = [info.name for info in store.graphs()]
        rows = list(_on_server(store) if "://" in address else _in_file(store))
    timeless = ({k: v for k, v in row.items() if k not in TIMES and v is not None} for row in rows)
    return names, Counter(json.dumps(row, sort_keys=True) for row in timeless)


def _on_server(store):
    for row in store.query(SEEN).rows:
        links = sorted(json.dumps(link, sort_keys=True) for link in row["links"])
        yield row["n"] | {"labels": sorted(row["labels(n)"]), "links": links}


def _in_file(store):
    with store._backend.reading() as session:
        for part in *model.KINDS, *model.LINKS:
            if rows := session._chunks.read(Sheet.of(part)):
                yield from (row | {"sheet": Sheet.of(part).table} for row in rows.to_pylist())


def act(address, action, started):
    writer.BATCH_ROWS = writer.LABEL_ROWS = 12
    with graphdb.open_store(address) as store:
        started.set()
        ACTIONS[action](store)


def attempt(address, action, seconds):
    """Returns how long the write lived."""
    context = multiprocessing.get_context("fork")
    started = context.Event()
    process = context.Process(target=act, args=(address, action, started))
    process.start()
    assert started.wait(60)
    start = time.perf_counter()
    process.join(seconds)
    lived = time.perf_counter() - start
    process.kill()
    process.join()
    assert process.exitcode <= 0
    await_the_lock(address)
    return lived


def test_kills_lose_nothing_and_leave_nothing_half_visible(store_address, request):
    def reset(action):
        if "://" in store_address:
            request.getfixturevalue("neo4j_server").cypher("MATCH (n) DETACH DELETE n")
        else:
            for file in Path(store_address).parent.iterdir():
                file.unlink()
        if action == "migration":
            return put_sample(1, store_address, request)
        with graphdb.open_store(store_address) as store:
            content, annotations = sample()
            store.save_graph("g", content, annotations=annotations)
            store.save_graph("other", content)

    chance, outcomes = random.Random(KILLS), Counter()
    for action, kills in Counter(list(ACTIONS)[i % len(ACTIONS)] for i in range(KILLS)).items():
        reset(action)
        before = state(store_address)
        if action == "migration":
            reset(action)
        seconds = attempt(store_address, action, 120)
        now = after = state(store_address)
        assert after != before
        for _ in range(kills):
            if now == after or action == "migration":
                reset(action)
            attempt(store_address, action, chance.uniform(0, seconds))
            now = state(store_address)
            assert now in (before, after), action
            outcomes[action, "whole" if now == after else "absent"] += 1
    print(dict(outcomes))
