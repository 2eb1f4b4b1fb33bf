"""`server start`, `stop` and `status`."""

import shlex
from typing import Annotated, Any

import stripgraph as sg
from stripgraph.cli.options import Common, flag
from stripgraph.cli.output import Answer, say

Directory = Annotated[
    str | None,
    flag("--dir", value="D", help="The server's folder. [default: in your user data folder]"),
]


def start(
    common: Common,
    directory: Directory = None,
    port: Annotated[
        int | None,
        flag("--port", value="P", help="The Bolt port; 0 for a free one. [default: 7687]"),
    ] = None,
    heap: Annotated[
        str | None, flag("--heap", value="SIZE", help="Java's heap, such as 4g. [default: 1g]")
    ] = None,
    version: Annotated[
        str | None,
        flag("--version", value="V", help="5.26, or 2026 with Cypher 25. [default: 5.26]"),
    ] = None,
    tls: Annotated[
        bool | None, flag("--tls/--no-tls", help="Require TLS, with a self-signed certificate.")
    ] = None,
) -> Answer:
    """Start Neo4j on loopback, and return once it answers.

    It needs Java 17 or 21 (for 2026, Java 21 or 25), and Maven for the first start. The first
    password is $NEO4J_PASSWORD, or a random one. Options stay as at the folder's last start.

    \b
    Example:
      stripgraph server start --dir ~/neo4j --heap 4g
    """
    return _state(sg.server.start(directory, port, heap, version, tls))


def stop(common: Common, directory: Directory = None) -> Answer:
    """Stop the server. Its data stays.

    \b
    Example:
      stripgraph server stop --dir ~/neo4j
    """
    stopped = sg.server.stop(directory)
    message = "Neo4j has stopped" if stopped else "Neo4j was not running"
    return Answer({"stopped": stopped}, lambda _: say(message))


def status(common: Common, directory: Directory = None) -> Answer:
    """Say whether the server runs, and how to reach it.

    \b
    Example:
      stripgraph server status --dir ~/neo4j
    """
    return _state(sg.server.status(directory))


def _state(info: "sg.server.ServerInfo | None") -> Answer:
    if info is None:
        return Answer({"running": False}, lambda _: say("Neo4j is not running"))
    paths = {"password_file": str(info.password_file), "directory": str(info.directory)}
    return Answer({"running": True, **vars(info), **paths}, _show_running)


def _show_running(state: dict[str, Any]) -> None:
    say(
        f"Neo4j runs at {state['uri']} (pid {state['pid']}). To use it:",
        f"  export STRIPGRAPH_DB={state['uri']} NEO4J_USERNAME={state['username']}",
        f'  export NEO4J_PASSWORD="$(cat {shlex.quote(state["password_file"])})"',
    )
