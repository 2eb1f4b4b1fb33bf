"""What is to be proven, and the proof."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from stripgraph_engine.definitions.problem import Candidates
from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.graphs.weights import Weights


@dataclass(frozen=True, eq=False)
class Claim:
    """That no solution beats `solution`. Weights and values are exact, not rounded for a solver."""

    graph: Graph
    subject: Pattern | Candidates  # a pattern is connected
    induced: bool
    solution: Family
    values: Array  # of the solution's occurrences
    weights: Weights | None = None  # of a pattern's occurrences
    structure: StripStructure | None = None
    barred: Array = field(default_factory=lambda: np.empty(0, np.int32))  # vertices not to be used

    @cached_property
    def usable(self) -> Array:
        usable = np.ones(self.graph.n, bool)
        usable[self.barred] = False
        return usable

    @property
    def vertex_weights(self) -> Array:
        return (self.weights or Weights()).on_vertices(self.graph)

    def beyond_vertices(self, pattern: Pattern) -> int:
        """The most that an occurrence is worth apart from the weights of its vertices."""
        if self.weights is None:
            return 1
        edge = self.weights.edge
        return 0 if edge is None else pattern.graph.m * int(edge.max(initial=0))


@dataclass(frozen=True, eq=False)
class Proof:
    """The vertices of each clique, the first step as JSON, and the bound in the values' units."""

    cliques: Family
    step: dict[str, Any]
    bound: int
