"""The method `auto`: the fastest exact route for this graph and pattern."""

from engine.solvers import packing
from engine.solvers.problem import Matching, Problem


def solve(problem: Problem) -> Matching:
    return packing.solve(problem)
