"""Sets that meet pairwise, but in different elements, can share one element instead.

A set that meets every holder of an element may be given that element: no packing changes. That is
done where it makes one of the set's own elements needless. The relaxation gets tighter, and three
sets that form a triangle become a clique that the other rules can see.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing, inlined
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.lists import append, keep_living, reserve, span
from stripgraph_engine.set_packing.presolve.payment import Ledger
from stripgraph_engine.set_packing.presolve.workspace import Workspace, drop_element

MAX_DEGREE = 24  # of an element that is given up or taken


class Marks(NamedTuple):
    """They name the set that is being tested."""

    neighbours: Array  # for each set that it meets
    own: Array  # for each of its elements


def merge_cliques(work: Workspace, ledger: Ledger, centres: Array, deadline: Deadline) -> None:
    marks = Marks(np.full(len(work.values), -1, np.int32), np.full(len(work.degrees), -1, np.int32))
    _round(work, centres, marks, deadline.flag)


@borrowing
def _round(work: Workspace, centres: Array, marks: Marks, stop: Array) -> None:
    for s in centres:
        if stop[0]:
            break
        if not work.values[s]:
            continue
        _mark(work, s, marks)
        for i in span(work.sets, s):
            e = work.sets.pool[i]
            wider = _wider_element(work, s, e, marks) if 1 < work.degrees[e] <= MAX_DEGREE else -1
            if wider >= 0 and reserve(work.holders, wider, 1):
                drop_element(work, e)
                work.sets.pool[i], marks.own[wider] = wider, s
                append(work.holders, wider, s)
                work.degrees[wider] += 1


@inlined
def _mark(work: Workspace, s: int, marks: Marks) -> None:
    for i in span(work.sets, s):
        e = work.sets.pool[i]
        marks.own[e] = s
        if work.degrees[e] <= MAX_DEGREE:
            keep_living(work.holders, e, work.values)
            for j in span(work.holders, e):
                marks.neighbours[work.holders.pool[j]] = s


@inlined
def _wider_element(work: Workspace, s: int, e: int, marks: Marks) -> int:
    """An element that the other holders of e share, and all of whose holders s meets; or -1."""
    first = work.holders.first[e]
    other = work.holders.pool[first + (work.holders.pool[first] == s)]
    for i in span(work.sets, other):
        f = work.sets.pool[i]
        if marks.own[f] == s or not work.degrees[e] <= work.degrees[f] <= MAX_DEGREE:
            continue
        if _meets_all(work, s, f, marks) and _shared_by_others(work, s, e, f):
            return int(f)
    return -1


@inlined
def _meets_all(work: Workspace, s: int, f: int, marks: Marks) -> bool:
    for j in span(work.holders, f):
        holder = work.holders.pool[j]
        if work.values[holder] and marks.neighbours[holder] != s:
            return False
    return True


@inlined
def _shared_by_others(work: Workspace, s: int, e: int, f: int) -> bool:
    shared = 0
    for j in span(work.holders, e):
        for i in span(work.sets, work.holders.pool[j]):
            shared += work.sets.pool[i] == f
    return shared == work.degrees[e] - 1
