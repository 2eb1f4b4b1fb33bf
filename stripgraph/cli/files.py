"""The commands that write files, and the one that checks them."""

import json
import sys
from typing import Annotated, Any

from stripgraph import formats
from stripgraph.cli.options import (
    Common,
    GraphName,
    LineGraph,
    Naming,
    Reading,
    flag,
    need_usage,
    opened,
    positional,
)
from stripgraph.cli.output import Answer, graph_size, say, some
from stripgraph.cli.progress import end_progress
from stripgraph_engine.errors import InvalidInput


def export(
    common: Common,
    graph: GraphName,
    output: Annotated[
        str, flag("--output", "-o", value="FILE", help="Where to write; - for standard output.")
    ] = "-",
    format: Annotated[
        str | None,
        flag("--format", value="F", help="json, graphml or csv. [default: by the file's ending]"),
    ] = None,
) -> Answer | None:
    """Write a graph with all its results; ingest reads it back."""
    from stripgraph.database import exchange
    from stripgraph.database.subject import NOTHING

    if output == "-":
        need_usage(not common.json or format in (None, "json"), "--json needs --output here")
    with opened(common, graph) as subject:
        if subject.imported is not NOTHING:  # an export, on its way to another format
            subject.save()
        document = exchange.export_document(subject)
        if output == "-":
            end_progress()
        formats.write_document(document, output, format)
        subject.save()
    if output == "-":
        return None
    size = len(document["vertices"]), len(document["edges"])
    return Answer(
        {"graph": subject.name, "output": output, "vertices": size[0], "edges": size[1]},
        lambda _: say(f"Wrote {output}: {subject.name} with its results, {graph_size(*size)}"),
    )


def draw(
    common: Common,
    naming: Naming,
    graph: GraphName,
    output: Annotated[
        str, flag("--output", "-o", value="FILE", help="A .svg, .png or .html file, or -.")
    ],
    format: Annotated[
        str | None,
        flag("--format", value="F", help="svg, png or html. [default: by the file's ending]"),
    ] = None,
    show: Annotated[
        str | None,
        flag(
            "--show", value="WHAT", help="graph, strips, model or claw. [default: strips or claw]"
        ),
    ] = None,
    run: Annotated[
        int | None, flag("--run", value="ID", min=1, help="Highlight this run's occurrences.")
    ] = None,
    around: Annotated[
        list[str] | None, flag("--around", value="V", help="Only near this vertex; repeatable.")
    ] = None,
    strip: Annotated[
        int | None, flag("--strip", value="ID", min=0, help="Only this strip, with its model.")
    ] = None,
    title: Annotated[str | None, flag("--title", value="TEXT", help="[default: the name]")] = None,
) -> Answer:
    """Draw the strips, a solution, an arc model or a claw."""
    from stripgraph.database import analysis

    need_usage(not (output == "-" and common.json), "--json needs a file for --output")
    with opened(common, graph, naming) as subject:
        title = subject.name if title is None else title
        options = {"around": around or (), "strip": strip, "title": title, "format": format}
        notes = analysis.draw(subject, output, show, run, **options)
    return Answer(
        {"graph": subject.name, "output": output, "notes": notes},
        lambda _: None if output == "-" else say(f"Wrote {output}"),
        [*subject.remarks, *notes],
    )


def verify(
    common: Common,
    reading: Reading,
    graph: Annotated[
        str, positional("GRAPH", "A stored graph, an export, or with RESULT any graph's file.")
    ],
    result: Annotated[
        str | None, positional("RESULT", "A file with the --json output of a command, or -.")
    ] = None,
    line_graph: LineGraph = False,
) -> Answer:
    """Check stored or exported results against the definitions.

    It changes nothing, and ends with status 1 at the first rule that a result breaks.
    """
    from stripgraph import verification
    from stripgraph.database import exchange, naming
    from stripgraph.database.subject import Subject
    from stripgraph.naming.edge_names import named_line_graph
    from stripgraph.naming.labelled import Labelled

    need_usage(result is not None or not line_graph, "--line-graph goes with a RESULT")
    with common.store() as store:
        if naming.is_stored(store, graph):
            subject = Subject.load(store, graph)
            labelled = subject.labelled
            checked = exchange.verify_stored(subject) if result is None else []
        else:
            loaded = formats.read(graph, **reading.given())
            labelled = Labelled(loaded.graph, loaded.names)
            if result is None and loaded.annotations is None:
                raise InvalidInput(f"{graph} holds no results: give an export, or add a RESULT")
            checked = exchange.verify_annotations(labelled, loaded.annotations or {})
    if result is not None:
        verification.verify(
            named_line_graph(labelled) if line_graph else labelled, read_json(result)
        )
        checked.append(result)
    return Answer({"graph": graph, "valid": True, "checked": checked}, _show_verified)


def read_json(path: str) -> Any:
    try:
        if path == "-":
            return json.load(sys.stdin.buffer)
        with open(path, "rb") as stream:
            return json.load(stream)
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"{path} is not JSON: {error}") from None


def _show_verified(answer: dict[str, Any]) -> None:
    checked = some(answer["checked"]) or "the graph, which has no results yet"
    say(f"{answer['graph']} is valid. Checked: {checked}")
