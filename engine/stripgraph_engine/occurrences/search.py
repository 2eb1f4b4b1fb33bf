"""Backtracking search for copies of a pattern, which can pause and resume.

The search follows a `Plan`. Its whole state is in arrays, so that a caller can take copies a buffer
at a time, and so that other compiled loops can drive it.

For induced copies, each vertex counts its placed neighbours. That rules out most candidates with
one comparison, and where the pattern's vertex sees all earlier ones it proves every edge.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph, adjacent
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.plan import NONE, Plan
from stripgraph_engine.runtime.compiled import borrowing, inlined

_UNLIMITED = 2**60
_LOOKUP = 8  # candidates that can be tried in the time of one binary search for an edge


class Search(NamedTuple):
    indptr: Array
    indices: Array
    induced: bool
    stop: Array  # the flag of a deadline
    # By vertex:
    blocked: Array  # how many reasons there are not to use it; being placed is one
    touched: Array  # its placed neighbours, among the steps that are counted
    # By step:
    image: Array
    source: Array  # the step whose neighbours are the candidates, or NONE if all vertices are
    cursor: Array  # the next candidate: a place in `indices`, or without a source, a vertex
    end: Array  # where the candidates end
    depth: Array  # (1,): the step that is being tried; negative once the search is complete

    @staticmethod
    def of(graph: Graph, pattern: Pattern, induced: bool, stop: Array) -> "Search":
        """A search of the whole graph, at its beginning."""
        blocked, touched = np.zeros((2, graph.n), np.int32)
        image, source, cursor, end = np.zeros((4, pattern.size), np.int64)
        source[0], end[0] = NONE, graph.n
        induced = bool(induced or pattern.is_complete)
        state = blocked, touched, image, source, cursor, end, np.zeros(1, np.int64)
        return Search(graph.indptr, graph.indices, induced, stop, *state)


@borrowing
def advance(search: Search, plan: Plan, out: Array, effort: int) -> int:
    """Write the next copies to the rows of `out`, in the pattern's order; return how many.

    Pauses when `out` is full, after about `effort` candidates, or when `stop` is raised.
    """
    step, last, found = search.depth[0], len(plan.vertex) - 1, 0
    while step >= 0 and found < len(out) and effort > 0 and not search.stop[0]:
        if step == last:
            found = _finish(search, plan, out, found)
            if found == len(out):
                break
        elif _choose(search, plan, step):
            _mark(search, plan, step, 1)
            step += 1
            effort -= 1 + _open(search, plan, step)
            continue
        step -= 1
        if step >= 0:
            _mark(search, plan, step, -1)
    search.depth[0] = step
    return found


@inlined
def begin_at(search: Search, root: int) -> None:
    """Turn to the copies whose first step is `root`. Nothing may be placed."""
    search.depth[0], search.cursor[0], search.end[0] = 0, root, root + 1


@inlined
def find_next(search: Search, plan: Plan, row: Array) -> bool:
    """Write the next copy to a matrix of one row, if there is a copy."""
    return advance(search, plan, row, _UNLIMITED) > 0


@borrowing
def abandon(search: Search, plan: Plan) -> None:
    """Lift all that is placed."""
    for step in range(search.depth[0]):
        _mark(search, plan, step, -1)
    search.depth[0] = -1


@inlined
def _choose(search: Search, plan: Plan, step: int) -> bool:
    """Give a step its next image, if it has one."""
    for place in range(search.cursor[step], search.end[step]):
        v = place if search.source[step] == NONE else int(search.indices[place])
        if _fits(search, plan, step, v) and _degree(search, v) >= plan.degree[step]:
            search.image[step], search.cursor[step] = v, place + 1
            return True
    return False


@inlined
def _finish(search: Search, plan: Plan, out: Array, found: int) -> int:
    """Write a copy for each image of the last step, from the row `found` until `out` is full."""
    last = len(plan.vertex) - 1
    is_anywhere, wanted = search.source[last] == NONE, plan.counted[last]
    for place in range(search.cursor[last], search.end[last]):
        v = place if is_anywhere else int(search.indices[place])
        if search.induced and search.touched[v] != wanted:
            continue
        if _fits(search, plan, last, v):
            for step in range(last):
                out[found, plan.vertex[step]] = search.image[step]
            out[found, plan.vertex[last]] = v
            found += 1
            if found == len(out):
                search.cursor[last] = place + 1
                break
    return found


@inlined
def _fits(search: Search, plan: Plan, step: int, v: int) -> bool:
    if search.blocked[v] or (search.induced and search.touched[v] != plan.counted[step]):
        return False
    proven = plan.counted[step] if search.induced and plan.needed[step] == step else 0
    for j in range(proven, plan.needed[step]):
        other = plan.earlier[step, j]
        if other != search.source[step] and not adjacent(
            search.indptr, search.indices, v, search.image[other]
        ):
            return False
    return True


@inlined
def _open(search: Search, plan: Plan, step: int) -> int:
    """Find the candidates of a step, and return their number."""
    source = plan.parent[step]
    if not plan.is_counted[step - 1]:
        here, there = search.image[step - 1], search.image[source]
        if _degree(search, here) <= _LOOKUP * _degree(search, there):
            source = step - 1
    least = 0 if plan.above[step] == NONE else search.image[plan.above[step]] + 1
    if source == NONE:
        first, end = least, len(search.blocked)
    else:
        first, end = search.indptr[search.image[source]], search.indptr[search.image[source] + 1]
        first = first_from(search.indices, first, end, least) if least else first
    search.source[step], search.cursor[step], search.end[step] = source, first, end
    return end - first


@inlined
def first_from(values: Array, first: int, end: int, least: int) -> int:
    """The first place in a sorted range whose value is at least `least`."""
    while first < end:
        middle = (first + end) // 2
        is_small = values[middle] < least
        first, end = middle + 1 if is_small else first, end if is_small else middle
    return first


@inlined
def _mark(search: Search, plan: Plan, step: int, change: int) -> None:
    """Place the image of a step, or with a change of -1, lift it."""
    v = search.image[step]
    search.blocked[v] += change
    if search.induced and plan.is_counted[step]:
        for u in search.indices[search.indptr[v] : search.indptr[v + 1]]:
            search.touched[np.uint32(u)] += change  # unsigned, to spare the test for a negative


@inlined
def _degree(search: Search, v: int) -> int:
    return search.indptr[v + 1] - search.indptr[v]
