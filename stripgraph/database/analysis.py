"""The engine's calls on a graph of a store. Each reuses what is stored and adds to it."""

import dataclasses
from typing import Any

from stripgraph.api import operations
from stripgraph.api.search import Search
from stripgraph.arguments.patterns import pattern_named
from stripgraph.database.resolution import free_name
from stripgraph.database.subject import Subject
from stripgraph.database.summaries import solution_of
from stripgraph.results.decomposition import Decomposition
from stripgraph.results.kernel import Kernel
from stripgraph.results.recognition import Recognition
from stripgraph.results.solution import Solution
from stripgraph.verification.reading import vertices
from stripgraph_engine import recognition
from stripgraph_engine.decomposition.examination import examined
from stripgraph_engine.definitions.problem import Problem
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.verification.matching import verify_matching, verify_packing
from stripgraph_graphdb.records import Annotations, Derivation, NamedGraph, Run, RunKind


def recognize(subject: Subject) -> Recognition:
    verdicts = recognition.recognize(subject.content.graph)
    subject.save(Annotations(verdicts, verdicts["claw_free"].claw))
    return Recognition.of(subject.labelled, verdicts, subject.name)


def decompose(subject: Subject) -> Decomposition:
    structure = subject.known_structure() or operations.decompose(subject.labelled)
    subject.save(Annotations(structure=structure))
    return Decomposition.of(subject.labelled, structure, subject.name)


def solve(subject: Subject, search: Search) -> Solution:
    """Solve or pack, and store the Run."""
    problem = operations.problem_of(subject.labelled, search)
    if search.induced and not search.deadline.expired():
        problem = _examined_in_time(_recalled(subject, problem))
    matching = operations.run(subject.labelled, search, problem)
    kind: RunKind = "solve" if search.induced else "pack"
    run = Run(kind, search.pattern, matching, search.seconds(), search.k, search.seed)
    (number,) = subject.save(
        Annotations(claw=matching.claw, structure=matching.structure, runs=[run])
    )
    solution = solution_of(subject, dataclasses.replace(run, id=number))
    claw = matching.claw and subject.labelled.named(matching.claw)
    return dataclasses.replace(solution, claw=claw)


def _examined_in_time(problem: Problem) -> Problem:
    """Queries about a run ask for strips, even if it needs none. They get half of its time."""
    share = Deadline(problem.deadline.remaining() / 2, within=problem.deadline)
    try:
        if not share.expired():
            report("decomposing")
            return examined(problem, share)
    except KeyboardInterrupt:
        problem.deadline.stop()
    return problem


def stored_solution(subject: Subject, number: int) -> Solution:
    return solution_of(subject, _stored_run(subject, number))


def _stored_run(subject: Subject, number: int) -> Run:
    """A run, verified."""
    if subject.stored is None:
        raise InvalidInput(f"{subject.name!r} has no runs yet: solve it first")
    run = subject.store.load_run(subject.stored, number)
    found, verify = run.matching, verify_matching if run.kind == "solve" else verify_packing
    verify(subject.content.graph, run.pattern, found.occurrences, None, subject.content.names)
    return run


def _recalled(subject: Subject, problem: Problem) -> Problem:
    claw = subject.known_claw()
    structure = None if claw else subject.known_structure()
    return dataclasses.replace(problem, claw=claw, structure=structure)


def kernelize(subject: Subject, search: Search, metis: Any = None) -> Kernel:
    """Kernelize, and store an undecided instance as a derived graph.

    With a `metis` target, the weighted instance goes there first.
    """
    problem = examined(_recalled(subject, operations.problem_of(subject.labelled, search)))
    kernel = operations.kernelize(subject.labelled, problem)
    seconds = max(search.deadline.remaining(), 1)
    threshold = None if metis is None else kernel.write_metis(metis, seconds)
    subject.save(Annotations(structure=problem.structure))
    name = None if kernel.answer is not None else _store_kernel(subject, kernel)
    return dataclasses.replace(kernel, graph=subject.name, name=name, threshold=threshold)


def _short_name(pattern_name: str) -> str:
    """A name for a pattern that is safe within a graph's name, as graph6 may not be."""
    pattern = pattern_named(pattern_name)
    if pattern.is_complete:
        return f"K{pattern.size}"
    return pattern.name if pattern.name.isalnum() else f"H{pattern.size}"


def _store_kernel(subject: Subject, kernel: Kernel) -> str:
    store, kept = subject.store, vertices(subject.labelled, kernel.vertices)
    content = NamedGraph(subject.content.graph.induced(kept), subject.labelled.named(kept))
    name = free_name(
        store,
        f"{subject.name}.{_short_name(kernel.pattern)}-k{kernel.original_k}.kernel",
        lambda info: info.parent == subject.name and info.fingerprint == content.fingerprint,
    )
    store.save_graph(name, content, derivation=Derivation(subject.name, "kernel", kept[:, None]))
    return name
