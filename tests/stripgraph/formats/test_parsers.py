"""The formats that declare their vertices."""

import json
import random

import networkx as nx
import pytest

from stripgraph.formats import read
from stripgraph_engine.errors import InvalidInput
from tests.stripgraph.formats.reading import described, graph, load

MM = "%%MatrixMarket matrix "
XML = "<graphml><graph>{}</graph></graphml>".format

READ = [
    ("", "c hi\np edge 4 1\ne 1 2", "1-2/3/4"),
    ("", "C hi\nP EDGE 3 2\nn 1 5\nE 1 2 7\n", "1-2/3"),
    ("", "p sp 2 1\na 2 1 9\n", "1-2"),
    ("", "p ocr 1 2 1\n1 3\n", "1-3/2"),
    ("", "p edge 2 0\n", "1/2"),
    ("", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2/2-3/3-4/1-4"),
    ("a.graph", "3 1 1\n3 9\n\n1 9\n", "1-3/2"),
    ("a.graph", "3 1 11 2\n5 5 3 9\n% note\n5 5\n5 5 1 9\n", "1-3/2"),
    ("a.graph", "2 1 110\n1 5 2\n1 5 1\n", "1-2"),
    ("", MM + "coordinate pattern general\n3 3 2\n1 2\n3 3\n", "1-2/3"),
    ("", MM + "coordinate complex hermitian\n2 2 1\n2 1 0 1e-3\n", "1-2"),
    ("", MM + "array real general\n3 3\n0\n0\n0\n1\n0\n0\n0\n0\n0\n", "1-2/3"),
    ("", MM + "array real symmetric\n3 3\n0\n0\n0\n0\n2\n0\n", "2-3/1"),
    ("", MM + "array real skew-symmetric\n3 3\n0\n1\n0\n", "1-3/2"),
    ("", "Cl\r\n", "0-1/1-2/2-3/0-3"),
    ("", ">>graph6<<A_\n", "0-1"),
    ("", ">>sparse6<<:Fa@x^\n", "0-1/0-2/1-2/5-6/3/4"),
    ("", "*Vertices 4\n*Arcs\n1 2\n*Edges\n2 3", "1-2/2-3/4"),
    ("", "*Network x\n*vertices 4\n*ARCSLIST\n1 2 3\n4\n*Edgeslist\n2 -3\n", "1-2/1-3/2-3/4"),
    ("", "*Vertices 3\n*Matrix\n0 1 0\n0 0\n0\n0 0 0\n", "1-2/3"),
    ("", "*Vertices 3 1\n*Matrix\n0 0.5\n", "1-3/2"),
    ("", '*Vertices 3\n2 "b c"\n*Arcs :1 "likes"\n1 2\n*Arcs\n2: 3 1 1\n', "1-b c/1-3"),
    ("", '*Vertices 2\n1 a\n2 "b c"\n*Edges\na "b c"\n', "a-b c"),
    ("", "*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n7\n7\n", "1-2"),
    ("", '*Vertices 2\n1 "x"\n2 "x"\n*Edges\n1 2\n', "1-2"),
    ("", 'GRAPH [ NODE [ ID 1 Label "&#233;&amp;R&D" ] # c\n node [ id 02 ] ]', "é&R&D/02"),
    ("", 'graph[edge[source "a" target "b"]node[id "b"]node[id "a"]]', "a-b"),
    ("", 'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] ]', "1/2"),
    (
        "",
        'graph [ node [ id 1 label "a\\" ] node [ id 2 label "say \\"b\\" now" ] ]',
        'a\\/say "b" now',
    ),
    (
        "",
        XML('<node id="a"><graph><node id="b"/></graph></node><edge source="a" target="b"/>'),
        "a-b",
    ),
    (
        "",
        '{"nodes": [{"id": 5}, {"id": 0}, {"id": 1}], "edges": [{"source": 0, "target": 1.0}]}',
        "0-1/5",
    ),
    ("", '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}', "a-b"),
    ("", '{"Nodes": ["a", "b", "c"], "Edges": [{"From": "a", "To": "b"}]}', "a-b/c"),
    ("", '[["a", "b"], ["b", 3]]', "a-b/b-3"),
    ("", '{"nodes": [{"id": "a"}], "links": []}', "a"),
    ("", '{"elements": {"edges": [{"data": {"source": "a", "target": "b"}}]}}', "a-b"),
    ("", '*Vertices 2\n0 "The "Mill" Lane"\n1 "Quay""\n*Edges\n0 1\n', 'The "Mill" Lane-Quay"'),
    ("", MM + "coordinate pattern symmetric\n% 3 3 1\n2 1\n", "1-2/3"),
    ("", "/* c */ digraph G { rankdir=LR; a:n -> {b c} -> d [color=red]; e }", "a-b/a-c/b-d/c-d/e"),
    ("", 'graph {\n node [shape=box]\n subgraph cluster_0 { "a b" -- <c> } // d\n}', "a b-c"),
    ("a.sif", "a binds b c\nd\n", "a-b/a-c/d"),
    ("", "1 Ann Lee\n2 Bob\n3 Eve\n#\n1 2 knows\n", "Ann Lee-Bob/Eve"),
]

MALFORMED = [
    ("", "p edge 2 1\ne 1 3\n", "line 2: there is no vertex 3"),
    ("", "p edge 2 1\n\ne 0 1\n", "line 3: there is no vertex 0"),
    ("", "p edge 2 1\ne 1 x\n", "line 2: a vertex must be a whole number, not 'x'"),
    ("", "p edge 2 1\ne 1\n", "line 2: expected an edge"),
    ("", "p tw 9 5\n1 2\n", "line 1 declares 5 edges, but the file lists 1"),
    ("", "e 1 2\np edge 2 1\n", "line 1: expected a line such as"),
    ("", "p cnf 2 1\n1 2 0\n", "not a graph"),
    ("a.graph", "3 1\n2\n3\n\n", "line 2: vertex 1 lists 2, but 2 does not list 1"),
    ("a.graph", "3 2\n2\n1 3\n", "declares 2 edges"),
    ("a.graph", "2 1\n2\n\n1\n", "line 4: .*more lines"),
    ("a.graph", "2 1 1\n2\n1\n", "line 2: a weight"),
    ("", MM + "coordinate real general\n2 3 1\n1 3 1\n", "line 2: .*square"),
    ("", MM + "coordinate real general\n2 2 2\n1 2 1\n", "declares 2 entries"),
    ("", "C!", r"line 1: illegal byte '!' \(0x21\)"),
    ("a.g6", "Cll\n", "needs 1 characters"),
    ("", "Cl\nC~\n", "2 graphs: choose one with --index"),
    ("", "&C???\n", "digraph6"),
    ("", "*Vertices 2\n*Edges\n1 3\n", "line 3: there is no vertex 3"),
    ("", "*Vertices 2\n*Matrix\n0 1\n", "line 3: the matrix ends"),
    ("", "*Vertices 2\n*Links\n1 2\n", "line 2: unknown section"),
    ("", '*Vertices 2\n1 "a b\n', "line 2: the quote"),
    ("", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "line 3: .*'2'.*not a declared"),
    ("", "graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", "line 3: .*twice"),
    ("", "graph [\nnode [ id 1 ]\n", "']' is missing"),
    ("", "graph [\nnode [ id ]\n]", "line 2: expected a key and its value"),
    ("", "\n" + XML('\n<node id="a">'), "line 3: malformed XML"),
    ("", XML('<node id="a"/>\n<edge source="a"/>'), "line 2: an edge has no target"),
    ("", XML("<hyperedge/>"), "hyperedge"),
    ("", '<?xml version="1.0"?><gexf/>', "'gexf', not GraphML"),
    ("", '{"nodes": [],\n"links": [}', "line 2: malformed JSON"),
    ("", '{"nodes": ["a"], "links": [["a", "b"]]}', "edge 1: .*not a declared"),
    ("", '{"a": ["b"]}', "not node-link JSON"),
    ("", '{"edges": [["\\ud800", "a"]]}', "half of a character"),
    ("", "graph {\na -- ;\n}", "line 2: expected a name"),
    ("", "graph { a -- b", "the end of the file"),
    ("a.sif", "a pp b\nc pp\n", "line 2: SIF has"),
    ("", '<gexf><graph><node id="a"/>\n<edge source="a" target="b"/></graph></gexf>', "line 2"),
    ("", "_id,_start,_end\n0,,\n,0,1\n", "line 3: .*not a declared"),
]


@pytest.mark.parametrize("name, text, expected", READ)
def test_reads(name, text, expected):
    assert described(load(text, name)) == graph(expected)


@pytest.mark.parametrize("name, text, message", MALFORMED)
def test_malformed(name, text, message):
    with pytest.raises(InvalidInput, match=message):
        load(text, name)


def test_gml_without_labels_and_with_a_repeated_edge():
    loaded = load(
        "graph [ node [ id 7 ] node [ id 9 ] "
        "edge [ source 7 target 9 ] edge [ source 9 target 7 ] ]"
    )
    assert (loaded.names, loaded.graph.m, loaded.repeats_merged) == (["7", "9"], 1, 1)


@pytest.mark.parametrize(
    "text",
    [
        "graph [ directed 1 node [ id 1 ] ]",
        "*Vertices 2\n*Arcs\n1 2\n",
        "p sp 2 1\na 1 2 1\n",
        '{"directed": true, "links": [[1, 2]]}',
        '<graphml><graph edgedefault="directed"/></graphml>',
        MM + "coordinate pattern general\n2 2 1\n1 2\n",
    ],
)
def test_directions_are_reported(text):
    assert "directions are ignored" in load(text).notes[0]


def test_the_attribute_that_names_vertices():
    text = (
        '<graphml><key id="d0" attr.name="Name"/><graph><node id="a"><data key="d0">Ann</data>'
        "</node></graph></graphml>"
    )
    assert (load(text).names, load(text, vertex_names="name").names) == (["a"], ["Ann"])
    assert load('graph [ node [ id 1 label "x" ] ]', vertex_names="id").names == ["1"]
    with pytest.raises(InvalidInput, match="--vertex-names takes 'id name'"):
        load(text, vertex_names="title")


@pytest.mark.parametrize("text", ["A?\nBw\n", "*Vertices 2\n*Vertices 3\n"])
def test_index_chooses_a_graph(text):
    assert [load(text, index=i).graph.n for i in (1, 2)] == [2, 3]
    with pytest.raises(InvalidInput, match="only 2 graphs"):
        load(text, index=3)


WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "net": nx.write_pajek,
    "g6": nx.write_graph6,
    "s6": nx.write_sparse6,
    "json": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g, edges="links"))),
}


@pytest.mark.parametrize("ending", WRITERS)
def test_what_networkx_writes(ending, tmp_path):
    rng = random.Random(0)
    for n in [*range(1, 20), 28, 32, 60, 63, 64, 70] * 2:
        written = nx.gnp_random_graph(n, rng.random() ** 2, seed=rng)
        WRITERS[ending](written, path := tmp_path / f"a.{ending}")
        edges = sorted(sorted(map(str, edge)) for edge in written.edges)
        expected = sorted(map(str, written)), edges
        assert described(read(path)) == described(load(path.read_bytes())) == expected


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
@pytest.mark.parametrize("data", [False, True, ["weight"]])
def test_the_edge_lists_of_networkx(delimiter, data):
    written = nx.les_miserables_graph()
    text = "\n".join(nx.generate_edgelist(written, delimiter, data))
    assert described(load(text)) == (sorted(written), sorted(map(sorted, written.edges)))
