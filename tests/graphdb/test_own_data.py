"""Graphs read from the user's own nodes, which stay as they are."""

import pytest

import stripgraph_graphdb as graphdb
from stripgraph_engine.errors import InvalidInput, StoreError
from stripgraph_graphdb.records import Annotations, Derivation
from tests.graphdb.samples import contents, edge_set, ints, named, path, run, sample

PEOPLE = """
CREATE (a:Person {name: 'Ada', age: 36})-[:KNOWS {since: 1}]->(b:Person {name: 'Bo', age: 40}),
       (b)-[:KNOWS]->(a), (b)-[:KNOWS]->(b),
       (b)-[:KNOWS]->(:Person:Vertex {name: 'Cy', age: 40, graph: 'g'}),
       (:Person:Graph {name: 'g', age: 9, vertices: 1})
"""
FRIENDS = "MATCH (a:Person) OPTIONAL MATCH (a)-[:KNOWS]->(b) RETURN a, b"
THEIRS = """
MATCH (n) WHERE NOT n:Stripgraph
RETURN elementId(n) AS id, labels(n) AS labels, properties(n) AS properties,
       [(n)-[r]->(m) | [elementId(r), properties(r), elementId(m)]] AS links
ORDER BY id
"""


@pytest.fixture
def people(neo4j_server):
    neo4j_server.cypher(PEOPLE)
    with graphdb.open_store(neo4j_server.uri) as store:
        yield store


def ages(store, graph):
    text = (
        "MATCH (v:Vertex {graph: $graph})-[:STANDS_FOR]->(p:Person) "
        "RETURN v.name AS vertex, p.age AS age ORDER BY vertex, age"
    )
    return [tuple(row.values()) for row in store.query(text, {"graph": graph}).rows]


def test_vertices_link_to_the_nodes_they_came_from(people):
    content = people.read_cypher(FRIENDS)
    assert edge_set(content) == {frozenset(["Ada", "Bo"]), frozenset(["Bo", "Cy"])}
    assert (content.graph.n, content.loops_dropped, content.repeats_merged) == (4, 1, 1)
    ada, bo = map(content.names.index, ("Ada", "Bo"))
    people.save_graph("g", content, annotations=Annotations(runs=[run("K2", [[ada, bo]])]))
    found = "MATCH (:Occurrence)-[:USES]->()-[:STANDS_FOR]->(p) RETURN sum(p.age) AS years"
    assert people.query(found).rows == [{"years": 76}]
    line = Derivation("g", "line_graph", ints([[ada, bo]]))
    people.save_graph("line", named([], ["e"]), derivation=line)
    people.save_graph(
        "part", named([], ["p"]), derivation=Derivation("line", "kernel", ints([[0]]))
    )
    people.delete_graph("g")
    assert ages(people, "line") == [("e", 36), ("e", 40)]
    assert ages(people, "part") == [("p", 36), ("p", 40)]


def test_their_nodes_are_never_changed_even_with_our_labels(people, neo4j_server):
    neo4j_server.cypher("CREATE (:Strip {graph: 'g', id: 0, size: 5}), (:Run {graph: 'g', id: 9})")
    before = neo4j_server.cypher(THEIRS)
    assert people.graphs() == []
    people.save_graph("g", people.read_cypher(FRIENDS))
    assert sorted(people.load_graph("g").names) == ["Ada", "Bo", "Cy", "g"]
    content, annotations = sample()
    people.save_graph("g", content, annotations=annotations, replace=True)
    assert [row["run"] for row in people.saved_query("runs", "g").rows] == [1, 2, 3]
    assert len(people.saved_query("strip-graph", "g").rows) == 4
    people.delete_graph("g")
    assert neo4j_server.cypher(THEIRS) == before


def test_they_can_go_on_using_their_data(people, neo4j_server):
    first = people.read_cypher("MATCH (a)--(b) RETURN a, b")
    people.save_graph("g", first)
    assert people.read_cypher("MATCH (a)--(b) RETURN a, b").fingerprint == first.fingerprint
    before = contents(people)
    neo4j_server.cypher("CREATE (:Vertex {graph: 'g', name: $name})", name="x" * 50_000)
    neo4j_server.cypher("MATCH (p:Person {name: 'Ada'}) DETACH DELETE p")
    neo4j_server.cypher("MATCH (p:Person {name: 'Bo'}) SET p.age = 41")
    assert contents(people) == before
    assert ages(people, "g") == [("Bo", 41), ("Cy", 40)]


