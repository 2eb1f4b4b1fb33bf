"""The command line. A command imports its work when it runs, so that `--help` is quick."""

from collections.abc import Sequence
from typing import Annotated

import typer

import stripgraph
from stripgraph.cli import analysis, batch, files, generate, graphs, query, questions, server
from stripgraph.cli.command import add_commands, application

app = application(
    "The best copies of a pattern that keep apart, and the strips of claw-free graphs, kept in "
    "Neo4j or in an embedded store.\n\nStart with: stripgraph solve FILE --pattern K2"
)
add_commands(
    app,
    graphs.ingest,
    graphs.refresh,
    analysis.recognize,
    analysis.decompose,
    questions.solve,
    questions.pack,
    questions.schedule,
    analysis.kernelize,
    query.query,
    graphs.list_,
    graphs.show,
    graphs.subgraph,
    graphs.delete,
    files.export,
    files.draw,
    files.verify,
    generate.generate,
    batch.batch,
)
_server = application("Run a local Neo4j without Docker.")
add_commands(_server, server.start, server.stop, server.status)
app.add_typer(_server, name="server")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"stripgraph {stripgraph.__version__}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Only declares `--version`, whose callback does the work."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit: 0 for an answer, 2 for wrong usage, 1 for any other failure."""
    app(arguments, prog_name="stripgraph")
