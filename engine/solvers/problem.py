"""What every method is given, and what it returns."""

from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

from engine.deadline import Deadline
from engine.decomposition.structure import StripStructure
from engine.errors import NotClawFree
from engine.family import Array
from engine.graph import Graph
from engine.pattern import Pattern
from engine.recognition.verdict import Claw


@dataclass(eq=False)
class Problem:
    """An instance of Induced Graph Matching, and what is known of its graph.

    A caller that has the strip-structure or a claw passes it in. Whatever a method finds out is
    left here, so that the caller can store it.
    """

    graph: Graph
    pattern: Pattern
    k: int | None = None
    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    executor: Executor | None = None  # for hard components and colour-coding trials
    structure: StripStructure | None = None
    claw: Claw | None = None

    def decomposed(self) -> StripStructure:
        """The verified strip-structure, computed once. Raises `NotClawFree`, `Expired`."""
        from engine.decomposition import decompose

        if self.claw is not None:
            raise NotClawFree(self.claw)
        if self.structure is None:
            try:
                self.structure = self.deadline.abandoning(lambda: decompose(self.graph))
            except NotClawFree as error:
                self.claw = error.claw  # type: ignore[assignment]
                raise
        return self.structure


@dataclass(frozen=True, eq=False)
class Matching:
    """Occurrences that form a solution, and a proven bound on the size of any solution."""

    occurrences: Array  # int32 (size, h), each row in the pattern's order
    upper_bound: int
    method: str  # what really ran
    details: dict[str, Any] = field(default_factory=dict)  # plain JSON values; never vertices

    @property
    def size(self) -> int:
        return len(self.occurrences)

    @property
    def status(self) -> str:
        return "optimal" if self.size == self.upper_bound else "feasible"

    def answer(self, k: int | None) -> bool | None:
        """Whether there are k occurrences; None when that is undecided or not asked."""
        if k is None or self.size < k <= self.upper_bound:
            return None
        return self.size >= k
