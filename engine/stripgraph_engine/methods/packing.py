"""The method `packing`: induced matching as set packing, in any graph and for any pattern."""

from dataclasses import replace

from stripgraph_engine.decomposition.examination import examined
from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.definitions.problem import Problem
from stripgraph_engine.footprints.connected import solve_connected
from stripgraph_engine.footprints.task import Task, own_cliques
from stripgraph_engine.occurrences.cover import clique_cover
from stripgraph_engine.runtime.deadline import Expired


def solve(problem: Problem) -> Matching:
    """A maximum induced matching, or the best at the deadline with a proven bound.

    >>> from stripgraph_engine.graphs.pattern import Pattern
    >>> solve(Problem(Pattern.parse("C8").graph, Pattern.parse("P3"))).size
    2
    """
    problem = examined(problem)
    return replace(_on_footprints(problem), structure=problem.structure, claw=problem.claw)


def _on_footprints(problem: Problem) -> Matching:
    graph = problem.graph
    task = Task(graph, problem.pattern, own_cliques(graph), True, problem.deadline, problem.seed)
    try:
        cover = clique_cover(graph, problem.structure, problem.deadline)
    except Expired:
        return task.unfinished()
    task = replace(task, cover=cover, executor=problem.executor, enough=problem.k)
    if problem.pattern.is_connected:
        matching = solve_connected(task)
    else:
        from stripgraph_engine.footprints.disconnected import solve_disconnected

        matching = solve_disconnected(task)
    used = {"structure_used": problem.structure is not None}
    return replace(matching, details=used | matching.details)
