"""Weights, the newer kinds of run, and versions, on both stores."""

import dataclasses
from decimal import Decimal

import numpy as np
import pytest

from stripgraph_engine.errors import StoreError
from stripgraph_engine.graphs.decimals import Decimals
from stripgraph_graphdb import runs
from stripgraph_graphdb.bolt import writer
from stripgraph_graphdb.records import Annotations, Derivation, NamedGraph
from tests.graphdb.samples import contents, count, newer_runs, path, plain, run, sample, weighed
from tests.graphdb.test_contract import ODD_NAMES


def test_weights_and_newer_runs_load_back_whole_and_cypher_reads_them(store, monkeypatch):
    monkeypatch.setattr(runs, "PROOF_PART_CHARACTERS", 20)
    content = weighed(sample()[0])
    written = [dataclasses.replace(each, id=i) for i, each in enumerate(newer_runs(), 1)]
    store.save_graph("g", content, annotations=Annotations(runs=written), origin={"file": "g.csv"})
    graph = store.load_graph("g")
    assert plain([graph.vertex_weights, graph.edge_weights]) == plain(
        [content.vertex_weights, content.edge_weights]
    )
    assert plain(store.load_annotations(graph).runs) == plain(written)
    assert (graph.info.edge_weights, graph.info.origin) == (("capacity",), {"file": "g.csv"})
    assert [(r.size, r.value) for r in store.runs("g")] == [(2, 0.5), (2, 9), (3, 3)]
    part = store.load_neighbourhood("g", ["d"])
    assert part.vertex_weights["load"].tolist() == [1, 2, 3]
    assert part.edge_weights["capacity"].tolist() == [0.3, 0.4]
    text = """MATCH (r:Run {id: 1})-[:FOUND]->(o)-[:USES]->(a:Vertex)-[e:EDGE]->(b)<-[:USES]-(o)
              RETURN r.value AS run, o.value AS value, e.capacity AS edge, a.load AS tail
              ORDER BY tail"""
    assert [tuple(row.values()) for row in store.query(text).rows] == [
        (0.5, 0.1, 0.1, -1),
        (0.5, 0.4, 0.4, 2),
    ]
    assert count(store, "(:Occurrence {round: 0})") == 2
    assert count(store, "()-[u:USES]->() WHERE u.column = 'lead'") == 2


def test_long_numbers_and_odd_names_stay_exact(store):
    names = [*ODD_NAMES, "name", "Graph", "cap", "CAP", "_ID", "from", "first", "weights", ""]
    numbers = [[10**30 + 1, -3, 0], [Decimal("0.1234567890123456789"), 2**53 + 1, 1], [1, 2, 3.5]]
    on_vertices = {name: Decimals.of(numbers[i % 3]) for i, name in enumerate(names)}
    on_edges = {name: each.take(np.arange(2)) for name, each in on_vertices.items()}
    content = dataclasses.replace(path(3), vertex_weights=on_vertices, edge_weights=on_edges)
    found = run("K1", [[0], [2]], id=1)
    worth = {"values": np.array([10**30 + 1, 7], object), "upper_bound": 10**30 + 9, "places": 2}
    found = dataclasses.replace(found, matching=dataclasses.replace(found.matching, **worth))
    store.save_graph("g", content, annotations=Annotations(runs=[found]))
    store.save_graph("later", path(3))
    store.save_graph("later", content)
    before = contents(store)
    store.query("MATCH (v:Vertex)-[:EDGE]->(:Vertex) SET v.component = 5", write=True)
    assert contents(store) == before
    for graph in map(store.load_graph, ["g", "later"]):
        assert graph.names == content.names
        assert plain([graph.vertex_weights, graph.edge_weights]) == plain([on_vertices, on_edges])
    assert plain(store.load_run(store.load_graph("g"), 1)) == plain(found)


def test_a_stored_graph_gains_a_weight_and_keeps_its_runs(store):
    store.save_graph("g", path(4), annotations=Annotations(runs=[run("K1", [0])]))
    backwards = weighed(NamedGraph(path(4).graph, path(4).names[::-1]))
    for graph in store.save_graph("g", backwards), store.load_graph("g"):
        assert graph.vertex_weights["load"].tolist() == [2, 1, 0, -1]
        assert graph.edge_weights["capacity"].tolist() == [0.3, 0.2, 0.1]
        assert (graph.info.runs, graph.info.vertex_weights) == (1, ("load",))
    with pytest.raises(StoreError, match=r"other numbers for the weight 'load'.*refresh"):
        store.save_graph("g", weighed(path(4)))
    store.query("MATCH (v:Vertex {name: 'v1'}) SET v.load = null", write=True)
    with pytest.raises(StoreError, match="the weights of 'g' changed in the store"):
        store.load_graph("g")


def test_an_earlier_version_stays_with_its_runs(store, monkeypatch):
    monkeypatch.setattr(writer, "LABEL_ROWS", 20)  # the first is renamed in batches
    content, annotations = sample()
    assert store.save_version("g", content, annotations=annotations).previous is None
    store.save_graph("part", path(2), derivation=Derivation("g", "subgraph"))
    assert not store.save_version("g", weighed(content)).changed
    second = store.save_version("g", weighed(NamedGraph(path(3).graph, ["b", "a", "new"])))
    assert (second.previous, second.added) == ("g@1", {"vertices": 1, "edges": 1})
    assert second.removed == {"vertices": 4, "edges": 3}
    reweighed = weighed(NamedGraph(path(3).graph, ["new", "a", "b"]))
    assert store.save_version("g", reweighed).previous == "g@2"
    assert plain(store.load_annotations(store.load_graph("g@1"))) == plain(annotations)
    assert [count(store, "(:Vertex {graph: $g})", g=g) for g in ("g", "g@1", "g@2")] == [3, 6, 3]
    assert (count(store, "(:Run {graph: 'g@1'})"), store.info("part").parent) == (3, "g@1")
