"""The occurrences of a pattern, listed in time linear in n for bounded degree and connected H."""

import numpy as np

from stripgraph_engine.errors import TooLarge
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.plan import search_plan
from stripgraph_engine.occurrences.search import CONTROL, DEPTH, new_state, search
from stripgraph_engine.runtime.compiled import expect_work, is_compiling
from stripgraph_engine.runtime.deadline import Deadline

MAX_ENTRIES = 100_000_000  # vertices in one list, unless the caller sets a limit


def list_occurrences(
    graph: Graph,
    pattern: Pattern,
    deadline: Deadline,
    limit: int | None = None,
    induced: bool = True,
) -> Array:
    """One row for each vertex set that induces the pattern, in the pattern's order.

    With `induced` off, one row for each subgraph. A very large and symmetric pattern may get
    repeats. Raises `TooLarge` past `limit` rows, and `Expired`.

    >>> cycle, path = Pattern.parse("C4").graph, Pattern.parse("P3")
    >>> list_occurrences(cycle, path, Deadline()).tolist()
    [[1, 0, 3], [0, 1, 2], [1, 2, 3], [0, 3, 2]]
    """
    limit = MAX_ENTRIES // pattern.size if limit is None else limit
    rows = _first_rows(graph, pattern, deadline, limit + 1, induced)
    if len(rows) > limit:
        raise TooLarge(f"the graph has more than {limit:,} occurrences of {pattern.name}")
    return rows


def estimated_occurrences(graph: Graph, pattern: Pattern) -> Array:
    """For each vertex, roughly how many occurrences a search from it would meet, erring upwards."""
    return graph.degrees.astype(float) ** min(pattern.size - 1, 20)


def first_occurrence(graph: Graph, pattern: Pattern, deadline: Deadline) -> Array | None:
    """Any one occurrence, or None if there is none. Raises `Expired`."""
    rows = _first_rows(graph, pattern, deadline, 1, True)
    return rows[0] if len(rows) else None


def _first_rows(
    graph: Graph, pattern: Pattern, deadline: Deadline, most: int, induced: bool
) -> Array:
    chunks, found, effort = [np.empty((0, pattern.size), np.int32)], 0, 0
    if pattern.size > graph.n:
        return chunks[0]
    plan = search_plan(pattern)
    trail, marks = new_state(graph.n, pattern.size, induced)
    while trail[CONTROL, DEPTH] >= 0 and found < most:
        deadline.check()
        stint = 4_000_000 if is_compiling() else 20_000
        out = np.empty((min(most - found, stint // pattern.size + 1), pattern.size), np.int32)
        count = search(graph.indptr, graph.indices, plan, trail, marks, out, stint, deadline.flag)
        chunks.append(out[:count] if 2 * count > len(out) else out[:count].copy())
        found += count
        effort += stint
        expect_work(effort // 4)
    return np.concatenate(chunks)
