"""The method `packing`: induced matching as set packing, in any graph and for any pattern."""

import contextlib
from dataclasses import replace

from engine.deadline import Expired
from engine.errors import NotClawFree
from engine.occurrences.cover import clique_cover
from engine.solvers.packing.connected import solve_connected
from engine.solvers.packing.task import Task, own_cliques
from engine.solvers.problem import Matching, Problem


def solve(problem: Problem) -> Matching:
    """A maximum induced matching, or the best at the deadline with a proven bound.

    >>> from engine.pattern import Pattern
    >>> solve(Problem(Pattern.parse("C8").graph, Pattern.parse("P3"))).size
    2
    """
    graph = problem.graph
    task = Task(graph, problem.pattern, own_cliques(graph), True, problem.deadline, problem.seed)
    try:
        with contextlib.suppress(NotClawFree):
            problem.decomposed()
        cover = clique_cover(graph, problem.structure, problem.deadline)
    except Expired:
        return task.unfinished()
    task = replace(task, cover=cover, executor=problem.executor, enough=problem.k)
    if problem.pattern.is_connected:
        matching = solve_connected(task)
    else:
        from engine.solvers.packing.disconnected import solve_disconnected

        matching = solve_disconnected(task)
    used = {"structure_used": problem.structure is not None}
    return replace(matching, details=used | matching.details)
