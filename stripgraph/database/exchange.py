"""Annotations on their way out of a store and into one. Both ways, they are verified."""

import dataclasses
import math
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from stripgraph import formats
from stripgraph.arguments.counts import check_count
from stripgraph.database.subject import NOTHING, Subject
from stripgraph.database.summaries import run_summary, solution_of
from stripgraph.formats.exports.document import document_of
from stripgraph.naming.labelled import Labelled
from stripgraph.results.decomposition import Decomposition
from stripgraph.results.plain import present
from stripgraph.results.recognition import Verdict
from stripgraph.verification.decomposition import checked_structure
from stripgraph.verification.question import claimed_pattern
from stripgraph.verification.reading import items, need, well_formed
from stripgraph.verification.recognition import checked_claw, checked_verdicts
from stripgraph.verification.solution import checked_outcome
from stripgraph_engine.errors import VerificationError
from stripgraph_graphdb.records import Annotations, Run, RunInfo


def export(subject: Subject, target: Any, format: str | None) -> None:
    """Write a graph with all its results. A new graph is stored once that has succeeded."""
    if subject.imported is not NOTHING:  # an export, on its way to another format
        subject.save()
    annotations = stored_annotations(subject) if subject.stored else {}
    document = document_of(subject.name, subject.content.graph, subject.content.names, annotations)
    formats.write_document(document, target, format)
    subject.save()


def stored_annotations(subject: Subject) -> dict[str, Any]:
    """As JSON, and as they stand in the store: an edit made there shows in them."""
    assert subject.stored is not None
    labelled, found = subject.labelled, subject.store.load_annotations(subject.stored)
    infos = {info.id: info for info in subject.store.runs(subject.name)}
    classes = {name: Verdict.of(labelled, v).to_dict() for name, v in found.verdicts.items()}
    return present(
        classes=classes or None,
        claw=found.claw and list(labelled.named(found.claw)),
        decomposition=found.structure and Decomposition.of(labelled, found.structure).to_dict(),
        runs=[_run_document(subject, run, infos[run.id or 0]) for run in found.runs] or None,
    )


def _run_document(subject: Subject, run: Run, info: RunInfo) -> dict[str, Any]:
    document = run_summary(info).to_dict()
    solution = solution_of(subject, run).to_dict()
    return document | {"details": solution["details"], "occurrences": solution["occurrences"]}


def checked_annotations(graph: Labelled, document: Mapping[str, Any]) -> Annotations:
    """The results that the JSON describes, each verified against the graph."""
    with well_formed("export"):
        classes, claw, decomposition = map(document.get, ("classes", "claw", "decomposition"))
        runs = items(document.get("runs") or [])
        ids = [run["id"] for run in runs if run.get("id") is not None]
        need(len(set(ids)) == len(ids), "two runs have the same id")
    return Annotations(
        {} if classes is None else checked_verdicts(graph, classes),
        None if claw is None else checked_claw(graph, claw),
        None if decomposition is None else checked_structure(graph, decomposition),
        [_checked_run(graph, run) for run in runs],
    )


def _checked_run(graph: Labelled, document: Mapping[str, Any]) -> Run:
    try:
        with well_formed("run"):
            induced, seconds = document.get("induced", True), float(document["seconds"])
            need(isinstance(induced, bool), "`induced` is neither true nor false")
            need(0 <= seconds < math.inf, f"it cannot have taken {seconds} seconds")
            k, seed, number = (
                None if document.get(key) is None else check_count(key, document[key])
                for key in ("k", "seed", "id")
            )
            created = document.get("created")
            if created is not None:
                datetime.fromisoformat(created)
        pattern = claimed_pattern(document)
        matching = checked_outcome(graph, document)
    except VerificationError as error:
        raise VerificationError(f"run {document.get('id', '')}: {error}") from None
    kind: Any = "solve" if induced else "pack"
    return Run(kind, pattern, matching, seconds, k, seed or 0, number or None, created)


def import_annotations(subject: Subject, document: Mapping[str, Any]) -> None:
    """Verify an export's results and queue them for `subject.save`, but no run a second time."""
    found = checked_annotations(subject.labelled, document)
    if subject.stored is not None:
        stored = {(r.created, r.pattern, r.seconds) for r in subject.store.runs(subject.name)}
        runs = [
            dataclasses.replace(run, id=None)
            for run in found.runs
            if (run.created, run.pattern.name, run.seconds) not in stored
        ]
        found = dataclasses.replace(found, runs=runs)
    subject.imported = found
