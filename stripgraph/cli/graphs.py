"""The commands that put graphs into the store, look at them and take them out."""

from typing import Annotated, Any

import typer

import stripgraph as sg
from stripgraph.cli import views
from stripgraph.cli.options import (
    Common,
    GraphName,
    Naming,
    Parameters,
    Reading,
    Replace,
    StoredName,
    flag,
    need_usage,
    positional,
    query_parameters,
)
from stripgraph.cli.output import Answer, count, printable, say
from stripgraph.cli.progress import end_progress


def ingest(
    common: Common,
    reading: Reading,
    naming: Naming,
    file: Annotated[str | None, positional("FILE", "A graph, or - for standard input.")] = None,
    cypher: Annotated[
        str | None,
        flag("--cypher", value="QUERY", help="Read edges from rows of two nodes or two values."),
    ] = None,
    key: Annotated[
        str | None, flag("--key", value="P", help="With --cypher, the property that names a node.")
    ] = None,
    param: Parameters = None,
) -> Answer:
    """Store a graph from a file, or from your own Neo4j data."""
    need_usage((file is None) != (cypher is None), "give either FILE or --cypher")
    placing: dict[str, Any] = {"line_graph": naming.line_graph, "replace": naming.replace}
    with common.connect() as db:
        if cypher is None:
            need_usage(key is None and not param, "--key and --param go with --cypher")
            made = db.ingest(naming.name, file, **placing, **reading.given())
        else:
            need_usage(naming.name is not None, "--cypher needs --name")
            need_usage(not reading.given(), "the flags for reading a file do not go with --cypher")
            parameters = query_parameters(param)
            made = db.ingest_cypher(naming.name or "", cypher, parameters, key=key, **placing)
    return Answer(made, views.ingested, made.remarks)


def subgraph(
    common: Common,
    graph: StoredName,
    name: Annotated[str, flag("--name", value="N", help="The name to store the part under.")],
    component: Annotated[
        str | None, flag("--component", value="V", help="The component of this vertex.")
    ] = None,
    around: Annotated[
        list[str] | None, flag("--around", value="V", help="Near this vertex; repeatable.")
    ] = None,
    radius: Annotated[int, flag("--radius", value="R", min=0, help="How near, in steps.")] = 1,
    strip: Annotated[
        list[int] | None, flag("--strip", value="ID", min=0, help="This strip; repeatable.")
    ] = None,
    cypher: Annotated[
        str | None,
        flag("--cypher", value="QUERY", help="The vertices that it returns; $graph is GRAPH."),
    ] = None,
    param: Parameters = None,
    replace: Replace = False,
) -> Answer:
    """Store a part of a graph as a graph of its own.

    Only that part is loaded.
    """
    part = {"component": component, "around": around, "strips": strip, "query": cypher}
    need_usage(
        sum(choice not in (None, []) for choice in part.values()) == 1,
        "give exactly one of --component, --around, --strip and --cypher",
    )
    chosen = {kind: choice for kind, choice in part.items() if choice != []}
    with common.connect() as db:
        parameters = query_parameters(param)
        made = db.subgraph(
            graph, name, replace=replace, radius=radius, parameters=parameters, **chosen
        )
    return Answer(made, views.ingested)


def list_(common: Common) -> Answer:
    """List the stored graphs."""
    with common.connect() as db:
        return Answer(db.graphs(), views.graphs)


def show(
    common: Common,
    graph: GraphName,
    run: Annotated[
        int | None, flag("--run", value="ID", min=1, help="Show this run, with its occurrences.")
    ] = None,
) -> Answer:
    """Show what is known about a graph, or one of its runs."""
    with common.connect() as db:
        if run is not None:
            return Answer(db.run(graph, run), views.solution)
        summary = db.info(db.open(graph))
        runs = [each.to_dict() for each in db.runs(summary.name)]
    return Answer(summary.to_dict() | {"runs": runs}, views.graph)


def delete(
    common: Common,
    graph: StoredName,
    yes: Annotated[bool, flag("--yes", "-y", help="Do not ask first.")] = False,
) -> Answer:
    """Delete a stored graph and its results.

    Your own nodes stay, and so do the graphs that were made from this one.
    """
    with common.connect() as db:
        runs = count(db.info(graph).runs, "run")
        if not yes and not _confirmed(f"Delete {graph} with its {runs} from {db.address}?"):
            raise sg.StripgraphError("nothing was deleted: answer y, or pass --yes")
        names = db.delete(graph)
    return Answer({"deleted": names}, lambda _: say(f"Deleted {' and '.join(names)}"))


def _confirmed(question: str) -> bool:
    end_progress()
    typer.echo(f"{printable(question)} [y/N] ", nl=False, err=True)
    try:
        return input().strip().lower() in ("y", "yes")
    except EOFError:
        typer.echo(err=True)
        return False
