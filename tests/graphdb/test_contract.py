"""What every store does, tested on both."""

import dataclasses

import numpy as np
import pytest

import stripgraph_graphdb as graphdb
from stripgraph_engine.definitions.verdict import Verdict
from stripgraph_engine.errors import InvalidInput, StoreError
from stripgraph_graphdb.records import Annotations, Derivation, NamedGraph
from tests.graphdb.samples import contents, count, edge_set, named, path, plain, run, sample, star

ODD_NAMES = [
    "it's",
    'say "x"',
    "`}) DETACH DELETE n //",
    "two\nlines\r\t",
    "$graph <label>",
    "back\\slash",
    "nul\0byte",
    " Ünï 図 😀 ",
    '{"a": [1]}',
    "123e4567-e89b-12d3-a456-426614174000",
    "007",
    "é" * 10_000,
]


@pytest.mark.parametrize("make", [sample, star])
def test_a_graph_and_its_annotations_load_back_whole(store, store_address, make):
    content, annotations = make()
    store.save_graph("g", content, annotations=annotations)
    with graphdb.open_store(store_address) as again:
        loaded = again.load_graph("g")
        assert loaded.names == content.names
        assert plain(loaded.graph) == plain(content.graph)
        assert plain(again.load_annotations(loaded)) == plain(annotations)


def test_annotations_come_one_by_one(store):
    content, annotations = sample()
    graph = store.save_graph("g", content)
    assert (graph.info.claw_free, graph.info.strips, graph.info.runs) == (None, None, 0)
    assert plain(store.load_annotations(graph)) == plain(Annotations())
    store.annotate(graph, Annotations(structure=annotations.structure))
    assert store.info("g").classes == {"claw_free": True}
    store.annotate(graph, Annotations(annotations.verdicts))
    for number, each in enumerate(annotations.runs, 1):
        assert store.annotate(graph, Annotations(runs=[dataclasses.replace(each, id=None)])) == [
            number
        ]
    assert plain(store.load_annotations(graph)) == plain(annotations)
    assert plain(store.load_structure(graph)) == plain(annotations.structure)
    assert plain(store.load_annotations(graph).verdicts) == plain(annotations.verdicts)
    assert plain(store.load_run(graph, 2)) == plain(annotations.runs[1])
    summaries = [(r.id, r.pattern, r.size, r.status, r.answer) for r in store.runs("g")]
    assert summaries == [
        (1, "K2", 2, "optimal", True),
        (2, "P3", 1, "feasible", None),
        (3, "K3", 0, "optimal", False),
    ]


def test_runs_accumulate_and_the_rest_is_kept(store):
    content, annotations = sample()
    graph = store.save_graph("g", content, annotations=annotations)
    assert store.annotate(graph, annotations) == [4, 5, 6]
    counts = [count(store, f"(:{label})") for label in ("Strip", "Certificate", "Run")]
    assert counts == [4, 4, 6]
    assert store.load_run(graph, 4).matching.occurrences.tolist() == [[1, 0], [3, 4]]
    with pytest.raises(StoreError, match="no run 9"):
        store.load_run(graph, 9)


def test_a_claw_settles_claw_free(store):
    content, annotations = star()
    graph = store.save_graph("g", content)
    assert store.load_claw(graph) is None
    store.annotate(graph, Annotations(claw=annotations.claw))
    store.annotate(graph, Annotations(claw=(2, 0, 1, 3)))
    assert store.info("g").claw_free is False
    assert store.load_claw(graph) == annotations.claw
    assert plain(store.load_annotations(graph).verdicts) == plain(annotations.verdicts)


def test_the_sides_of_a_co_bipartite_graph_load_back(store):
    verdicts = {"co_bipartite": Verdict(True, sides=np.array([0, 0, 1], np.int8))}
    graph = store.save_graph("g", path(3), annotations=Annotations(verdicts))
    assert plain(store.load_annotations(graph).verdicts) == plain(verdicts)


