"""Induced matchings on whole circles of fuzzy arcs (thm:algo:circ).

A circle with an uncovered gap is a line, and any number of lines can share one sweep.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.polynomial.arcs.ring import Ring
from stripgraph_engine.polynomial.arcs.sweep import Sweep
from stripgraph_engine.runtime.deadline import Deadline


def arc_matching(
    graph: Graph, length: int, arcs: Array, pattern: Pattern, deadline: Deadline
) -> tuple[Array, int]:
    """A maximum induced matching of a connected pattern, and its size as a bound.

    At the deadline, the best so far and a true bound.
    """
    vertices, circles = np.arange(graph.n), np.zeros(graph.n, np.int32)
    starts, ends, closed = straightened(np.array([length]), circles, arcs)
    if graph.n and closed[0]:
        return Ring(graph, pattern, length, starts, ends, deadline).matching()
    sweep = Sweep(graph, pattern, vertices, starts, ends)
    chain = sweep.run(0, length, deadline)
    return chain.occurrences, sweep.rough_bound() if deadline.flag[0] else len(chain)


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
