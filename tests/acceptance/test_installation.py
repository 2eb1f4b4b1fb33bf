"""Each way to install, used from a folder whose modules are named like the top folders of ours.

A new environment borrows this one's dependencies, but not its link to the checkout.
"""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.running import RADIOS, ROOT

FOLDERS = ["stripgraph", "graphdb", "cypher", "engine"]
PACKAGES = ["stripgraph", "stripgraph_graphdb", "stripgraph_cypher", "stripgraph_engine"]
PIP = sys.executable, "-m", "pip", "--disable-pip-version-check", "--quiet"
NOT_INHERITED = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "MYPYPATH", "STRIPGRAPH_DB")

SCRIPT = """
import cypher, engine, graphdb
import stripgraph as sg

with sg.connect() as db:
    size: int = db.solve("radios", "K3").size
assert int(size) == sg.solve(sg.read_graph("radios.csv"), "K3").size
print(cypher.OURS, engine.OURS, graphdb.OURS)
"""


def run(*command, status=0, **options):
    environment = {k: v for k, v in os.environ.items() if k not in NOT_INHERITED}
    words = list(map(str, command))
    done = subprocess.run(words, capture_output=True, text=True, env=environment, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The files as they are now, committed or not."""
    copy = tmp_path_factory.mktemp("repository")
    for name in FOLDERS:
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    git = "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    for step in ("init",), ("add", "."), ("commit", "--message", "All"):
        run(*git, *step, cwd=copy)
    return copy


@pytest.fixture
def work(tmp_path):
    folder = tmp_path / "work"
    folder.mkdir()
    shutil.copy(RADIOS, folder)
    (folder / "script.py").write_text(SCRIPT)
    for name in ("cypher", "engine", "graphdb"):
        (folder / f"{name}.py").write_text(f"OURS = {name!r}\n")
    return folder


def install(venv, *what):
    """Return the site-packages of a new environment."""
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    run(*PIP, "--python", venv / "bin" / "python", "install", "--no-deps", "--no-compile", *what)
    (packages,) = venv.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return packages


def homes(venv, work):
    """The folder from which each package is imported."""
    where = f"import {', '.join(PACKAGES)}; print({', '.join(p + '.__file__' for p in PACKAGES)})"
    files = run(venv / "bin" / "python", "-c", where, cwd=work).split()
    return [Path(file).parent for file in files]


def do_the_main_job(venv, work):
    def installed(*arguments):
        return json.loads(run(venv / "bin" / "stripgraph", *arguments, "--json", cwd=work))

    assert installed("ingest", "radios.csv")["vertices"] == 45
    strips = installed("decompose", "radios")["strips"]
    assert installed("solve", "radios", "--pattern", "K2")["size"] == 10
    assert len(installed("query", "--saved", "strip-graph")) == len(strips)
    assert installed("query", "MATCH (o:Occurrence) RETURN count(o) AS n") == [{"n": 10}]
    assert run(venv / "bin" / "python", "script.py", cwd=work) == "cypher engine graphdb\n"


def from_wheel(repository, folder):
    run(*PIP, "wheel", "--no-deps", "--wheel-dir", folder, repository)
    return next(folder.glob("stripgraph-*.whl"))


def from_git(repository, folder):
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("origin", [from_wheel, from_git])
def test_the_main_job_when_installed_outside_the_checkout(origin, repository, work, tmp_path):
    venv = tmp_path / "venv"
    packages = install(venv, origin(repository, tmp_path))
    assert homes(venv, work) == [packages / name for name in PACKAGES]
    assert all((packages / name / "py.typed").exists() for name in PACKAGES)
    assert all(path.name.startswith(("stripgraph", "borrowed")) for path in packages.iterdir())
    do_the_main_job(venv, work)


def test_an_editable_install_runs_and_shows_its_types_to_mypy(repository, work, tmp_path):
    venv = tmp_path / "venv"
    install(venv, "--editable", repository)
    assert all(home.is_relative_to(repository) for home in homes(venv, work))
    do_the_main_job(venv, work)
    (work / "script.py").write_text(SCRIPT.replace("size: int", "size: str"))
    report = run(venv / "bin" / "python", "-m", "mypy", "script.py", status=1, cwd=work)
    assert 'expression has type "int", variable has type "str"' in report
    assert "Found 1 error" in report
