"""The steps that the plain functions and a Database share: call the engine, and name its claws."""

from engine.compiled import expect_module
from engine.decomposition.structure import StripStructure
from engine.progress import report
from engine.solvers.problem import Matching, Problem
from engine.verification.matching import verify_matching
from stripgraph.arguments import Search, check_count
from stripgraph.labelled import Labelled
from stripgraph.results.kernel import Kernel
from stripgraph.results.solution import Solution


def decompose(labelled: Labelled) -> StripStructure:
    from engine import decomposition

    report("decomposing")
    with labelled.naming_claws("`solve` and `pack` accept any graph, and a line graph has no claw"):
        return decomposition.decompose(labelled.graph)


def problem_of(labelled: Labelled, search: Search) -> Problem:
    if search.method in ("auto", "packing"):
        expect_module("engine.solvers.packing")
    return Problem(
        labelled.graph, search.pattern, search.k, search.deadline, search.seed, search.executor
    )


def run(labelled: Labelled, search: Search, problem: Problem) -> Matching:
    """Solve or pack. What the method learns about the graph is left in `problem`."""
    from engine import solvers

    report("solving")
    if not search.induced:
        from engine.solvers.pack import pack

        return pack(labelled.graph, search.pattern, search.deadline, search.seed, search.executor)
    with labelled.naming_claws("the method `auto` accepts any graph"):
        return solvers.solve(problem, search.method)


def solution(labelled: Labelled, search: Search) -> Solution:
    problem = problem_of(labelled, search)
    matching = run(labelled, search, problem)
    return Solution.of(
        labelled,
        matching,
        pattern=search.pattern.name,
        k=search.k,
        induced=search.induced,
        seconds=search.seconds(),
        claw=problem.claw,
    )


def kernel_search(pattern: object, k: object, time_limit: object) -> Search:
    return Search.of(pattern, k=check_count("k", k), time_limit=time_limit)


def kernelize(labelled: Labelled, problem: Problem) -> Kernel:
    from engine import kernel

    with labelled.naming_claws():
        reduced = problem.deadline.watch(lambda: kernel.kernelize(problem))
    verify_matching(labelled.graph, problem.pattern, reduced.solution, None, labelled.names)
    return Kernel.of(labelled, reduced, problem.k or 0)
