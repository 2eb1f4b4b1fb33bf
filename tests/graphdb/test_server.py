"""The local server, and the Docker file for those who have Docker."""

import re
import socket
import stat
import subprocess
from pathlib import Path

import psutil
import pytest

import stripgraph_graphdb as graphdb
from stripgraph_engine.errors import InvalidInput, StoreError
from stripgraph_graphdb import server
from tests.stores import need_java

PASSWORD = '-s3cret "pass\\word" #é @x \'%'


@pytest.mark.slow
def test_a_server_from_start_to_stop(tmp_path, monkeypatch, capfd):
    need_java()
    monkeypatch.setenv("NEO4J_PASSWORD", PASSWORD)
    monkeypatch.delenv("NEO4J_USERNAME", raising=False)
    folder = tmp_path / "a server"
    assert server.status(folder) is None
    info = server.start(folder, port=0, heap="256m")
    try:
        assert server.status(folder) == server.start(folder) == info
        with pytest.raises(StoreError, match="already runs"):
            server.start(folder, heap="2g")
        assert info.password_file.read_text(encoding="utf-8") == PASSWORD
        assert stat.S_IMODE(info.password_file.stat().st_mode) == 0o600

        java = psutil.Process(info.pid)
        listening = [c.laddr for c in java.net_connections() if c.status == psutil.CONN_LISTEN]
        assert [address.ip.removeprefix("::ffff:") for address in listening] == ["127.0.0.1"]
        assert "s3cret" not in str([java.cmdline(), java.environ()])
        with graphdb.open_store(info.uri) as store:
            settings = store.query("SHOW SETTINGS YIELD name, value").rows
        values = {row["name"]: row["value"] for row in settings}
        assert values["dbms.security.auth_enabled"] == "true"
        assert values["dbms.usage_report.enabled"] == values["client.allow_telemetry"] == "false"

        with pytest.raises(StoreError, match="wrong password") as refusal:
            graphdb.open_store(info.uri, password="not-the-s3cret")
        assert "s3cret" not in str(refusal.value)
        monkeypatch.delenv("NEO4J_PASSWORD")
        with pytest.raises(StoreError, match="set NEO4J_PASSWORD"):
            graphdb.open_store(info.uri)
    finally:
        assert server.stop(folder)
    assert server.status(folder) is None
    assert not server.stop(folder)
    files = [file for file in folder.rglob("*") if file.is_file()]
    assert [file.name for file in files if b"s3cret" in file.read_bytes()] == ["password"]
    assert capfd.readouterr() == ("", "")


def test_a_start_that_cannot_work_says_why(tmp_path, monkeypatch):
    need_java()
    for options in {"port": 70_000}, {"heap": "lots"}, {"heap": "1m"}, {"version": "4.4"}:
        with pytest.raises(InvalidInput, match="is not a"):
            server.start(tmp_path / "new", **options)
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(StoreError, match="--port"):
        server.start(tmp_path / "new", port=taken.getsockname()[1])
    monkeypatch.setenv("NEO4J_PASSWORD", "short")
    with pytest.raises(InvalidInput, match="8 printable characters"):
        server.start(tmp_path / "new", port=0)
    (tmp_path / "data").mkdir()
    with pytest.raises(StoreError, match="did not make"):
        server.start(tmp_path, port=0)


def test_without_java_nothing_is_made(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("JAVA_HOME", raising=False)
    with pytest.raises(StoreError, match="needs Java"):
        server.start(tmp_path / "new", port=0)
    assert list(tmp_path.iterdir()) == []


def test_the_compose_file_is_pinned_private_and_has_no_password():
    text = (Path(__file__).parents[2] / "docker-compose.yml").read_text()
    assert f"image: neo4j:{server.artifacts.VERSION}-community" in text
    assert re.findall(r'- "(.*):\d+:\d+"', text) == ["127.0.0.1", "127.0.0.1"]
    assert 'NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?' in text
    check = re.search(r"- (case .*)", text)[1].replace("$$", "$")
    for password, status in ("s3cret-word", 0), ("s3cret/word", 1):
        done = subprocess.run(
            ["/bin/sh", "-c", check], env={"PASSWORD": password}, capture_output=True
        )
        assert (done.returncode, b"s3cret" in done.stdout) == (status, False)
