"""Checking the JSON of an induced matching or a packing.

The occurrences are checked in full. An upper bound is the outcome of a search and has no short
certificate; it is checked against the other keys, and a solution that is called optimal must leave
no room for one more occurrence.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from stripgraph.arguments.patterns import pattern_named
from stripgraph.naming.edge_names import edge_ends
from stripgraph.naming.labelled import Labelled
from stripgraph.verification.reading import integer, items, need, vertices, well_formed
from stripgraph.verification.recognition import checked_claw
from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.errors import InvalidInput, VerificationError
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.runtime.deadline import Deadline, Expired
from stripgraph_engine.verification.matching import verify_matching, verify_packing

SEARCH_SECONDS = 10  # for one more occurrence; a large pattern can make that search long


def claimed_pattern(document: Mapping[str, Any]) -> Pattern:
    with well_formed("solution"):
        return pattern_named(document["pattern"])


def checked_occurrences(graph: Labelled, pattern: Pattern, rows: Any, induced: bool) -> Array:
    with well_formed("solution"):
        need(
            all(len(items(row)) == pattern.size for row in items(rows)),
            f"an occurrence does not have the pattern's {pattern.size} vertices",
        )
        found = vertices(graph, [name for row in rows for name in row]).reshape(-1, pattern.size)
    verify = verify_matching if induced else verify_packing
    verify(graph.graph, pattern, found, None, graph.names)
    return found


def checked_solution(graph: Labelled, pattern: Pattern, solution: Any) -> Array:
    """The occurrences of an argument that is a result of `solve`, its JSON, or just occurrences."""
    rows = solution.get("occurrences") if isinstance(solution, Mapping) else solution
    try:
        return checked_occurrences(graph, pattern, getattr(rows, "occurrences", rows), induced=True)
    except VerificationError as error:
        raise InvalidInput(f"this is not a solution of the instance: {error}") from None


def checked_matching(
    graph: Labelled, pattern: Pattern, document: Mapping[str, Any], induced: bool
) -> Matching:
    with well_formed("solution"):
        rows, size, status = document["occurrences"], document["size"], document["status"]
        size, bound = integer(size), integer(document["upper_bound"])
        k = None if document.get("k") is None else integer(document["k"])
        method, details = document.get("method", ""), document.get("details", {})
        need(isinstance(method, str) and isinstance(details, dict), "the method is malformed")
    matching = Matching(checked_occurrences(graph, pattern, rows, induced), bound, method, details)
    need(size == matching.size, f"the size is {size}, but there are {matching.size} occurrences")
    need(bound >= size, f"the upper bound {bound} is below the size {size}")
    need(status == matching.status, f"size {size} with the bound {bound} is not {status!r}")
    need(
        "k" not in document or document.get("answer") is matching.answer(k),
        f"the answer {document.get('answer')!r} does not follow from the size, the bound and k",
    )
    if document.get("root_edges") is not None:
        with well_formed("solution"):
            ends = [[list(edge_ends(name)) for name in row] for row in rows]
        need(document["root_edges"] == ends, "`root_edges` are not the edges of the occurrences")
    if document.get("claw") is not None:
        checked_claw(graph, document["claw"])
    need(
        bound > size or not _has_room(graph, pattern, matching.occurrences, induced),
        "the solution is not optimal: one more occurrence fits beside the others",
    )
    return matching


def _has_room(graph: Labelled, pattern: Pattern, occurrences: Array, induced: bool) -> bool:
    from stripgraph_engine.methods.disjoint_copies import pack
    from stripgraph_engine.occurrences.listing import first_occurrence

    free = np.ones(graph.graph.n, bool)
    free[occurrences] = False
    if induced:
        free[graph.graph.rows.take(occurrences.ravel()).items] = False
    rest, deadline = graph.graph.induced(np.flatnonzero(free)), Deadline(SEARCH_SECONDS)
    if not induced:
        return pack(rest, pattern, deadline).size > 0
    try:
        return deadline.watch(lambda: first_occurrence(rest, pattern, deadline)) is not None
    except Expired:
        return False
