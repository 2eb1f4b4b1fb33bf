"""A graph far larger than one transaction of the tests' Neo4j, whose heap is 256 MB."""

import stripgraph_graphdb as graphdb
from tests.graphdb.samples import count, path


def test_a_path_of_300_000_edges_is_stored_and_deleted_on_a_small_heap(neo4j_address):
    with graphdb.open_store(neo4j_address) as store:
        store.save_graph("path", path(300_001))
        assert count(store, "(:Vertex)-[:EDGE]->()") == 300_000
        store.delete_graph("path")
        assert count(store, "(n:!StripgraphStore)") == 0
