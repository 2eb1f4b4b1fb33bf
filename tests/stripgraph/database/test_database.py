"""`connect` and the Database, on both stores."""

import json

import networkx as nx
import pytest

import stripgraph as sg
from stripgraph import formats
from stripgraph_engine import decomposition
from tests.running import CABLES, RADIOS


@pytest.fixture
def db(store_address):
    with sg.connect(store_address) as opened:
        yield opened


@pytest.fixture(scope="module")
def radios():
    return sg.read_graph(RADIOS)


def count(db, label, graph):
    return db.query(f"MATCH (n:{label} {{graph: $g}}) RETURN count(n) AS n", g=graph)[0]["n"]


def edges(graph):
    return set(map(frozenset, graph.edges))


def test_the_main_job_is_stored_as_it_is_returned(db, radios):
    assert db.ingest("radios", radios).to_dict()["edges"] == 109
    solution, strips = db.solve("radios", "K2"), db.decompose("radios")
    assert (solution.size, solution.status) == (sg.solve(radios, "K2").size, "optimal")
    counts = [count(db, label, "radios") for label in ("Strip", "Clique", "Occurrence")]
    assert counts == [len(strips.strips), len(strips.cliques), solution.size]
    assert db.run("radios", solution.run) == solution
    assert db.recognize("radios").classes == sg.recognize(radios).classes
    assert db.pack("radios", "P3").run == 2
    assert [(run.pattern, run.induced) for run in db.runs("radios")] == [
        ("K2", True),
        ("P3", False),
    ]
    assert db.verify("radios") == ["classes", "decomposition", "run 1", "run 2"]
    assert edges(db.load("radios")) == edges(radios)
    db.query("MATCH (r:Run) SET r.upper_bound = r.size + 1", write=True)
    with pytest.raises(sg.VerificationError, match="run 1"):
        db.verify("radios")
    assert db.delete("radios") == ["radios"] and db.graphs() == []


def test_what_is_stored_is_neither_read_nor_decomposed_again(db, monkeypatch):
    db.ingest("radios", RADIOS)
    first = db.decompose("radios")
    monkeypatch.setattr(decomposition, "decompose", None)
    monkeypatch.delattr(formats, "read")
    assert db.ingest("radios", RADIOS).unchanged
    assert db.decompose("radios") == first
    assert db.solve("radios", "K1", method="matching").status == "optimal"


def test_a_graph_with_a_claw_is_solved_and_the_claw_recorded(db):
    db.ingest("cables", CABLES)
    with pytest.raises(sg.NotClawFree) as caught:
        db.decompose("cables")
    sg.verify_claw(sg.read_graph(CABLES), caught.value.claw)
    assert db.info("cables").claw_free is None
    assert db.solve("cables", "K2").claw == caught.value.claw
    assert (db.info("cables").claw_free, count(db, "Claw", "cables")) == (False, 1)


def test_a_line_graph_is_derived_from_its_root(db):
    made = db.ingest("grid", nx.grid_2d_graph(3, 4), line_graph=True)
    assert (made.vertices, made.derived_from) == (17, "grid.root")
    assert db.solve("grid", "K1").size == 6
    assert db.solve("grid.root", "K1", line_graph=True).graph == "grid"
    assert db.ingest("grid", nx.cycle_graph(5), line_graph=True, replace=True).vertices == 5
    assert [(g.name, g.vertices, g.runs) for g in db.graphs()] == [
        ("grid", 5, 0),
        ("grid.root", 5, 0),
    ]


def test_a_kernel_is_stored_and_its_solution_lifts(db, radios):
    db.ingest("radios", radios)
    best = sg.solve(radios, "K2").size
    kernels = [db.kernelize("radios", "K2", k) for k in (best, best + 1)]
    assert any(kernel.answer is None for kernel in kernels)
    for kernel, expected in zip(kernels, (True, False), strict=True):
        if kernel.answer is not None:
            assert kernel.answer is expected
            continue
        assert db.info(kernel.name).derived_from == "radios"
        assert edges(db.load(kernel.name)) == edges(kernel.to_networkx())
        solution = db.solve(kernel.name, "K2", k=kernel.k)
        assert solution.answer is expected
        if expected:
            assert len(kernel.lift(solution)) == best


def test_a_taken_name_keeps_its_graph(db):
    db.ingest("g", nx.path_graph(3))
    assert db.ingest("g", nx.path_graph("210")).unchanged
    for line_graph in (False, True):
        with pytest.raises(sg.StoreError, match="replace"):
            db.ingest("g", nx.path_graph(9), line_graph=line_graph)
    with pytest.raises(sg.InvalidInput, match="both be stored as '1'"):
        db.ingest("h", nx.Graph([(1, "1")]))
    assert [(graph.name, graph.vertices) for graph in db.graphs()] == [("g", 3)]


def test_odd_names_stay_data(db):
    names = ["it's", 'a "b"', "`c`}) DETACH DELETE n //", "two\nlines", "x" * 10_000]
    db.ingest(names[2], nx.path_graph(names))
    assert {v for row in db.solve(names[2], "K2").occurrences for v in row} == {*names} - {names[2]}


