"""`verify`: the results that a store or an export holds, or one that is given, against a graph."""

from collections.abc import Mapping
from typing import Any

from stripgraph import formats, verification
from stripgraph.database.exchange import checked_annotations, stored_annotations
from stripgraph.database.resolution import is_stored
from stripgraph.database.subject import Subject
from stripgraph.naming.edge_names import named_line_graph
from stripgraph.naming.labelled import Labelled
from stripgraph.verification.reading import need
from stripgraph_engine.errors import InvalidInput
from stripgraph_graphdb.store import Store


def verify(
    store: Store, text: str, result: Any, line_graph: bool, options: Mapping[str, Any]
) -> list[str]:
    """Check a stored graph or a file, and change nothing. Returns what was checked."""
    if result is None and line_graph:
        raise InvalidInput("line_graph says which graph a result is about, so it needs a result")
    if is_stored(store, text):
        subject = Subject.load(store, text)
        labelled = subject.labelled
        checked = _verify_stored(subject) if result is None else []
    else:
        loaded = formats.read(text, **options)
        labelled = Labelled(loaded.graph, loaded.names)
        if result is None and loaded.annotations is None:
            raise InvalidInput(f"{text} holds no results: give an export, or add a RESULT")
        checked = _verify_annotations(labelled, loaded.annotations or {})
    if result is not None:
        verification.verify(named_line_graph(labelled) if line_graph else labelled, result)
        checked.append("result")
    return checked


def _verify_stored(subject: Subject) -> list[str]:
    """Check a stored graph and all its results. Returns what was checked."""
    assert subject.stored is not None
    need(
        subject.content.fingerprint == subject.stored.info.fingerprint,
        f"the vertices or edges of {subject.name!r} were changed after it was ingested",
    )
    annotations = stored_annotations(subject)
    checked = _verify_annotations(subject.labelled, annotations)
    if "decomposition" in annotations:
        strips = annotations["decomposition"]["strips"]
        rows = subject.store.saved_query("strip-graph", subject.name).rows
        need(
            [(row["strip"], row["kind"], row["size"]) for row in rows]
            == [(strip["id"], strip["kind"], len(strip["vertices"])) for strip in strips],
            f"the id, kind or size of a Strip of {subject.name!r} was changed",
        )
    return checked


def _verify_annotations(graph: Labelled, document: Mapping[str, Any]) -> list[str]:
    """Check the results of an export. Returns what was checked."""
    found = checked_annotations(graph, document)
    parts = [key for key in ("classes", "claw", "decomposition") if document.get(key) is not None]
    return parts + [f"run {run.id or i}" for i, run in enumerate(found.runs, 1)]
