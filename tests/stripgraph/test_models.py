import py2neo
import pytest
from py2neo.ogm import Repository

import stripgraph as sg
from stripgraph import models
from tests.running import CABLES, RADIOS


@pytest.fixture
def repository(neo4j_server):
    opened = Repository(neo4j_server.uri, auth=(neo4j_server.username, neo4j_server.password))
    yield opened
    opened.graph.service.connector.close()


def names(vertices):
    return {vertex.name for vertex in vertices}


def test_the_models_read_what_was_stored(neo4j_server, repository):
    neo4j_server.cypher("CREATE (:Vertex {graph: 'radios', name: 'theirs'}), (:Graph {name: 'x'})")
    with sg.connect(neo4j_server.uri) as db:
        db.ingest("radios", RADIOS)
        db.ingest("line", CABLES, line_graph=True)
        solution, structure = db.solve("radios", "P3"), db.decompose("radios")
        claw = db.recognize("line.root")["claw_free"].claw
    assert names(repository.match(models.Graph)) == {"radios", "line", "line.root"}
    assert names(repository.get(models.Graph, "line").derived_from) == {"line.root"}
    vertices = repository.match(models.Vertex).where(graph="radios")
    assert len(vertices) == 45
    (ford,) = (vertex for vertex in vertices if vertex.name == "ford")
    assert names(ford.neighbours) == set(sg.read_graph(RADIOS)["ford"])
    for strip in repository.match(models.Strip).where(graph="radios"):
        ours = structure.strips[strip.id]
        assert (strip.kind, names(strip.vertices)) == (ours.kind, set(ours.vertices))
        assert {end.id for end in strip.ends} == {side.clique for side in ours.boundaries}
    clique = repository.match(models.Clique).where(graph="radios", id=0).first()
    assert names(clique.vertices) == set(structure.cliques[0].vertices)
    (run,) = repository.match(models.Run)
    found = {
        tuple(v.name for v in sorted(each.vertices, key=lambda v: each.vertices.get(v, "role")))
        for each in run.occurrences
    }
    assert (run.status, found) == ("optimal", set(solution.occurrences))
    (stored,) = repository.match(models.Claw)
    assert (names(stored.centre), names(stored.leaves)) == ({claw[0]}, set(claw[1:]))


def test_a_subgraph_from_the_server_is_input(neo4j_server, repository):
    neo4j_server.cypher("CREATE (:P {n: 1})-[:R]->(:P {n: 2})-[:R]->(:P {n: 3})<-[:R]-(:P {n: 4})")
    subgraph = repository.graph.run("MATCH p = (:P)-->(:P) RETURN p").to_subgraph()
    (path,) = sg.solve(subgraph, "P4").occurrences
    assert [node["n"] for node in path] in ([1, 2, 3, 4], [4, 3, 2, 1])
    with sg.connect(neo4j_server.uri) as db:
        assert db.ingest("theirs", subgraph).edges == 3


def test_a_subgraph_made_in_memory_is_input(tmp_path):
    a, b, c = (py2neo.Node("P", name=name) for name in "abc")
    links = [py2neo.Relationship(u, "R", v) for u, v in [(a, b), (b, a), (c, c)]]
    subgraph = py2neo.Subgraph([a, b, c], links)
    assert set(sg.solve(subgraph, "K2").occurrences[0]) == {a, b}
    with sg.connect(tmp_path / "a.db") as db:
        made = db.ingest("g", subgraph)
        assert (made.vertices, made.edges, made.loops_dropped, made.repeats_merged) == (3, 1, 1, 1)
        assert set(db.load("g")) == set("abc")