def test_a_link_of_ours_never_hides_a_lone_node(people):
    anyone = "MATCH (a:Person) OPTIONAL MATCH (a)--(b) {} RETURN a, b"
    first = people.read_cypher(anyone.format(""))
    people.save_graph("g", first)
    with pytest.raises(InvalidInput, match="1 of your nodes only beside"):
        people.read_cypher(anyone.format(""))
    again = people.read_cypher(anyone.format("WHERE NOT b:Stripgraph"))
    assert (again.graph.n, again.fingerprint) == (4, first.fingerprint)


def test_a_constraint_of_theirs_stops_a_write_whole(people, neo4j_server):
    people.save_graph("g", path(3))
    before = contents(people), neo4j_server.cypher("MATCH (n) RETURN count(*)")
    neo4j_server.cypher("CREATE CONSTRAINT theirs FOR (v:Vertex) REQUIRE v.name IS UNIQUE")
    try:
        with pytest.raises(StoreError, match="a constraint in the database"):
            people.save_graph("h", path(4))
    finally:
        neo4j_server.cypher("DROP CONSTRAINT theirs")
    assert (contents(people), neo4j_server.cypher("MATCH (n) RETURN count(*)")) == before


def test_how_nodes_are_named(people, neo4j_server):
    young = "MATCH (a:Person), (b:Person {age: 9}) WHERE a.age = $age RETURN a, b"
    assert people.read_cypher(young, {"age": 36}, key="age").names == ["36", "9"]
    for key, message in ("age", "two nodes have the value '40'"), ("graph", "3 of the 4 nodes"):
        with pytest.raises(InvalidInput, match=message):
            people.read_cypher(FRIENDS, key=key)
    neo4j_server.cypher("MATCH (p:Person {name: 'Cy'}) SET p.name = 'Ada'")
    namesakes = people.read_cypher(FRIENDS)
    assert namesakes.names == namesakes.sources
    assert namesakes.graph.n == 4


def test_values_and_our_own_vertices_make_graphs_too(store):
    numbers = store.read_cypher("UNWIND range(1, $n) AS i RETURN i, i % $n + 1 AS j", {"n": 3})
    assert (numbers.names, numbers.graph.m, numbers.sources) == (["1", "2", "3"], 3, None)
    store.save_graph("g", path(4))
    copy = store.read_cypher("MATCH (a:Vertex)-[:EDGE]->(b:Vertex) RETURN a, b")
    assert (copy.fingerprint, copy.sources) == (path(4).fingerprint, None)
    refusals = {
        "RETURN 1 AS a": "two columns",
        "MATCH (a:Strip) RETURN a.id AS x, a.size AS y": "no rows",
        "MATCH (a:Vertex) RETURN a, a.name": "some of each",
        "MATCH (a:Vertex)-[r:EDGE]->(:Vertex) RETURN a, r": "relationship",
        "RETURN 1 AS a, '1' AS b": "different types",
    }
    for text, message in refusals.items():
        with pytest.raises(InvalidInput, match=message):
            store.read_cypher(text)


def test_no_kind_of_write_passes_as_a_read(people, neo4j_server):
    before = neo4j_server.cypher(THEIRS)
    for text in (
        "MATCH (p:Person) CALL (p) { SET p.age = 0 } IN TRANSACTIONS RETURN p, p AS q",
        "CREATE INDEX ages FOR (p:Person) ON (p.age)",
        "CALL db.createLabel('New')",
        "CALL db.clearQueryCaches()",
        "TERMINATE TRANSACTIONS 'neo4j-transaction-0'",
    ):
        with pytest.raises(InvalidInput, match="read-only"):
            people.read_cypher(text)
    assert neo4j_server.cypher(THEIRS) == before


def test_graphs_survive_the_deletion_of_the_stores_own_node(people, neo4j_server):
    people.save_graph("g", path(3))
    neo4j_server.cypher("MATCH (s:StripgraphStore) DELETE s")
    people.save_graph("h", path(4))
    assert [people.load_graph(name).graph.m for name in "gh"] == [2, 3]