def test_parts_are_loaded_and_stored(db, radios):
    db.ingest("both", nx.union(radios, nx.path_graph("abc")))
    strip = max(db.decompose("both").strips, key=lambda strip: len(strip.vertices))
    farm = "MATCH (v:Vertex {graph: $graph}) WHERE v.name STARTS WITH $p RETURN v"
    assert set(db.load("both", component="a")) == set("abc")
    assert edges(db.load("both", around="ford", radius=2)) == edges(nx.ego_graph(radios, "ford", 2))
    assert set(db.load("both", strips=[strip.id])) == set(strip.vertices)
    part = db.subgraph("both", "farm", query=farm, parameters={"p": "farm"})
    assert (part.vertices, part.derived_from) == (6, "both")
    assert db.solve("farm", "K1").size == 2
    with pytest.raises(sg.InvalidInput, match="exactly one"):
        db.load("both", component="a", around="b")


@pytest.mark.parametrize("ending", ["json", "graphml", "csv"])
def test_an_export_carries_everything_between_the_stores(tmp_path, neo4j_address, ending):
    first, second = tmp_path / f"first.{ending}", tmp_path / f"second.{ending}"
    with sg.connect(tmp_path / "a.db") as embedded, sg.connect(neo4j_address) as server:
        embedded.ingest("g", RADIOS)
        embedded.recognize("g")
        embedded.solve("g", "K2", k=3)
        embedded.pack("g", nx.path_graph(3))
        embedded.export("g", first)
        server.ingest("g", first)
        server.export("g", second)
        embedded.ingest("g", second)  # adds no run a second time
        embedded.ingest("back", second)
        assert embedded.runs("g") == server.runs("g") == embedded.runs("back")
        assert server.verify("g") == ["classes", "decomposition", "run 1", "run 2"]
    assert first.read_bytes() == second.read_bytes()


def test_a_tampered_export_is_not_ingested(db, tmp_path):
    db.ingest("g", nx.path_graph(5))
    db.solve("g", "K2")
    db.export("g", tmp_path / "g.json")
    document = json.loads((tmp_path / "g.json").read_text())
    document["annotations"]["runs"][0]["occurrences"][1] = ["2", "3"]
    (tmp_path / "g.json").write_text(json.dumps(document))
    with pytest.raises(sg.VerificationError, match="run 1"):
        db.ingest("copy", tmp_path / "g.json")
    assert len(db.graphs()) == 1


@pytest.mark.parametrize(
    "edit",
    [
        "MATCH (r:Run) SET r.size = r.size + 1",
        "MATCH (r:Run) SET r.pattern = 'K3'",
        "MATCH (:Occurrence {id: 0})-[u:USES]->() DELETE u",
        "MATCH (:Vertex {name: 'ford'})-[e:IN_CLIQUE]->() DELETE e",
        "MATCH (s:Strip {kind: 'stripe'}) SET s.kind = 'spot'",
        "MATCH (g:Graph) SET g.claw_free = false",
    ],
)
@pytest.mark.parametrize("store_address", ["embedded"], indirect=True)
def test_an_edited_store_fails_verification(db, edit):
    db.ingest("g", RADIOS)
    db.solve("g", "K2")
    db.query(edit, write=True)
    with pytest.raises((sg.VerificationError, sg.StoreError)):
        db.verify("g")


def test_a_query_over_the_users_own_nodes_is_ingested_and_linked(cli, neo4j_server):
    neo4j_server.cypher(
        "UNWIND range(1, 5) AS i CREATE (n:Mast {code: 'm' + i, height: 10 * i}) "
        "WITH collect(n) AS ns UNWIND range(0, 3) AS i WITH ns[i] AS a, ns[i + 1] AS b "
        "CREATE (a)-[:HEARS]->(b)"
    )
    db = "--db", neo4j_server.uri
    query = "MATCH (a:Mast)-[:HEARS]->(b) WHERE a.height >= $low RETURN a, b"
    flags = "--key", "code", "--param", "low=10", "--name", "masts"
    assert cli.json("ingest", "--cypher", query, *flags, *db)["edges"] == 4
    assert cli.json("solve", "masts", "-p", "K2", *db)["size"] == 2
    heights = "MATCH (:Occurrence)-[:USES]->()-[:STANDS_FOR]->(m) RETURN m.height AS h ORDER BY h"
    assert [row["h"] for row in cli.json("query", heights, *db)] == [10, 20, 40, 50]
    assert cli.json("subgraph", "masts", "--around", "m1", "--name", "end", *db)["vertices"] == 2
    cli.json("delete", "masts", "--yes", *db)
    assert neo4j_server.cypher("MATCH (:Mast)-[h:HEARS]->() RETURN count(h) AS n") == [{"n": 4}]


def test_values_of_a_query_become_a_line_graph(db):
    made = db.ingest_cypher("l", "UNWIND range(1, $n) AS i RETURN 0, i", {"n": 4}, line_graph=True)
    assert (made.vertices, made.edges) == (4, 6)
