"""Parts of a stored graph."""

import networkx as nx
import pytest

import stripgraph_graphdb as graphdb
from stripgraph_engine.errors import InvalidInput
from stripgraph_graphdb.bolt import reader
from tests.graphdb.samples import edge_set, named, path, plain, sample


def test_each_way_to_choose_a_part(store):
    content, annotations = sample()
    store.save_graph("decoy", named([(0, 1)], "az"))
    store.save_graph("g", content, annotations=annotations)
    in_clique = "MATCH (v:Vertex {graph: $graph})-[:IN_CLIQUE]->(:Clique {id: $id}) RETURN v"
    parts = [
        ("abcde", store.load_component("g", "d")),
        ("z", store.load_component("g", "z")),
        ("abez", store.load_neighbourhood("g", ["z", "b", "a", "e", "a"], 0)),
        ("abcz", store.load_neighbourhood("g", ["a", "z"], 2)),
        ("abcde", store.load_neighbourhood("g", ["a"], 10**9)),
        ("cde", store.load_strips("g", [2, 1, 2])),
        ("bc", store.load_selection("g", in_clique, {"id": 0})),
        ("ade", store.load_selection("g", "RETURN ['e', 'd'] AS some, 'a' AS one, null AS nil")),
        ("", store.load_selection("g", in_clique, {"id": 9})),
    ]
    for names, part in parts:
        assert part.names == list(names) == [content.names[v] for v in part.vertices]
        assert edge_set(part) == {edge for edge in edge_set(content) if edge <= set(names)}

    refusals = {
        "no vertex 'q'": lambda: store.load_component("g", "q"),
        "no strip 4": lambda: store.load_strips("g", [4]),
        "decompose it first": lambda: store.load_strips("decoy", [0]),
        "radius": lambda: store.load_neighbourhood("g", ["a"], -1),
        "not another node": lambda: store.load_selection("g", "MATCH (v:Vertex) RETURN v"),
        "not 5": lambda: store.load_selection("g", "RETURN 5"),
    }
    for message, call in refusals.items():
        with pytest.raises(InvalidInput, match=message):
            call()


def test_only_the_part_leaves_the_database(store, monkeypatch):
    whole = path(5_000)
    edges = [edge for edge in whole.graph.edges().tolist() if edge != [9, 10]]
    store.save_graph("g", named(edges, whole.names))
    with store._backend.reading() as opened:
        kind, sizes = type(opened), []

    def counted(original, size):
        def method(*arguments):
            sizes.append(size(answer := original(*arguments)))
            return answer

        return method

    monkeypatch.setattr(kind, "nodes", counted(kind.nodes, lambda columns: len(columns[0])))
    monkeypatch.setattr(kind, "links", counted(kind.links, lambda rows: len(rows[0])))
    monkeypatch.setattr(kind, "links_at", counted(kind.links_at, lambda rows: len(rows[0])))
    assert store.load_component("g", "v3").graph.m == 9
    assert store.load_neighbourhood("g", ["v2000"], 3).graph.m == 6
    assert 0 < sum(sizes) < 100
    assert store.load_component("g", "v10").graph.m == 4_989


def test_windows_that_overflow_are_read_again(neo4j_address, monkeypatch):
    monkeypatch.setattr(reader, "WINDOW_IDS", 16)
    monkeypatch.setattr(reader, "WINDOW_ROWS", 10)
    content = named(list(nx.lollipop_graph(14, 30).edges), [str(v) for v in range(44)])
    with graphdb.open_store(neo4j_address) as store:
        store.save_graph("g", content)
        for loaded in store.load_graph("g"), store.load_component("g", "0"):
            assert (plain(loaded.graph), loaded.names) == (plain(content.graph), content.names)