def test_cypher_sees_the_documented_model(store):
    for name, (content, annotations) in {"g": sample(), "s": star()}.items():
        store.save_graph(name, content, annotations=annotations)
    expected = {
        "(:Graph {name: 'g', vertices: 6, edges: 4, claw_free: true})": 1,
        "(:Vertex {graph: 'g'})-[:EDGE]->(:Vertex)": 4,
        "(:Vertex)-[:IN_STRIP]->(:Strip {graph: 'g', kind: 'stripe', shape: 'small_alpha'})": 3,
        "(:Vertex {name: 'c'})-[:IN_STRIP]->(:Strip {id: 1, kind: 'spot', size: 1})": 1,
        "(:Vertex)-[:IN_CLIQUE]->(:Clique {graph: 'g', id: 1, size: 2})": 2,
        "(:Strip)-[:ENDS_AT]->(:Clique)": 4,
        "(:Run {pattern: 'K2', size: 2, status: 'optimal'})-[:FOUND]->(:Occurrence)": 2,
        "(:Occurrence {graph: 'g'})-[:USES {role: 2}]->(:Vertex {name: 'c'})": 1,
        "(:Claw {graph: 's'})-[:CENTRE]->(:Vertex {name: 'hub'})": 1,
        "(:Claw)-[:CENTRE|LEAF]->(:Vertex)": 4,
    }
    assert {pattern: count(store, pattern) for pattern in expected} == expected


@pytest.mark.parametrize("n", [0, 1])
def test_graphs_without_edges(store, n):
    store.save_graph("g", named([], "a"[:n]))
    loaded = store.load_graph("g")
    assert (loaded.graph.n, loaded.graph.m, loaded.names) == (n, 0, ["a"][:n])


def test_a_taken_name(store):
    content, annotations = sample()
    first = store.save_graph("g", content, annotations=annotations, input_digest="abc")
    before = contents(store)
    reordered = named([(5, 4), (4, 3), (3, 2), (2, 1)], "zedcba")
    assert store.save_graph("g", reordered).names == content.names
    with pytest.raises(StoreError, match="--replace"):
        store.save_graph("g", path(3))
    with pytest.raises(StoreError, match="run this one again"):
        store.save_graph("g", reordered, annotations=Annotations(runs=[run("K1", [0])]))
    assert contents(store) == before
    assert store.info("g").input_digest == "abc"

    store.save_graph("g", path(3), replace=True)
    assert edge_set(store.load_graph("g")) == edge_set(path(3))
    assert [count(store, f"(:{label})") for label in ("Vertex", "Strip", "Run")] == [3, 0, 0]
    for stale in store.load_annotations, lambda graph: store.annotate(graph, annotations):
        with pytest.raises(StoreError, match="deleted or replaced"):
            stale(first)


def test_deleting_a_graph_leaves_the_others(store):
    content, annotations = sample()
    store.save_graph("kept", content, annotations=annotations)
    before, nodes = contents(store), count(store, "(n)")
    store.save_graph("root", content, annotations=annotations)
    derivation = Derivation("root", "line_graph", content.graph.edges())
    line = store.save_graph("line", path(4), derivation=derivation).info
    assert (line.parent, line.derivation) == ("root", "line_graph")
    assert count(store, "(:Graph {name: 'line'})-[:DERIVED_FROM]->(:Graph {name: 'root'})") == 1
    assert [info.name for info in store.graphs()] == ["kept", "line", "root"]
    store.delete_graph("root")
    assert store.find("root") is None
    assert store.info("line").parent is None
    store.delete_graph("line")
    assert (contents(store), count(store, "(n)")) == (before, nodes)


def test_unknown_graphs_and_bad_arguments_change_nothing(store):
    for call in store.info, store.load_graph, store.delete_graph, store.runs:
        with pytest.raises(StoreError, match="no graph 'nope'"):
            call("nope")
    with pytest.raises(InvalidInput, match="not valid Unicode"):
        store.save_graph("g", named([], ["\udc80"]))
    with pytest.raises(InvalidInput, match="name of its own"):
        store.save_graph("g", named([], "aa"))
    with pytest.raises(InvalidInput, match="seed is too large"):
        store.save_graph("g", path(2), annotations=Annotations(runs=[run("K1", [0], seed=2**64)]))
    assert store.graphs() == []
    assert count(store, "(:Vertex)") == 0


