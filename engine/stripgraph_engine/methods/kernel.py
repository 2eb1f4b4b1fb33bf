"""Method `kernel`: kernelize, solve the kernel exactly, and lift its solution back to G."""

import dataclasses

from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.definitions.problem import Problem
from stripgraph_engine.kernel.applicability import parameter_for
from stripgraph_engine.kernel.kernelization import Reduction
from stripgraph_engine.methods.packing import solve as solve_by_packing


def solve(problem: Problem) -> Matching:
    k = parameter_for(problem, "kernel")
    kernel = Reduction(problem).run()
    best, bound = kernel.solution, kernel.upper_bound
    details: dict[str, object] = {
        "decided_by": None if kernel.answer is None else kernel.trace[-1].rule,
        "kernel_vertices": len(kernel.vertices),
        "kernel_k": kernel.k,
    }
    if kernel.answer is None and kernel.complete:
        part = dataclasses.replace(problem, graph=kernel.graph, k=kernel.k, structure=None)
        found = solve_by_packing(part)
        best = max(best, kernel.lift(found.occurrences), key=len)
        # Only deleting a clique C(r) lowers the optimum, and by at most one.
        bound = min(bound, found.upper_bound + k - kernel.k)
        details["decided_by"] = None if found.answer(kernel.k) is None else "packing"
    return Matching(best, bound, "kernel", details)
