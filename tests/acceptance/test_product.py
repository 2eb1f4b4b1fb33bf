"""The main job as a user runs it: on real data, and on both stores."""

import os
import socket
from pathlib import Path

import check
import networkx as nx

import stripgraph as sg
from tests.running import RADIOS


def count(cli, match, *flags):
    return cli.json("query", f"MATCH {match} RETURN count(*) AS n", *flags)[0]["n"]


def test_the_power_grid(cli, data, store_address, monkeypatch):
    monkeypatch.setenv("STRIPGRAPH_DB", store_address)
    file = data / "power.gml"
    assert cli.json("ingest", file, "--line-graph")["vertices"] == 6_594
    line = nx.relabel_nodes(
        nx.line_graph(nx.read_gml(file, label="id")), lambda e: f"{min(e)}--{max(e)}"
    )
    structure = cli.json("decompose", "power")
    check.check_decomposition(line, structure)
    assert count(cli, "(:Strip {graph: 'power'})") == len(structure["strips"])
    assert count(cli, "(:Clique {graph: 'power'})") == len(structure["cliques"])
    for h, size in (1, 2_171), (2, 1_472), (3, 902):
        result = cli.json("solve", file, "--line-graph", "--pattern", f"K{h}")
        assert (result["size"], result["upper_bound"], result["status"]) == (size, size, "optimal")
        check.check_matching(line, nx.complete_graph(h), result["occurrences"])
        found = "(:Run {graph: 'power', pattern: $p})-[:FOUND]->(:Occurrence)"
        assert count(cli, found, "--param", f"p=K{h}") == len(result["occurrences"]) == size
    assert cli.json("verify", "power")["checked"][-3:] == ["run 1", "run 2", "run 3"]


def test_each_failure_is_one_message_and_changes_nothing(cli, data, store_address, monkeypatch):
    monkeypatch.setenv("STRIPGRAPH_DB", store_address)
    cli.json("solve", RADIOS, "--pattern", "K2")
    Path("bad.col").write_text("p edge 3 2\ne 1 2\ne 2 x\n")

    def state():
        return cli.json("list"), cli.json("export", "radios"), count(cli, "(n)")

    before = state()
    assert "nowhere.gml" in cli.error("solve", "nowhere.gml", "--pattern", "K2")
    assert "line 3" in cli.error("ingest", "bad.col", "--name", "radios", "--replace")
    assert "unknown pattern 'K3x'" in cli.error("solve", "radios", "--pattern", "K3x")
    message = cli.error("decompose", data / "power.gml", "--json")
    centre, *leaves = message.split("'")[1:8:2]
    check.check_claw(sg.read_graph(data / "power.gml"), [centre, *leaves])
    assert state() == before


def test_a_server_that_is_down(cli, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", "never shown")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        message = cli.error("solve", RADIOS, "--pattern", "K2", "--db", f"bolt://{address}")
    assert address in message and "never shown" not in message
    assert not os.listdir()


def test_a_wrong_password(cli, neo4j_server, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", "not the right one")
    message = cli.error("ingest", RADIOS, "--db", neo4j_server.uri)
    assert "password" in message and "not the right one" not in message
    assert neo4j_server.cypher("MATCH (n) RETURN count(n) AS n") == [{"n": 0}]
