"""The commands that put graphs into the store, look at them and take them out."""

from typing import Annotated

import typer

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
    opened,
    positional,
    query_parameters,
)
from stripgraph.cli.output import Answer, count, printable, say
from stripgraph.cli.progress import end_progress
from stripgraph_engine.errors import StripgraphError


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
    from stripgraph.database.naming import admit, file_name
    from stripgraph.database.sources import Source

    need_usage((file is None) != (cypher is None), "give either FILE or --cypher")
    with common.store() as store:
        if cypher is None:
            need_usage(key is None and not param, "--key and --param go with --cypher")
            source = Source.of(file, reading.given())
        else:
            need_usage(naming.name is not None, "--cypher needs --name")
            need_usage(not reading.given(), "the flags for reading a file do not go with --cypher")
            source = Source.of_query(store, cypher, query_parameters(param), key)
        name = file_name(file or "") if naming.name is None else naming.name
        subject = admit(
            store, name, source, as_line_graph=naming.line_graph, replace=naming.replace
        )
        return Answer(subject.ingest(), views.ingested, subject.remarks)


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
    from stripgraph.database.parts import Part

    part = Part(component, around or None, radius, strip or None, cypher, query_parameters(param))
    need_usage(part.is_chosen, "give exactly one of --component, --around, --strip and --cypher")
    with common.store() as store:
        return Answer(part.subject(store, graph, name, replace=replace).ingest(), views.ingested)


def list_(common: Common) -> Answer:
    """List the stored graphs."""
    from stripgraph.database.summaries import graph_summary

    with common.store() as store:
        return Answer(list(map(graph_summary, store.graphs())), views.graphs)


def show(
    common: Common,
    graph: GraphName,
    run: Annotated[
        int | None, flag("--run", value="ID", min=1, help="Show this run, with its occurrences.")
    ] = None,
) -> Answer:
    """Show what is known about a graph, or one of its runs."""
    from stripgraph.database import analysis, naming
    from stripgraph.database.summaries import graph_summary, run_summary

    if run is not None:
        with opened(common, graph) as subject:
            return Answer(analysis.stored_solution(subject, run), views.solution)
    with common.store() as store:
        if not naming.is_stored(store, graph):
            graph = naming.resolve(store, graph, {}).ingest().name
        runs = [run_summary(info).to_dict() for info in store.runs(graph)]
        return Answer(graph_summary(store.info(graph)).to_dict() | {"runs": runs}, views.graph)


def delete(
    common: Common,
    graph: StoredName,
    yes: Annotated[bool, flag("--yes", "-y", help="Do not ask first.")] = False,
) -> Answer:
    """Delete a stored graph and its results.

    Your own nodes stay, and so do the graphs that were made from this one.
    """
    from stripgraph.database import naming

    with common.store() as store:
        runs = count(store.info(graph).runs, "run")
        if not yes and not _confirmed(f"Delete {graph} with its {runs} from {store.address}?"):
            raise StripgraphError("nothing was deleted: answer y, or pass --yes")
        names = naming.delete(store, graph)
    return Answer({"deleted": names}, lambda _: say(f"Deleted {' and '.join(names)}"))


def _confirmed(question: str) -> bool:
    end_progress()
    typer.echo(f"{printable(question)} [y/N] ", nl=False, err=True)
    try:
        return input().strip().lower() in ("y", "yes")
    except EOFError:
        typer.echo(err=True)
        return False
