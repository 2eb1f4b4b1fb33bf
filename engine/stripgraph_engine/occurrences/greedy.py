"""A maximal solution, found without listing the occurrences."""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.plan import search_plan
from stripgraph_engine.occurrences.search import (
    BLOCKED,
    CONTROL,
    INDUCED,
    UNLIMITED,
    new_state,
    search_from,
)
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.runtime.deadline import Deadline


def greedy_matching(
    graph: Graph,
    pattern: Pattern,
    deadline: Deadline,
    induced: bool = True,
    blocked: Array | None = None,
    most: int | None = None,
) -> Array:
    """An induced matching, or a packing, that is maximal unless the deadline or `most` ends it.

    Vertices of low degree are served first. The vertices that are true in `blocked` are avoided,
    and those that the result rules out are added to it.

    >>> greedy_matching(Pattern.parse("P5").graph, Pattern.parse("K2"), Deadline()).tolist()
    [[0, 1], [3, 4]]
    """
    room = graph.n // pattern.size
    out = np.empty((room if most is None else min(room, most), pattern.size), np.int32)
    if not len(out):
        return out
    trail, marks = new_state(graph.n, pattern.size, induced)
    if blocked is not None:
        marks[BLOCKED] = blocked
    expect_work(graph.m * (1 + graph.m / graph.n) ** min(pattern.size - 2, 6) / 20)
    roots = np.argsort(graph.degrees, kind="stable")
    plan = search_plan(pattern)
    count = _fill(graph.indptr, graph.indices, plan, trail, marks, roots, out, deadline.flag)
    if blocked is not None:
        blocked[:] = marks[BLOCKED]
    return out[:count]


@compiled
def _fill(
    indptr: Array,
    indices: Array,
    plan: Array,
    trail: Array,
    marks: Array,
    roots: Array,
    out: Array,
    stop: Array,
) -> int:
    count, effort = 0, UNLIMITED + len(roots)
    for root in roots:
        if count == len(out) or stop[0]:
            break
        row = out[count : count + 1]
        if search_from(indptr, indices, plan, trail, marks, row, effort, stop, root):
            for v in out[count]:
                marks[BLOCKED, v] = 1
                if trail[CONTROL, INDUCED]:
                    for i in range(indptr[v], indptr[v + 1]):
                        marks[BLOCKED, indices[i]] = 1
            count += 1
    return count
