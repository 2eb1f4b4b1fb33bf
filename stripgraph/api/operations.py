"""The steps that the plain functions and a Database share: call the engine, and name its claws."""

from stripgraph.api.search import Search
from stripgraph.arguments.counts import check_count
from stripgraph.naming.labelled import Labelled
from stripgraph.results.kernel import Kernel
from stripgraph.results.solution import Solution
from stripgraph_engine import decomposition, kernel
from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.definitions.problem import Problem
from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.methods import dispatch
from stripgraph_engine.methods.disjoint_copies import pack
from stripgraph_engine.runtime.compiled import expect_module
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.verification.matching import verify_matching


def decompose(labelled: Labelled) -> StripStructure:
    report("decomposing")
    with labelled.naming_claws("`solve` and `pack` accept any graph, and a line graph has no claw"):
        return decomposition.decompose(labelled.graph)


def problem_of(labelled: Labelled, search: Search) -> Problem:
    if search.method in ("auto", "packing"):
        expect_module("stripgraph_engine.footprints")
    return Problem(
        labelled.graph, search.pattern, search.k, search.deadline, search.seed, search.executor
    )


def run(labelled: Labelled, search: Search, problem: Problem) -> Matching:
    """Solve or pack."""
    report("solving")
    if not search.induced:
        return pack(labelled.graph, search.pattern, search.deadline, search.seed, search.executor)
    with labelled.naming_claws("the method `auto` accepts any graph"):
        return dispatch.solve(problem, search.method)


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
        claw=matching.claw,
    )


def kernel_search(pattern: object, k: object, time_limit: object) -> Search:
    return Search.of(pattern, k=check_count("k", k), time_limit=time_limit)


def kernelize(labelled: Labelled, problem: Problem) -> Kernel:
    with labelled.naming_claws():
        reduced = problem.deadline.watch(lambda: kernel.kernelize(problem))
    verify_matching(labelled.graph, problem.pattern, reduced.solution, None, labelled.names)
    return Kernel.of(labelled, reduced, problem.k or 0)
