"""A picture of a graph of a store, with what the store knows about it."""

from typing import Any

from stripgraph.api import operations
from stripgraph.api.layers import layers_of
from stripgraph.api.pictures import render
from stripgraph.database.history import stored_result
from stripgraph.database.subject import Subject
from stripgraph.drawing.view import fits
from stripgraph.formats.lines import counted
from stripgraph_engine.errors import InvalidInput, NotApplicable
from stripgraph_engine.recognition.claw import find_claw
from stripgraph_engine.recognition.fuzzy import fuzzy_model
from stripgraph_graphdb.records import Annotations


def draw(
    subject: Subject,
    target: Any,
    show: str | None,
    run: int | str | None,
    round: int | None,
    **options: Any,
) -> Any:
    """Draw what `show` names, with the occurrences of a run; `options` are those of `render`."""
    runs = [info.id for info in subject.store.runs(subject.name)] if subject.stored else []
    results = [] if run is None else [stored_result(subject, _number(subject, run, runs))]
    layers = layers_of(subject.labelled, results, round)
    if options["strip"] is not None and show in ("graph", "model"):
        show = "strips"  # one strip is always drawn beside its model
    if show is None and run is not None and options["strip"] is None:
        found = layers["occurrences"]
        with_strips = found.pattern is not None and found.rounds is None and round is None
        small = options["around"] or fits(subject.content.graph)
        show = None if with_strips and small and options["coordinates"] is None else "graph"
    layers |= _background(subject, show, has_run=run is not None)
    drawn = render(subject.labelled, target, **layers, **options)
    subject.save(Annotations(claw=layers.get("claw"), structure=layers.get("structure")))
    if runs and run is None and isinstance(drawn, list):
        has = f"{subject.name!r} has {counted(len(runs), 'run')}"
        return [*drawn, f"{has}, and this picture shows none; --run last shows the latest"]
    return drawn


def _number(subject: Subject, run: int | str, runs: list[int]) -> int:
    if not isinstance(run, str):
        return run
    if run != "last":
        raise InvalidInput(f"--run takes a run's id or 'last', not {run!r}")
    if not runs:
        raise InvalidInput(f"{subject.name!r} has no runs yet: solve it first")
    return max(runs)


def _background(subject: Subject, show: str | None, *, has_run: bool) -> dict[str, Any]:
    graph = subject.content.graph
    if show == "graph":
        return {}
    if show == "model":
        if (model := fuzzy_model(graph)) is None:
            raise NotApplicable(
                f"{subject.name!r} is not a fuzzy circular-arc graph, so it has no arc model; "
                "--strip shows the model of one stripe"
            )
        return {"model": model}
    if show not in (None, "strips", "claw"):
        raise InvalidInput(f"cannot show {show!r}: choose graph, strips, model or claw")
    structure = None if show == "claw" else subject.known_structure()
    if structure is None and show != "strips":
        if claw := subject.known_claw() or find_claw(graph):
            return {} if has_run and show is None else {"claw": claw}
        if show == "claw":
            raise NotApplicable(f"{subject.name!r} is claw-free, so there is no claw to show")
    return {"structure": structure or operations.decompose(subject.labelled)}
