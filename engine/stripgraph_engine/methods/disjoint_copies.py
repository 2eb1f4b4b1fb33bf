"""Graph Matching: as many vertex-disjoint copies of a connected pattern as a graph holds.

That is induced matching in the line graph, except that K3 and the claw have the same line graph.
Packing the vertex sets of the copies needs no line graph, and tells the two apart.
"""

from concurrent.futures import Executor

from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.definitions.problem import Problem
from stripgraph_engine.errors import NotApplicable
from stripgraph_engine.footprints.connected import solve_connected
from stripgraph_engine.footprints.task import Task
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.graphs.weights import Weights
from stripgraph_engine.methods.dispatch import watched
from stripgraph_engine.polynomial.edmonds import maximum_matching
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.verification.matching import verify_packing


def pack(
    graph: Graph,
    pattern: Pattern,
    deadline: Deadline,
    seed: int = 0,
    executor: Executor | None = None,
    weights: Weights | None = None,
) -> Matching:
    """A verified maximum packing, or the best at the deadline with a proven bound.

    >>> pack(Pattern.parse("C7").graph, Pattern.parse("P3"), Deadline()).size
    2
    """
    return solve(Problem(graph, pattern, None, deadline, seed, executor, weights=weights))


def solve(problem: Problem) -> Matching:
    """`pack`, for a problem whose k is not looked at."""
    pattern = problem.pattern
    if not pattern.is_connected:
        raise NotApplicable(f"`pack` needs a connected pattern, and {pattern.name} is not")
    packing = watched(problem, _edges if pattern.size == 2 else _copies)
    verify_packing(problem.graph, pattern, packing.occurrences)
    return packing


def _edges(problem: Problem) -> Matching:
    graph, weights = problem.graph, problem.weights
    if weights is None:
        edges, duals = maximum_matching(graph, None, problem.deadline)
    else:
        values = weights.on_vertices(graph)[graph.edges()].sum(axis=1)
        values += 0 if weights.edge is None else weights.edge
        edges, duals = maximum_matching(graph, values, problem.deadline, weights.vertex)
    return Matching(edges, duals.bound, "matching")


def _copies(problem: Problem) -> Matching:
    return solve_connected(Task.of(problem, induced=False).wanting(None))
