"""Addresses that hold no store, or one that cannot be used."""

import os
import socket

import ladybug
import pytest

import stripgraph_graphdb as graphdb
from stripgraph_engine.errors import InvalidInput, StoreError
from tests.graphdb.samples import count, edge_set, path


def test_reading_never_creates_a_store(tmp_path):
    with graphdb.open_store(tmp_path / "folder" / "test.db") as store:
        assert (store.graphs(), store.find("g"), count(store, "(:Vertex)")) == ([], None, 0)
        with pytest.raises(InvalidInput, match="read-only"):
            store.query("CREATE (:Vertex {stripgraph_id: 1})")
        with pytest.raises(StoreError, match="no graph"):
            store.delete_graph("g")
        assert os.listdir(tmp_path) == []
        store.save_graph("g", path(2))
    assert {*os.listdir(tmp_path / "folder")} - {"test.db.lock"} == {"test.db"}


def test_an_empty_file_becomes_a_store(tmp_path):
    (file := tmp_path / "it's a 図.db").touch()
    graphdb.open_store(file).save_graph("g", path(2))
    assert graphdb.open_store(file).info("g").edges == 1


def test_other_files_are_left_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("a b\n")
    ladybug.Database(tmp_path / "theirs.db").close()
    (tmp_path / "torn.db").write_bytes((tmp_path / "theirs.db").read_bytes()[:6])
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    causes = {
        "notes.txt": "not a stripgraph store",
        "theirs.db": "not a stripgraph store",
        "torn.db": "cannot use the store",
        ".": "is a folder",
        "notes.txt/test.db": "cannot use the store",
    }
    for name, cause in causes.items():
        with pytest.raises(StoreError, match=cause):
            graphdb.open_store(tmp_path / name).save_graph("g", path(2))
    assert {file: file.read_bytes() for file in before} == before


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_server_that_is_down(scheme):
    with socket.socket() as closed:  # bound, so that it is ours, but not listening
        closed.bind(("127.0.0.1", 0))
        address = f"{scheme}://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(StoreError, match=f"cannot connect to Neo4j at {address}"):
            graphdb.open_store(address, password="s3cret-word")


@pytest.mark.parametrize(
    "address",
    [
        "bolt://neo4j:s3cret@x.invalid",
        "http://x.invalid",
        "bolt://x.invalid:port",
        "",
        "x.invalid:7687",
        "neo4j:s3cret@x.invalid:7687",
        "bolt:/x.invalid",
    ],
)
def test_a_malformed_address(address):
    with pytest.raises(InvalidInput) as refusal:
        graphdb.open_store(address)
    assert "s3cret" not in str(refusal.value)


def test_a_routing_address_and_a_database_name(neo4j_address):
    with graphdb.open_store(neo4j_address.replace("bolt", "neo4j"), database="neo4j") as store:
        store.save_graph("g", path(3))
        assert edge_set(store.load_graph("g")) == edge_set(path(3))
    with graphdb.open_store(neo4j_address, database="nope") as store:
        for call in store.graphs, lambda: store.save_graph("g", path(3)):
            with pytest.raises(StoreError, match="no database 'nope'"):
                call()


def test_tls_is_asked_of_a_server_that_has_none(neo4j_address):
    if not neo4j_address.startswith("bolt://"):
        pytest.skip("this server has TLS")
    for scheme in "bolt+s", "neo4j+ssc":
        with pytest.raises(StoreError, match="does not offer TLS"):
            graphdb.open_store(neo4j_address.replace("bolt", scheme))


def test_a_schema_error_stops_the_load(neo4j_server):
    neo4j_server.cypher("DROP CONSTRAINT stripgraph_id IF EXISTS")
    neo4j_server.cypher("CREATE CONSTRAINT stripgraph_id FOR (n:Theirs) REQUIRE n.x IS UNIQUE")
    try:
        with graphdb.open_store(neo4j_server.uri) as store:
            with pytest.raises(StoreError, match="cannot create the constraint"):
                store.save_graph("g", path(3))
            assert count(store, "(n)") == 0
    finally:
        neo4j_server.cypher("DROP CONSTRAINT stripgraph_id")
