"""Finds Java, and fetches Neo4j's jars with Maven into a per-user cache.

Neo4j Community is GPLv3: it runs as a process of its own and is never shipped with stripgraph.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from stripgraph_engine.errors import StoreError
from stripgraph_engine.runtime.progress import report

VERSION = "5.26.30"
OLDEST_JAVA = 17

_POM = f"""<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>stripgraph</groupId>
  <artifactId>local-neo4j</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>{VERSION}</version>
    </dependency>
  </dependencies>
</project>
"""
_OTHERWISE = "or start Neo4j with docker-compose.yml"


def environment() -> dict[str, str]:
    """The environment of Java and Maven: ours without Neo4j's variables, so with no password."""
    return {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}


def java() -> str:
    """The Java that runs the server: that of JAVA_HOME, or else the one on the path."""
    home = os.environ.get("JAVA_HOME")
    found = (home and shutil.which("java", path=Path(home, "bin"))) or shutil.which("java")
    advice = f"install Java 17 or 21, {_OTHERWISE}"
    if not found:
        raise StoreError(f"the local server needs Java, which was not found: {advice}")
    banner = subprocess.run([found, "-version"], capture_output=True, text=True, env=environment())
    version = re.search(r'version "(?:1\.)?(\d+)', banner.stderr)
    if not version:
        raise StoreError(f"{found} does not run: {advice}")
    if int(version[1]) < OLDEST_JAVA:
        raise StoreError(f"{found} is Java {version[1]}, too old for Neo4j: {advice}")
    return found


def jars() -> Path:
    """The folder of the server's jars. The first call downloads them."""
    folder = _cache()
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.parent / "download.lock"):
            if not folder.is_dir():
                _download(folder)
    return folder


def check_tools() -> None:
    """Raise StoreError unless this machine has what the local server needs."""
    java()
    if not _cache().is_dir():
        _maven()


def _cache() -> Path:
    return user_cache_path("stripgraph") / f"neo4j-{VERSION}"


def _maven() -> str:
    found = shutil.which("mvn")
    if not found:
        raise StoreError(
            "the local server is downloaded with Maven, but mvn was not found: "
            f"install Maven, {_OTHERWISE}"
        )
    return found


def _download(folder: Path) -> None:
    """The folder appears only when it is complete."""
    command = [
        _maven(),
        "--batch-mode",
        "--quiet",
        "dependency:copy-dependencies",
        "-DincludeScope=runtime",
        "-DoutputDirectory=jars",
    ]
    report(f"downloading Neo4j {VERSION} with Maven (only once)")
    with tempfile.TemporaryDirectory(dir=folder.parent) as work:
        Path(work, "pom.xml").write_text(_POM)
        done = subprocess.run(command, cwd=work, capture_output=True, text=True, env=environment())
        if done.returncode:
            said = (done.stdout + done.stderr).strip().splitlines()
            cause = next((line for line in said if "ERROR" in line), said[-1] if said else "")
            raise StoreError(f"Maven could not download Neo4j {VERSION}: {cause}")
        Path(work, "jars").rename(folder)
