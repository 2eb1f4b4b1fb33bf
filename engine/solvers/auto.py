"""The method `auto`: the fastest exact route for this graph and pattern.

Each route below is tried if it applies. `packing` takes whatever they leave undecided.
"""

import contextlib
import importlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.deadline import Deadline, Expired
from engine.decomposition.structure import SMALL_ALPHA
from engine.errors import NotApplicable
from engine.occurrences.greedy import greedy_matching
from engine.occurrences.listing import estimated_occurrences
from engine.recognition.claw import find_claw, obvious_claw
from engine.solvers import METHODS
from engine.solvers.problem import Matching, Problem

_MANY = 2_000_000  # occurrences, past which listing them all is the slow way to find a few
_EDGES_A_SECOND = 50_000  # a cautious rate for reaching a first solution
_SMALL_HK = 12
_TRIAL = 2.0  # seconds for a route that is either quick or hopeless
_TRIED = ("kernel", "fpt", "small-alpha")


def solve(problem: Problem) -> Matching:
    best = _precaution(problem)
    with contextlib.suppress(Expired):
        for method in _routes(problem):
            with contextlib.suppress(NotApplicable):
                best = _better(best, _run(problem, method))
                if best.status == "optimal" or best.answer(problem.k) is not None:
                    return best
        if problem.structure is not None and find_claw(problem.pattern.graph) is not None:
            nothing = np.empty((0, problem.pattern.size), np.int32)
            return Matching(nothing, 0, "auto", {"decided_by": "only the pattern has a claw"})
    return _better(best, _run(problem, "packing"))


def _precaution(problem: Problem) -> Matching | None:
    """A greedy solution, on a graph so large that the time may run out before a route has one."""
    graph, pattern, deadline = problem.graph, problem.pattern, problem.deadline
    if graph.m < _EDGES_A_SECOND * max(1, deadline.remaining()):
        return None
    share = Deadline(deadline.remaining() / 2 + 0.01, deadline)
    found = share.watch(lambda: greedy_matching(graph, pattern, share))
    return Matching(found, graph.n // pattern.size, "packing")


def _routes(problem: Problem) -> Iterator[str]:
    """The special methods that promise to be faster than packing. Raises `Expired`."""
    graph, pattern = problem.graph, problem.pattern
    if problem.claw is None and obvious_claw(graph) is None:
        yield "proper-interval"
        yield "circular-arc"
    try:
        structure = problem.decomposed()
    except NotApplicable:
        return
    if pattern.size == 1:
        yield "matching"
    if estimated_occurrences(graph, pattern).sum() > _MANY:
        if structure.shapes[:2].tolist() == [SMALL_ALPHA]:
            yield "small-alpha"
        if problem.k is not None and problem.k * pattern.size <= _SMALL_HK:
            yield "kernel" if pattern.is_complete else "fpt"


def _run(problem: Problem, method: str) -> Matching:
    run = importlib.import_module(METHODS[method]).solve
    if method not in _TRIED:
        return run(problem)
    brief = Deadline(min(_TRIAL, problem.deadline.remaining() / 4) + 0.01, problem.deadline)
    return brief.watch(lambda: run(replace(problem, deadline=brief)))


def _better(earlier: Matching | None, later: Matching) -> Matching:
    """The larger solution with the smaller bound."""
    if earlier is None:
        return later
    best = later if later.size >= earlier.size else earlier
    return replace(best, upper_bound=min(earlier.upper_bound, later.upper_bound))