def test_odd_names_stay_data(store):
    content = NamedGraph(path(len(ODD_NAMES) + 1).graph, [*ODD_NAMES, ""])
    name = "".join(ODD_NAMES)
    store.save_graph(name, content, annotations=Annotations(runs=[run("K1", [0])]))
    assert [info.name for info in store.graphs()] == [name]
    assert store.load_graph(name).names == content.names
    assert store.load_neighbourhood(name, content.names, 0).names == content.names
    for vertex in content.names:
        assert count(store, "(:Vertex {graph: $g, name: $v})", g=name, v=vertex) == 1
    store.delete_graph(name)
    assert count(store, "(:Vertex)") == 0


def test_queries_are_read_only_unless_asked(store):
    store.save_graph("g", path(3))
    before = contents(store)
    for text in "MATCH (v:Vertex) DETACH DELETE v", "MATCH (v:Vertex) SET v.name = 'x' RETURN v":
        for call in store.query, store.read_cypher, lambda q: store.load_selection("g", q):
            with pytest.raises(InvalidInput, match="read-only"):
                call(text)
    with pytest.raises(InvalidInput, match="statement"):
        store.query("RETURN 1; MATCH (v:Vertex) DETACH DELETE v")
    assert contents(store) == before
    store.query("MATCH (v:Vertex {name: $old}) SET v.name = 'x'", {"old": "v0"}, write=True)
    assert store.load_graph("g").names == ["x", "v1", "v2"]


def test_a_query_returns_plain_values(store):
    store.save_graph("g", path(3))
    table = store.query(
        "MATCH p = (v:Vertex {name: $name})-[e:EDGE]->(:Vertex) "
        "RETURN v, e, p, $list AS list, {a: 1.5} AS map, null AS nil, date('2020-01-02') AS day",
        {"name": "v0", "list": np.arange(2), "unused": 1},
    )
    assert table.columns == ["v", "e", "p", "list", "map", "nil", "day"]
    (row,) = table.rows
    v, ends = row.pop("v"), row.pop("p")
    assert v == ends[0] == {"graph": "g", "name": "v0", "component": 0, "stripgraph_id": 17 << 32}
    assert row == {"e": {}, "list": [0, 1], "map": {"a": 1.5}, "nil": None, "day": "2020-01-02"}
    (total,) = store.query("MATCH (g:Graph) RETURN sum(g.edges) AS n").rows[0].values()
    assert (total, type(total)) == (2, int)
    assert store.query("MATCH (s:Strip) RETURN s.id AS id").columns == ["id"]


@pytest.mark.parametrize("text", ["MATCH (v RETURN v", "RETURN $missing", " ", "RETURN 1 / 0"])
def test_a_bad_query_is_one_clear_error(store, text):
    with pytest.raises(InvalidInput, match="the query"):
        store.query(text)
    assert store.query("RETURN 1 AS one").rows == [{"one": 1}]


def test_a_faulty_query_is_not_taken_for_a_write(store):
    with pytest.raises(InvalidInput, match="the query failed"):
        store.query("RETURN 'to READ is fine' AS a, nosuch(1)")


def test_a_graph_edited_by_hand_is_reported_and_can_be_replaced(store):
    content, annotations = sample()
    store.save_graph("g", content, annotations=annotations)
    edits = {  # each is met before those above it
        "strips": "MATCH (:Vertex {name: 'a'})-[e:IN_STRIP]->(:Strip) DELETE e",
        "run 1": "MATCH (:Occurrence)-[e:USES]->(:Vertex {name: 'e'}) DELETE e",
        "edges": "MATCH (:Vertex {name: 'a'})-[e:EDGE]->(:Vertex) DELETE e",
        "Vertex nodes": "MATCH (v:Vertex {name: 'z'}) DETACH DELETE v",
    }
    for what, edit in edits.items():
        store.query(edit, write=True)
        with pytest.raises(StoreError, match=f"the {what} of 'g' changed in the store"):
            contents(store)
    graph = store.save_graph("g", content, annotations=annotations, replace=True)
    assert plain(store.load_annotations(graph)) == plain(annotations)
