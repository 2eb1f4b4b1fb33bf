"""The result of a method whose time ran out before it could place an occurrence."""

import numpy as np

from engine.solvers.problem import Matching, Problem


def unstarted(problem: Problem, method: str) -> Matching:
    h = problem.pattern.size
    return Matching(np.empty((0, h), np.int32), problem.graph.n // h, method)
