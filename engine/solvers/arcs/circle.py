"""Induced matchings on whole circles of fuzzy arcs (thm:algo:circ).

A circle with an uncovered gap is a line, and any number of lines share one sweep. A closed circle
is cut. That loses at most the one occurrence over the cut, and a few other cuts show whether it
can be won back.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from engine.deadline import Deadline, Expired
from engine.family import Array, distinct, offsets
from engine.graph import Graph
from engine.occurrences.listing import first_occurrence
from engine.pattern import Pattern
from engine.solvers.arcs.sweep import END, START, TOUCHES, VERTEX, Chain, Sweep

SAMPLE = 2_000  # points in which a cheap place to cut is sought


def arc_matching(
    graph: Graph, length: int, arcs: Array, pattern: Pattern, deadline: Deadline
) -> tuple[Array, int]:
    """A maximum induced matching of a connected pattern, and its size as a bound.

    At the deadline, the best so far and a true bound.
    """
    vertices, circles = np.arange(graph.n), np.zeros(graph.n, np.int32)
    starts, ends, closed = straightened(np.array([length]), circles, arcs)
    if closed.any():
        return _ring_matching(graph, length, starts, ends, pattern, deadline)
    chain = Sweep(graph, pattern, vertices, starts, ends).run(0, length, deadline)
    return chain.occurrences, graph.n // pattern.size if deadline.flag[0] else len(chain)


def straightened(lengths: Array, circles: Array, arcs: Array) -> tuple[Array, Array, Array]:
    """Lay the circles end to end, each opened at an uncovered gap; arc i lies on `circles[i]`.

    Returns the starts and ends of the arcs, and for each circle whether it is closed. The arcs of
    a closed circle may run past its end.
    """
    firsts = offsets(lengths)
    first, length, total = firsts[circles], lengths[circles], firsts[-1] + 1
    starts, ends = arcs[:, 0], arcs[:, 1]
    wrapped = np.bincount(circles[ends < starts], minlength=len(lengths))
    change = np.bincount(first + starts, minlength=total)
    change -= np.bincount(first + ends, minlength=total)
    gaps = np.flatnonzero(np.cumsum(change[:-1]) + np.repeat(wrapped, lengths) == 0)
    gap = np.append(gaps, total)[np.searchsorted(gaps, firsts[:-1])]
    moved = first + (first + starts - gap[circles] - 1) % length
    return moved, moved + (ends - starts) % length, gap >= firsts[1:]


def _ring_matching(
    graph: Graph, length: int, starts: Array, ends: Array, pattern: Pattern, deadline: Deadline
) -> tuple[Array, int]:
    vertices = np.tile(np.arange(graph.n), 2)
    twice = np.append(starts, starts + length), np.append(ends, ends + length)
    sweep = Sweep(graph, pattern, vertices, *twice)
    sample = sweep.run(0, min(SAMPLE, length - 1), deadline)
    if not len(sample) and length > SAMPLE:
        sample = sweep.run(0, length - 1, deadline)
    best, bound = sample.occurrences, graph.n // pattern.size
    try:
        deadline.check()
        if not len(sample):  # every occurrence covers the cut
            bound = min(bound, 1)
            only = first_occurrence(graph, pattern, deadline)
            return (best, 0) if only is None else (only[None], 1)
        first, last = _cheapest_span(sweep, sample, starts)
        reference = sweep.run(first, first + length - 1, deadline)
        best = max(best, reference.occurrences, key=len)
        deadline.check()
        bound = len(reference) + 1
        for pieces in _other_chains(sweep, reference, first, last, length, deadline):
            if sum(map(len, pieces)) == bound:
                return np.concatenate(pieces), bound
            deadline.check()
    except Expired:
        return best, bound
    return best, len(best)


def _cheapest_span(sweep: Sweep, sample: Chain, starts: Array) -> tuple[int, int]:
    """The span of an occurrence in which there are few ways to cut.

    Some optimum has an occurrence that starts there: any other solution meets the span with at
    most one occurrence, which can be traded.
    """
    firsts, lasts = starts[sample.occurrences].min(axis=1), sweep.ends[sample.rows]
    touching = sweep.ends[sweep.line[:, TOUCHES] > 0]
    fuzzy = np.searchsorted(touching, lasts, "right") - np.searchsorted(touching, firsts)
    cheapest = np.lexsort((lasts - firsts, fuzzy))[0]
    return int(firsts[cheapest]), int(lasts[cheapest])


def _other_chains(
    sweep: Sweep, reference: Chain, first: int, last: int, length: int, deadline: Deadline
) -> Iterator[list[Array]]:
    """For each cut from `first` to `last`, the pieces of a longest chain around the circle.

    A chain that falls into step with the reference follows it until shortly before the cut.
    """
    plain = np.flatnonzero(sweep.line[reference.rows, TOUCHES] == 0)
    points = sweep.ends[reference.rows[plain]]
    goals = np.zeros(sweep.ends[-1] + 1, bool)
    goals[points] = True
    for cut, avoid in _cuts(sweep, first, last, length):
        head = sweep.run(cut, cut + length, deadline, avoid, goals)
        met = sweep.line[head.rows[-1], END] if len(head) else cut
        if not len(head) or not goals[met]:
            yield [head.occurrences]
            continue
        shared = reference.occurrences[plain[np.searchsorted(points, met)] + 1 : plain[-1] + 1]
        tail = sweep.run(int(points[-1]), cut + length, deadline, avoid)
        yield [head.occurrences, shared, tail.occurrences]


def _cuts(sweep: Sweep, first: int, last: int, length: int) -> Iterator[tuple[int, Array]]:
    """Each point at which an arc starts, with vertices to avoid so that no edge crosses it.

    There is one cut for each trace that the last occurrence could leave at the point.
    """
    line = sweep.line
    near = line[(line[:, START] >= first) & (line[:, START] <= last)]
    for cut in distinct(near[:, START]).tolist():
        leaving = set(near[near[:, START] == cut, VERTEX].tolist())
        lap = cut + length
        arriving = line[slice(*np.searchsorted(sweep.ends, (lap, lap + 1))), VERTEX].tolist()
        seen = {v: leaving.intersection(sweep.graph.neighbours(v).tolist()) for v in arriving}
        for size in range(min(sweep.pattern.size, len(arriving)) + 1):
            for trace in itertools.combinations(arriving, size):
                avoid = set(arriving).difference(trace).union(*(seen[v] for v in trace))
                yield cut, np.array(sorted(avoid), np.int64)
