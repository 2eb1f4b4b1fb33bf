"""Real kills of the writer and of the server, retried batches, and two commands at once."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import neo4j
import psutil
import pytest

import stripgraph_graphdb as graphdb
from stripgraph_engine.errors import StoreError
from stripgraph_graphdb import server
from stripgraph_graphdb.bolt import lock
from stripgraph_graphdb.bolt import writer as bolt_writer
from stripgraph_graphdb.records import Annotations
from tests.graphdb.relay import Relay
from tests.graphdb.samples import contents, count, edge_set, path, plain, run, sample
from tests.graphdb.writer import act
from tests.stores import await_the_lock

pytestmark = pytest.mark.slow


@contextmanager
def writer(address, action, step):
    """A process that is in the middle of a write. It is killed at the end of the block."""
    command = [sys.executable, "-m", "tests.graphdb.writer", address, action, str(step)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], **pipes) as process:
        try:
            assert process.stdout.readline() == "stopped\n"
            yield process
        finally:
            process.kill()
    await_the_lock(address)


def fill(store):
    content, annotations = sample()
    store.save_graph("g", content, annotations=annotations)
    store.save_graph("bare", content)


def state(store):
    return count(store, "(n)"), count(store, "()-[r]->()"), contents(store)


def test_a_killed_write_never_shows(store, store_address):
    """On Neo4j the kills fall among the nodes, among the links, and just before the switch."""
    fill(store)
    before = state(store)
    if "://" in store_address:
        kills = [("replace", 2), ("replace", 10), ("replace", 16), ("annotate", 4), ("new", 5)]
        kills += [("gain", 2), ("refresh", 7)]
    else:
        kills = [("replace", 22), ("annotate", 8), ("delete", 10), ("gain", 4), ("refresh", 9)]
    for action, step in kills:
        with writer(store_address, action, step):
            pass
        assert state(store) == before, (action, step)
    act(store, "annotate")
    assert plain(store.load_annotations(store.load_graph("bare"))) == plain(sample()[1])


def test_a_kill_inside_the_embedded_commit_loses_nothing(embedded_address, tmp_path):
    """The kill comes as soon as the write-ahead log begins to fill."""
    with graphdb.open_store(embedded_address) as store:
        fill(store)
        before = state(store)
        with writer(embedded_address, "replace", 1) as process:
            print(file=process.stdin, flush=True)
            with suppress(FileNotFoundError):
                while not (tmp_path / "test.db-wal").stat().st_size and process.poll() is None:
                    pass
        if store.info("g").vertices == 30:  # the writer was quicker than the kill
            assert len(contents(store)["g"][1]["runs"]) == 1
        else:
            assert state(store) == before
    assert {file.name for file in tmp_path.iterdir()} <= {"test.db", "test.db.lock"}


def test_other_clients_do_not_see_a_write_under_way(neo4j_server):
    labelled = "MATCH (n:Graph|Vertex|Strip|Clique|Run|Occurrence) RETURN count(*) AS n"
    with graphdb.open_store(neo4j_server.uri) as store:
        fill(store)
    before = neo4j_server.cypher(labelled)
    with writer(neo4j_server.uri, "replace", 10):
        assert neo4j_server.cypher("MATCH (n {name: 'v29'}) RETURN count(*) AS n") == [{"n": 1}]
        assert neo4j_server.cypher(labelled) == before


def test_a_delete_that_is_killed_past_its_switch_is_finished_by_the_next_command(neo4j_server):
    with graphdb.open_store(neo4j_server.uri) as store:
        fill(store)
        with writer(neo4j_server.uri, "delete", 3):
            pass
        assert neo4j_server.cypher("MATCH (n {graph: 'g'}) RETURN n LIMIT 1")
        assert [info.name for info in store.graphs()] == ["bare"]
        assert not neo4j_server.cypher("MATCH (n {graph: 'g'}) RETURN n")


def test_a_server_that_dies_during_a_write_loses_nothing(neo4j_server):
    if neo4j_server.directory is None:
        pytest.skip("only a server that the tests started may be killed")
    with graphdb.open_store(neo4j_server.uri) as store:
        fill(store)
        before = state(store)
    with writer(neo4j_server.uri, "replace", 10) as process:
        java = psutil.Process(server.status(neo4j_server.directory).pid)
        java.kill()
        said = process.communicate("\n", timeout=120)[0]
        assert server.start(neo4j_server.directory).uri == neo4j_server.uri
    assert said.startswith("lost the connection to Neo4j")
    with graphdb.open_store(neo4j_server.uri) as store:
        assert state(store) == before


def test_retried_batches_make_no_duplicates(neo4j_address, monkeypatch):
    """Each transaction commits and then runs again, as when the server's reply is lost."""
    once = neo4j.Session.execute_write

    def twice(session, work):
        once(session, work)
        return once(session, work)

    with graphdb.open_store(neo4j_address) as store:
        fill(store)
        monkeypatch.setattr(neo4j.Session, "execute_write", twice)
        monkeypatch.setattr(bolt_writer, "BATCH_ROWS", 12)
        act(store, "replace")
        act(store, "annotate")
        assert count(store, "(:Vertex {graph: 'g'})-[:EDGE]->()") == 29
        assert count(store, "(n {graph: 'g'})") == 30 + 15 + 1
        assert count(store, "()-[:IN_CLIQUE]->()") == 4
        assert plain(store.load_annotations(store.load_graph("bare"))) == plain(sample()[1])


