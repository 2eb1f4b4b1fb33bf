"""Graph Matching: as many vertex-disjoint copies of a connected pattern as a graph holds.

That is induced matching in the line graph, except that K3 and the claw have the same line graph.
Packing the vertex sets of the copies needs no line graph, and tells the two apart.
"""

from concurrent.futures import Executor

from engine.deadline import Deadline
from engine.errors import NotApplicable
from engine.graph import Graph
from engine.pattern import Pattern
from engine.solvers.blossom import bounded_matching
from engine.solvers.packing.connected import solve_connected
from engine.solvers.packing.task import Task, own_cliques
from engine.solvers.problem import Matching
from engine.verification.matching import verify_packing


def pack(
    graph: Graph,
    pattern: Pattern,
    deadline: Deadline,
    seed: int = 0,
    executor: Executor | None = None,
) -> Matching:
    """A verified maximum packing, or the best at the deadline with a proven bound.

    >>> pack(Pattern.parse("C7").graph, Pattern.parse("P3"), Deadline()).size
    2
    """
    if not pattern.is_connected:
        raise NotApplicable(f"`pack` needs a connected pattern, and {pattern.name} is not")
    task = Task(graph, pattern, own_cliques(graph), False, deadline, seed, executor)
    packing = deadline.watch(lambda: _edges(task) if pattern.size == 2 else solve_connected(task))
    verify_packing(graph, pattern, packing.occurrences, packing.upper_bound)
    return packing


def _edges(task: Task) -> Matching:
    return Matching(*bounded_matching(task.graph, task.deadline), "matching")
