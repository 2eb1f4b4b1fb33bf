"""The methods for Induced Graph Matching, by name."""

import importlib
from typing import TYPE_CHECKING

from engine.errors import InvalidInput

if TYPE_CHECKING:
    from engine.solvers.problem import Matching, Problem

# Each module has `solve(problem) -> Matching`, and is imported when it is asked for. It may raise
# `Expired` if time runs out before it has anything to show.
METHODS = {
    "auto": "engine.solvers.auto",
    "circular-arc": "engine.solvers.circular_arc",
    "proper-interval": "engine.solvers.proper_interval",
    "small-alpha": "engine.solvers.small_alpha",
    "matching": "engine.solvers.matching",
    "fpt": "engine.solvers.fpt",
    "color-coding": "engine.solvers.color_coding",
    "kernel": "engine.solvers.kernel",
    "packing": "engine.solvers.packing",
}


def solve(problem: "Problem", method: str = "auto") -> "Matching":
    """Run one method under the problem's deadline, and verify what it found."""
    import numpy as np

    from engine.deadline import Expired
    from engine.solvers.problem import Matching
    from engine.verification.matching import verify_matching

    if method not in METHODS:
        raise InvalidInput(f"unknown method {method!r}: use one of {', '.join(METHODS)}")
    if problem.k is not None and problem.k < 0:
        raise InvalidInput(f"k must be 0 or more, not {problem.k}")
    module = importlib.import_module(METHODS[method])
    try:
        matching: Matching = problem.deadline.watch(lambda: module.solve(problem))
    except Expired:
        h = problem.pattern.size
        matching = Matching(np.empty((0, h), np.int32), problem.graph.n // h, method)
    verify_matching(problem.graph, problem.pattern, matching.occurrences, matching.upper_bound)
    return matching
