"""The result of `solve` and of `pack`."""

import copy
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from stripgraph.naming.labelled import Labelled
from stripgraph.results.plain import listed, listed_rows, present
from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.definitions.verdict import Claw

RootEdges = tuple[tuple[tuple[str, str], ...], ...]


@dataclass(frozen=True)
class Solution:
    """Occurrences of a pattern, and a proven bound on how many any solution has."""

    size: int
    upper_bound: int
    status: str  # "optimal" when the size meets the bound, else "feasible"
    answer: bool | None  # whether there are k; None when undecided or not asked
    method: str  # what really ran
    occurrences: tuple[tuple[Hashable, ...], ...] = field(repr=False)  # in the pattern's order
    seconds: float
    pattern: str  # a name such as K3, or a graph6 string
    k: int | None = None
    induced: bool = True  # False for a packing
    claw: tuple[Hashable, ...] | None = None  # met while solving; the centre first
    details: dict[str, Any] = field(default_factory=dict, repr=False, hash=False)
    # Set by a Database: the stored graph and Run, and for a line graph, each vertex of each
    # occurrence as an edge of the root.
    graph: str | None = None
    run: int | None = None
    root_edges: RootEdges | None = field(default=None, repr=False)

    @staticmethod
    def of(
        labelled: Labelled,
        matching: Matching,
        *,
        pattern: str,
        k: int | None,
        induced: bool,
        seconds: float,
        claw: Claw | None = None,
    ) -> "Solution":
        answer = matching.answer(k)
        return Solution(
            size=matching.size,
            upper_bound=int(matching.upper_bound),
            status=matching.status,
            answer=None if answer is None else bool(answer),
            method=matching.method,
            occurrences=labelled.named_rows(matching.occurrences),
            seconds=seconds,
            pattern=pattern,
            k=k,
            induced=induced,
            claw=None if claw is None else labelled.named(claw),
            details=matching.details,
        )

    @property
    def miss_probability(self) -> float | None:
        """After colour coding, the chance that it overlooked k occurrences that exist."""
        return self.details.get("miss_probability")

    def to_dict(self) -> dict[str, Any]:
        root_edges = None if self.root_edges is None else list(map(listed_rows, self.root_edges))
        return {
            **present(graph=self.graph, run=self.run),
            "pattern": self.pattern,
            "induced": self.induced,
            "k": self.k,
            "size": self.size,
            "upper_bound": self.upper_bound,
            "status": self.status,
            "answer": self.answer,
            "method": self.method,
            "seconds": self.seconds,
            **present(miss_probability=self.miss_probability, claw=listed(self.claw)),
            "details": copy.deepcopy(self.details),
            "occurrences": listed_rows(self.occurrences),
            **present(root_edges=root_edges),
        }
