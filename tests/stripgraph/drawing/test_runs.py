"""Pictures of stored runs, on both stores."""

from pathlib import Path

import networkx as nx
import pytest

import stripgraph as sg
from tests.stripgraph.drawing.pictures import Seen

LINKS = "source,target,load\na,b,1\nb,c,2.5\nc,d,1\nd,e,1\ne,f,4\n"
TEAMS = "lead,crew,weight\nAnn,Bob,3\nBob,Cy,1\nCy,Dee,4\n"


def test_each_kind_of_run_from_the_command_line(cli, store_address, monkeypatch):
    monkeypatch.setenv("STRIPGRAPH_DB", store_address)
    Path("links.csv").write_text(LINKS)
    Path("teams.csv").write_text(TEAMS)

    def last(graph, *flags):
        return Seen.in_svg(cli.text("draw", graph, "--run", "last", "-o", "-", *flags))

    cli.text("solve", "links.csv", "-p", "K2", "--edge-weight", "load")
    seen = last("links")
    assert "Run 1, induced matching of K2: 2 occurrences, value 6.5, optimal" in seen.texts
    assert {"2.5", "4"} <= set(seen.texts) and seen.strokes("b", "c") and seen.strokes("e", "f")

    rounds = cli.json("schedule", "links", "-p", "K2")["rounds"]
    seen = last("links")
    assert "Run 2, schedule of K2: 5 occurrences in 3 rounds, optimal" in seen.texts
    assert len({tuple(seen.strokes(*edge)) for edges in rounds for edge in edges}) == 3
    seen = last("links", "--round", 2)
    assert [ends for ends, _ in seen.lines if seen.strokes(*ends)] == sorted(
        map(set, rounds[2]), key=min
    )

    cli.text("pack", "teams", "--candidates", "teams.csv")
    seen = last("teams")
    assert "Run 1, packing of candidates: 2 occurrences, value 7, optimal" in seen.texts
    assert {"Ann (lead)", "Bob (crew)", "Cy (lead)", "Dee (crew)"} <= set(seen.texts)


def test_a_schedule_of_a_querys_rows_from_python(store_address):
    query = """MATCH (a:Vertex {graph: 'path'})-[:EDGE]-(b:Vertex)
        WHERE a.name < b.name AND a.name < '2' RETURN a AS sender, b AS receiver"""
    with sg.connect(store_address) as db:
        db.ingest("path", nx.path_graph(6))
        schedule = db.schedule("path", cypher=query)
        number = next(i for i, rows in enumerate(schedule.rounds) if "0" in rows[0])
        seen = Seen.in_svg(db.draw("path", run="last", round=number)._repr_svg_())
    assert {"0 (sender)", "1 (receiver)", "2"} <= set(seen.texts)
    assert seen.strokes(0, 1) and not seen.strokes(1, 2)


def test_results_of_the_functions_need_no_store():
    graph = nx.path_graph([(0, 0), (0, 1), (1, 1)])
    nx.set_edge_attributes(graph, dict(zip(graph.edges, (2, 0.5), strict=True)), "load")
    assert "2" in Seen(graph, sg.pack(graph, "K2", edge_weight="load")).texts
    assert {"0", "1"} <= set(Seen(graph, sg.schedule(graph, "K2")).texts)
    rows = sg.solve(graph, candidates={((0, 0), (1, 1)): 7, ((0, 1),): 3})
    assert len(Seen(graph, rows).fills([(0, 0), (1, 1)])) == 1


def test_a_packing_of_rows_needs_no_graph():
    seen = Seen(sg.pack(candidates=[("a", "b"), ("b", "c"), ("c", "d")]))
    assert len(seen.dots) == 4 and seen.strokes("a", "b") and seen.strokes("c", "d")
    with pytest.raises(sg.InvalidInput, match="needs its graph"):
        sg.draw(sg.pack(nx.path_graph(2), "K2"))