def test_a_second_command_waits_or_refuses(store, store_address):
    store.save_graph("old", path(2))
    with writer(store_address, "first", 3) as process, ThreadPoolExecutor() as pool:
        with graphdb.open_store(store_address, wait=0.1) as hasty:
            calls = [lambda: hasty.save_graph("refused", path(3))]
            if "://" in store_address:
                calls.append(hasty.graphs)
            else:  # where a reader waits for nobody
                assert [info.name for info in hasty.graphs()] == ["old"]
            for call in calls:
                with pytest.raises(StoreError, match="busy: another command") as refusal:
                    call()
                assert f"process {process.pid} " in str(refusal.value)
            assert count(hasty, "(:Vertex)") == 2
        patient = pool.submit(store.save_graph, "second", path(4))
        assert process.communicate("\n", timeout=120)[0] == "done\n"
        patient.result()
    assert [info.name for info in store.graphs()] == ["first", "old", "second"]
    assert edge_set(store.load_graph("first")) == edge_set(path(30))


def test_commands_that_start_together_all_get_their_turn(store, store_address):
    def solve(vertex):
        with graphdb.open_store(store_address) as own:
            own.save_graph("g", path(4), annotations=Annotations(runs=[run("K1", [vertex])]))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(solve, range(4)))
    runs = store.load_annotations(store.load_graph("g")).runs
    assert [each.id for each in runs] == [1, 2, 3, 4]
    assert {each.matching.occurrences.item() for each in runs} == {0, 1, 2, 3}
    assert count(store, "(:Vertex)") == 4


def test_a_graph_that_is_replaced_while_it_is_read_is_not_mixed_up(neo4j_address, monkeypatch):
    from stripgraph_graphdb.bolt.reader import Reader

    links = Reader.links

    def after_a_replacement(*arguments):
        store.save_graph("g", path(3, "w"), replace=True)
        return links(*arguments)

    with graphdb.open_store(neo4j_address) as store:
        store.save_graph("g", path(3))
        monkeypatch.setattr(Reader, "links", after_a_replacement)
        with pytest.raises(StoreError, match="deleted or replaced 'g'"):
            store.load_graph("g")


def test_the_wait_is_bounded_when_the_lock_only_seemed_free(neo4j_address, monkeypatch):
    """As when three writers look at once, or when the server hides another user's transactions."""
    with graphdb.open_store(neo4j_address) as first, first._backend.writing():
        monkeypatch.setattr(lock, "wait_for_turn", lambda *arguments: None)
        with graphdb.open_store(neo4j_address, wait=0.2) as second:
            with pytest.raises(StoreError, match=r"busy: another command \(process"):
                second.save_graph("g", path(2))
            assert second.graphs() == []


def test_a_short_outage_is_waited_out(neo4j_server):
    with Relay(neo4j_server.uri) as relay, graphdb.open_store(relay.uri) as store:
        relay.cut(refusals=2)
        store.save_graph("g", path(3))
        relay.cut(refusals=2)
        assert edge_set(store.load_graph("g")) == edge_set(path(3))
        assert relay.refused == 4
