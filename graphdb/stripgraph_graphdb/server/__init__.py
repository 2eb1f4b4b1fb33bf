"""A local Neo4j without Docker: on loopback only, with authentication on and usage reports off."""

import contextlib
import os
import re
import socket
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
from filelock import FileLock
from platformdirs import user_data_path

from stripgraph_engine.errors import InvalidInput, StoreError
from stripgraph_engine.runtime.progress import report
from stripgraph_graphdb.server.home import HOST, Home, Launch, first_password, java_command

DEFAULT_PORT = 7687
DEFAULT_HEAP = "1g"
SMALLEST_HEAP_MB = 128
START_SECONDS = 300
STOP_SECONDS = 120

# The greeting of the Bolt protocol, then four offered versions: 5.4 and three blanks.
_BOLT_HANDSHAKE = bytes.fromhex("6060b017 00000405") + bytes(12)

Folder = str | os.PathLike[str] | None


@dataclass(frozen=True)
class ServerInfo:
    uri: str
    username: str
    password_file: Path
    pid: int
    directory: Path


def start(directory: Folder = None, port: int | None = None, heap: str | None = None) -> ServerInfo:
    """Start the server of `directory` unless it runs, and return once Bolt answers.

    Port 0 takes a free port. `heap` is a size such as `512m` or `4g`; the page cache gets as much.
    Both default to those of the last start. The first password is NEO4J_PASSWORD, or a random one.
    """
    home = _home(directory)
    _check_options(port, heap)
    try:
        if home.process() is None:
            java_command()  # a missing tool must not leave a folder behind
        home.claim()
        with FileLock(home.path / "start.lock"):
            last = home.last_launch() or Launch(DEFAULT_PORT, DEFAULT_HEAP)
            process = home.process()
            if process is None:
                chosen = _free_port(last.port if port is None else port)
                return _launch(home, Launch(chosen, heap or last.heap))
            if (port or last.port, heap or last.heap) != (last.port, last.heap):
                raise StoreError(
                    f"the server of {home.path} already runs, on port {last.port} with a heap of "
                    f"{last.heap}: stop it first"
                )
            return _await_bolt(home, process, last.port)
    except OSError as error:
        raise StoreError(f"cannot start a server in {home.path}: {error.strerror}") from None


def status(directory: Folder = None) -> ServerInfo | None:
    """The server of `directory`, if it runs."""
    home = _home(directory)
    process, launch = home.process(), home.last_launch()
    return _info(home, process, launch.port) if process and launch else None


def stop(directory: Folder = None) -> bool:
    """Stop the server of `directory`, and say whether it was running. Its data stays."""
    process = _home(directory).process()
    if process is not None:
        report("stopping Neo4j")
        _end(process)
    return process is not None


def _home(directory: Folder) -> Home:
    default = user_data_path("stripgraph") / "neo4j"
    return Home(Path(default if directory is None else directory).expanduser().resolve())


def _info(home: Home, process: psutil.Process, port: int) -> ServerInfo:
    return ServerInfo(f"bolt://{HOST}:{port}", "neo4j", home.password_file, process.pid, home.path)


def _check_options(port: int | None, heap: str | None) -> None:
    if port is not None and not 0 <= port < 65536:
        raise InvalidInput(f"{port} is not a port: use 1 to 65535, or 0 for any free one")
    if heap is not None:
        size = re.fullmatch(r"([0-9]{1,6})([mMgG])", heap)
        if not size or int(size[1]) * (1024 if size[2] in "gG" else 1) < SMALLEST_HEAP_MB:
            raise InvalidInput(
                f"{heap!r} is not a heap size: use a form such as 512m or 4g, "
                f"and at least {SMALLEST_HEAP_MB}m"
            )


def _free_port(port: int) -> int:
    try:
        with socket.create_server((HOST, port)) as listener:
            return int(listener.getsockname()[1])
    except OSError as error:
        cause = os.strerror(error.errno or 0).lower()
        raise StoreError(
            f"cannot listen on port {port} ({cause}): choose another with --port"
        ) from None


def _launch(home: Home, launch: Launch) -> ServerInfo:
    java = java_command()
    password = None if home.has_users() else first_password()
    report("starting Neo4j")
    home.configure(launch)
    if password is not None:
        home.set_first_password(java, password)
    process = home.spawn(java, launch)
    try:
        return _await_bolt(home, process, launch.port)
    except BaseException:
        _end(process)
        raise


def _await_bolt(home: Home, process: psutil.Process, port: int) -> ServerInfo:
    deadline = time.monotonic() + START_SECONDS
    while time.monotonic() < deadline:
        if _has_ended(process):
            raise StoreError(f"Neo4j did not start: {_last_error(home)} (see {home.log})")
        if _bolt_answers(port):
            return _info(home, process, port)
        time.sleep(0.1)
    raise StoreError(f"Neo4j did not answer within {START_SECONDS} s (see {home.log})")


def _bolt_answers(port: int) -> bool:
    with contextlib.suppress(OSError), socket.create_connection((HOST, port), 2) as connection:
        connection.sendall(_BOLT_HANDSHAKE)
        return len(connection.recv(4)) == 4
    return False


def _last_error(home: Home) -> str:
    lines = home.log.read_text(errors="replace").strip().splitlines() or ["it wrote nothing"]
    causes = [line for line in lines if line.startswith("Caused by") or "ERROR" in line]
    return (causes or lines)[-1]


def _has_ended(process: psutil.Process) -> bool:
    """A zombie has ended, though nobody may ever collect it."""
    try:
        process.wait(0)
    except psutil.TimeoutExpired:
        with contextlib.suppress(psutil.NoSuchProcess):
            return bool(process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1)
    return True


def _end(process: psutil.Process) -> None:
    deadline = time.monotonic() + STOP_SECONDS
    try:
        process.terminate()
        while not _has_ended(process):
            if time.monotonic() > deadline:
                process.kill()
            time.sleep(0.05)
    except psutil.NoSuchProcess:
        pass
    except psutil.AccessDenied:
        raise StoreError(f"the server (pid {process.pid}) belongs to another user") from None
