"""The failures that a user can meet. Each message names the cause and, if there is one, the fix."""

from collections.abc import Hashable, Sequence
from typing import Any


class StripgraphError(Exception):
    """The base of every error that stripgraph raises on purpose."""


class InvalidInput(StripgraphError, ValueError):
    """A file, graph, pattern or argument is malformed or ambiguous."""


class TooLarge(StripgraphError):
    """The input is past a stated limit."""


class NotApplicable(StripgraphError):
    """A named method cannot handle this graph, pattern or k."""


class VerificationError(StripgraphError):
    """A result breaks its definition."""


class StoreError(StripgraphError):
    """The store cannot be reached, read or changed as asked."""


class NotClawFree(NotApplicable):
    """The graph has a claw. `claw` holds its four vertices, the centre first."""

    def __init__(self, claw: Sequence[Hashable], advice: str = "") -> None:
        self.claw = tuple(claw)
        self.advice = advice
        centre, a, b, c = self.claw
        message = (
            f"the graph is not claw-free: {centre!r} is adjacent to {a!r}, {b!r} and {c!r}, "
            "no two of which are adjacent"
        )
        super().__init__(f"{message}; {advice}" if advice else message)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.claw, self.advice)


# Tracebacks and pickles name an error by its module, and users know these as `stripgraph.X`.
for _error in (StripgraphError, *StripgraphError.__subclasses__(), NotClawFree):
    _error.__module__ = "stripgraph"
