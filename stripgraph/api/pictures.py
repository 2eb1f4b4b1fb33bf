"""`draw`: a picture of a graph, alone or with one of its results."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from stripgraph import drawing
from stripgraph.naming.labelled import Labelled
from stripgraph.verification.decomposition import checked_structure
from stripgraph.verification.reading import as_json, well_formed
from stripgraph.verification.recognition import checked_claw, checked_model
from stripgraph.verification.solution import checked_occurrences, claimed_pattern
from stripgraph_engine.errors import InvalidInput, NotClawFree
from stripgraph_engine.runtime.progress import report


def draw(
    graph: Any,
    target: Any,
    *results: Any,
    around: Iterable[Hashable] = (),
    strip: int | None = None,
    title: str = "",
    format: str | None = None,
) -> list[str]:
    """Draw to a path or a binary stream, as SVG, PNG or HTML. Returns notes on what was left out.

    `results` are laid over the graph: a decomposition, a solution, an arc model, or a verdict with
    a model or a claw. Given none, it shows the graph's strips, or else a claw. `around` keeps to
    the surroundings of some vertices, and `strip` to one strip.
    """
    labelled = Labelled.of(graph)
    layers: dict[str, Any] = {}
    for result in results:
        layers |= _layer(labelled, as_json(result))
    if not results or (strip is not None and "structure" not in layers):
        layers |= _structure_or_claw(labelled)
    return render(labelled, target, layers, around=around, strip=strip, title=title, format=format)


def _structure_or_claw(labelled: Labelled) -> dict[str, Any]:
    from stripgraph_engine.decomposition import decompose

    try:
        return {"structure": decompose(labelled.graph)}
    except NotClawFree as error:
        return {"claw": error.claw}


def render(
    labelled: Labelled,
    target: Any,
    layers: Mapping[str, Any],
    *,
    around: Iterable[Hashable] = (),
    **options: Any,
) -> list[str]:
    """`layers` and `options` are keywords of `drawing.draw`."""
    centres = [around] if isinstance(around, str) else list(around)
    for centre in centres:
        if centre not in labelled.numbers:
            raise InvalidInput(f"{centre!r} is not a vertex of the graph")
    numbers = [labelled.numbers[centre] for centre in centres]
    names = list(map(str, labelled.names))
    report("drawing")
    return drawing.draw(target, labelled.graph, names, around=numbers, **layers, **options)


def _layer(labelled: Labelled, result: Mapping[str, Any]) -> dict[str, Any]:
    if "strips" in result:
        return {"structure": checked_structure(labelled, result)}
    if "occurrences" in result:
        pattern, induced = claimed_pattern(result), result.get("induced", True)
        return {
            "occurrences": checked_occurrences(labelled, pattern, result["occurrences"], induced)
        }
    if "classes" in result:
        with well_formed("recognition"):
            result = result["classes"]["fuzzy_circular_arc"]
    if "arcs" in result or result.get("model"):
        return {"model": checked_model(labelled, result.get("model", result))}
    if result.get("claw"):
        return {"claw": checked_claw(labelled, result["claw"])}
    raise InvalidInput(
        "there is nothing to draw in this result: no strips, solution, model or claw"
    )
