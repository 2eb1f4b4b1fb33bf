"""The store's records as public results."""

import dataclasses

from stripgraph.database.subject import Subject
from stripgraph.naming.edge_names import edge_ends
from stripgraph.results.solution import Solution
from stripgraph.results.stored import GraphSummary, RunSummary
from stripgraph_graphdb.records import GraphInfo, Run, RunInfo


def solution_of(subject: Subject, run: Run) -> Solution:
    solution = Solution.of(
        subject.labelled,
        run.matching,
        pattern=run.pattern.name,
        k=run.k,
        induced=run.kind == "solve",
        seconds=run.seconds,
    )
    root_edges = None
    if subject.is_line_graph:
        rows = solution.occurrences
        root_edges = tuple(tuple(edge_ends(str(name)) for name in row) for row in rows)
    return dataclasses.replace(solution, graph=subject.name, run=run.id, root_edges=root_edges)


def run_summary(info: RunInfo) -> RunSummary:
    fields = {field.name for field in dataclasses.fields(RunSummary)} - {"induced"}
    return RunSummary(
        induced=info.kind == "solve", **{name: getattr(info, name) for name in fields}
    )


def graph_summary(info: GraphInfo) -> GraphSummary:
    return GraphSummary(
        name=info.name,
        vertices=info.vertices,
        edges=info.edges,
        claw_free=info.claw_free,
        classes=dict(info.classes),
        strips=info.strips,
        cliques=info.cliques,
        runs=info.runs,
        derived_from=info.parent,
        derivation=info.derivation,
        created=info.created,
    )
