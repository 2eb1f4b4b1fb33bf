"""What a method is given. It changes none of it: what it finds out comes back in its result."""

from concurrent.futures import Executor
from dataclasses import dataclass, field

from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.definitions.verdict import Claw
from stripgraph_engine.graphs.decimals import Decimals
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.graphs.weights import Weights
from stripgraph_engine.runtime.deadline import Deadline


@dataclass(frozen=True, eq=False)
class Problem:
    """An instance of Induced Graph Matching, with the strip-structure or a claw if one is known."""

    graph: Graph
    pattern: Pattern
    k: int | None = None
    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    executor: Executor | None = None  # for hard components and colour-coding trials
    structure: StripStructure | None = None
    claw: Claw | None = None
    weights: Weights | None = None  # None if each occurrence is worth 1
    start: Array | None = None  # a solution that a search may begin from


@dataclass(frozen=True, eq=False)
class Candidates:
    """Occurrences that are given as rows, in place of a pattern.

    No row is empty. A row may name a vertex twice, and several rows may have the same members.
    """

    members: Family  # the vertices of each row
    values: Decimals | None = None  # None if each row is worth 1


@dataclass(frozen=True, eq=False)
class CandidateProblem:
    """Choose rows that share no vertex and, if `induced`, are joined by no edge of the graph."""

    graph: Graph
    candidates: Candidates
    induced: bool
    k: int | None = None
    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    executor: Executor | None = None
    structure: StripStructure | None = None
    start: Array | None = None  # the numbers of compatible rows
