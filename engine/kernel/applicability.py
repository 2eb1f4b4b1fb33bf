"""The refusal that the parameterized methods share."""

from engine.decomposition.structure import StripStructure
from engine.errors import NotClawFree
from engine.solvers.problem import Problem


def structure_for(problem: Problem, user: str) -> StripStructure:
    """The strip-structure, or a `NotClawFree` that says what to run in place of `user`."""
    try:
        return problem.decomposed()
    except NotClawFree as error:
        advice = f"{user} needs a claw-free graph, but method 'auto' solves any graph"
        raise NotClawFree(error.claw, advice) from None
