"""The commands that write files, and the one that checks them."""

import json
import sys
from typing import Annotated, Any

import stripgraph as sg
from stripgraph.cli.options import (
    Common,
    GraphName,
    LineGraph,
    Naming,
    Reading,
    flag,
    need_usage,
    positional,
)
from stripgraph.cli.output import Answer, graph_size, say, some
from stripgraph.cli.progress import end_progress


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
    if output == "-":
        need_usage(not common.json or format in (None, "json"), "--json needs --output here")
        end_progress()
    with common.connect() as db:
        opened = db.open(graph)
        db.export(opened, output, format)
    if output == "-":
        return None
    name, vertices, edges = opened.name, opened.vertices, opened.edges
    return Answer(
        {"graph": name, "output": output, "vertices": vertices, "edges": edges},
        lambda _: say(f"Wrote {output}: {name} with its results, {graph_size(vertices, edges)}"),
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
    need_usage(not (output == "-" and common.json), "--json needs a file for --output")
    with common.connect() as db:
        opened = naming.open(db, graph)
        notes = db.draw(
            opened,
            output,
            show=show,
            run=run,
            around=around or (),
            strip=strip,
            title=opened.name if title is None else title,
            format=format,
        )
    return Answer(
        {"graph": opened.name, "output": output, "notes": notes},
        lambda _: None if output == "-" else say(f"Wrote {output}"),
        [*opened.notes, *notes],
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
    need_usage(result is not None or not line_graph, "--line-graph goes with a RESULT")
    with common.connect() as db:
        claim = None if result is None else read_json(result)
        if result is not None and claim is None:
            raise sg.InvalidInput(f"{result} holds no result")
        checked = db.verify(graph, claim, line_graph=line_graph, **reading.given())
    if result is not None:
        checked[-1] = result
    return Answer({"graph": graph, "valid": True, "checked": checked}, _show_verified)


def read_json(path: str) -> Any:
    try:
        if path == "-":
            return json.load(sys.stdin.buffer)
        with open(path, "rb") as stream:
            return json.load(stream)
    except (ValueError, RecursionError) as error:
        raise sg.InvalidInput(f"{path} is not JSON: {error}") from None


def _show_verified(answer: dict[str, Any]) -> None:
    checked = some(answer["checked"]) or "the graph, which has no results yet"
    say(f"{answer['graph']} is valid. Checked: {checked}")
