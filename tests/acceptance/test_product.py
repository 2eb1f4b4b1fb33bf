"""The main job as a user runs it: on real data, on both stores, and installed elsewhere."""

import json
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
from pathlib import Path

import check
import networkx as nx
import pytest

import stripgraph as sg
from tests.running import RADIOS, ROOT

PACKAGES = ["stripgraph", "stripgraph_graphdb", "stripgraph_cypher", "stripgraph_engine"]
PIP = sys.executable, "-m", "pip", "--disable-pip-version-check", "--quiet"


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


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def from_wheel(folder):
    run(*PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("stripgraph-*.whl"))


def from_git(folder):
    """A repository of the files as they are now, committed or not."""
    copy = folder / "repository"
    for name in PACKAGES:
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    git = "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    for step in ("init",), ("add", "."), ("commit", "--message", "All"):
        run(*git, *step, cwd=copy)
    return f"git+{copy.as_uri()}"


@pytest.mark.parametrize("origin", [from_wheel, from_git])
def test_the_main_job_when_installed_outside_the_checkout(origin, tmp_path):
    """The new environment borrows this one's dependencies, but not its link to the checkout."""
    venv, work = tmp_path / "venv", tmp_path / "work"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    python = venv / "bin" / "python"
    run(*PIP, "--python", python, "install", "--no-deps", origin(tmp_path))
    (packages,) = venv.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    work.mkdir()
    shutil.copy(RADIOS, work)
    env = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "STRIPGRAPH_DB")}

    def installed(*arguments):
        return json.loads(run(venv / "bin" / "stripgraph", *arguments, "--json", cwd=work, env=env))

    where = f"import {', '.join(PACKAGES)}; print({', '.join(p + '.__file__' for p in PACKAGES)})"
    homes = run(python, "-c", where, cwd=work, env=env).split()
    assert [Path(home).parent for home in homes] == [packages / name for name in PACKAGES]
    assert (packages / "stripgraph" / "py.typed").exists()
    assert installed("ingest", "radios.csv")["vertices"] == 45
    strips = installed("decompose", "radios")["strips"]
    assert installed("solve", "radios", "--pattern", "K2")["size"] == 10
    assert len(installed("query", "--saved", "strip-graph")) == len(strips)
    assert installed("query", "MATCH (o:Occurrence) RETURN count(o) AS n") == [{"n": 10}]
