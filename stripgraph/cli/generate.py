"""`generate`: make a graph, or map a solution of a reduction's instance back."""

import dataclasses
import shlex
from typing import TYPE_CHECKING, Annotated, Any

from stripgraph import formats
from stripgraph.cli.files import read_json
from stripgraph.cli.options import PATTERN, Common, Replace, Seed, flag, need_usage, positional
from stripgraph.cli.output import Answer, cell_text, graph_size, say, table

if TYPE_CHECKING:
    from stripgraph.api.instances import Instance


@dataclasses.dataclass(frozen=True)
class Reduced:
    """The flags that describe what a reduction starts from."""

    source: Annotated[
        str | None, flag("--source", value="FILE", help="The graph to reduce. [default: random]")
    ] = None
    k: Annotated[int | None, flag("-k", value="K", min=0, help="The k of the source.")] = None
    pattern: Annotated[str | None, PATTERN] = None
    colours: Annotated[
        str | None,
        flag("--colours", value="FILE", help="A JSON object with the colour of each vertex."),
    ] = None
    numbers: Annotated[
        str | None, flag("--numbers", value="A,B,...", help="The numbers of a 3-Partition.")
    ] = None

    def keywords(self) -> dict[str, Any]:
        from stripgraph.naming.labelled import Labelled

        numbers = None if self.numbers is None else self.numbers.replace(",", " ").split()
        need_usage(all(map(str.isdecimal, numbers or ())), "--numbers takes a list such as 7,8,9")
        loaded = None if self.source is None else formats.read(self.source)
        return {
            "source": loaded and Labelled(loaded.graph, loaded.names),
            "k": self.k,
            "pattern": self.pattern,
            "colours": None if self.colours is None else read_json(self.colours),
            "numbers": numbers and list(map(int, numbers)),
        }


def generate(
    common: Common,
    reduced: Reduced,
    family: Annotated[
        str | None, positional("FAMILY", "A random family or a reduction; omit it to list them.")
    ] = None,
    size: Annotated[
        int | None,
        flag("--size", value="N", min=1, help="About how many vertices, or the source's."),
    ] = None,
    seed: Seed = 0,
    output: Annotated[
        str | None, flag("--output", "-o", value="FILE", help="[default: standard output]")
    ] = None,
    format: Annotated[
        str | None, flag("--format", value="F", help=f"{', '.join(formats.GRAPH_FORMATS)}.")
    ] = None,
    name: Annotated[
        str | None, flag("--name", value="N", help="Store the graph under this name.")
    ] = None,
    replace: Replace = False,
    lift: Annotated[
        str | None,
        flag("--lift", value="RESULT", help="Map the output of solve --json back to the source."),
    ] = None,
) -> Answer:
    """Make a random claw-free graph, or an instance of a reduction.

    The same flags always give the same graph, so repeat them with --lift.
    """
    from stripgraph.api import instances
    from stripgraph.naming.labelled import Labelled

    if family is None:
        return Answer(instances.families(), lambda all: table(["family", "makes"], all.items()))
    made = instances.generate(family, size, seed, **reduced.keywords())
    graph = made._labelled.graph
    made = dataclasses.replace(made, _labelled=Labelled(graph, list(map(str, range(graph.n)))))
    if lift is not None:
        lifted = {"solution": made.lift(read_json(lift))}
        return Answer(lifted, lambda _: say(cell_text(lifted["solution"])))
    output = None if output == "-" else output
    if output is None and name is None:
        return _to_standard_output(made, format)
    _keep(common, made, output, format, name, replace)
    places = {"output": output, "name": name, "vertices": graph.n, "edges": graph.m}
    return Answer(made._header() | places, _show_kept)


def _to_standard_output(made: "Instance", format: str | None) -> Answer:
    def show(_: object) -> None:
        formats.write_graph(made._labelled.graph, made._labelled.names, "-", format)

    return Answer(made, show, _how_to_solve(made._header(), "GRAPH"))


def _keep(
    common: Common,
    made: "Instance",
    output: str | None,
    format: str | None,
    name: str | None,
    replace: bool,
) -> None:
    """A taken name is refused before the file is written, and the store is changed last."""
    from stripgraph.database.naming import admit
    from stripgraph.database.sources import Contents, Source
    from stripgraph_graphdb.records import NamedGraph

    content = NamedGraph(made._labelled.graph, made._labelled.names)
    with common.store() as store:
        source = Source(lambda: Contents(content))
        subject = None if name is None else admit(store, name, source, replace=replace)
        if output is not None:
            formats.write_graph(content.graph, content.names, output, format)
        if subject is not None:
            subject.save()


def _show_kept(made: dict[str, Any]) -> None:
    size = graph_size(made["vertices"], made["edges"])
    for verb, place in ("Wrote", made["output"]), ("Stored as", made["name"]):
        if place is not None:
            say(f"{verb} {place}: {size}")
    say(*_how_to_solve(made, made["name"] or made["output"]))


def _how_to_solve(made: dict[str, Any], graph: str) -> list[str]:
    if "pattern" not in made:
        return []
    command = ["stripgraph", "solve", graph, "--pattern", made["pattern"], "-k", str(made["k"])]
    return [f"The source has a solution exactly if this says yes: {shlex.join(command)}"]
