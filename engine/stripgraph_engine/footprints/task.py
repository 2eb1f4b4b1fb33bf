"""What induced matching and vertex-disjoint packing share: occurrences with disjoint footprints."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.footprints import footprints
from stripgraph_engine.occurrences.greedy import greedy_matching
from stripgraph_engine.occurrences.listing import list_occurrences
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.runtime.progress import report

_GRACE = 0.3  # seconds for a greedy answer, when the deadline has left no other


@dataclass(frozen=True, eq=False)
class Task:
    """`cover` holds the cliques of each vertex. If not `induced`, each vertex is its own clique."""

    graph: Graph
    pattern: Pattern
    cover: Family
    induced: bool
    deadline: Deadline
    seed: int = 0
    executor: Executor | None = None
    enough: int | None = None

    @property
    def cliques(self) -> int:
        return int(self.cover.items.max(initial=-1)) + 1

    def on(self, vertices: Array) -> "Task":
        """The task on the sorted `vertices` alone, which are renumbered."""
        if len(vertices) == self.graph.n:
            return self
        return replace(self, graph=self.graph.induced(vertices), cover=self.cover.take(vertices))

    def listed(self) -> tuple[Family, Array]:
        """All footprints, with an occurrence for each. Raises `TooLarge` and `Expired`."""
        report("listing occurrences")
        limit = min(max(1_500_000, 30 * self.graph.n), 100_000_000 // self.pattern.size)
        rows = list_occurrences(self.graph, self.pattern, self.deadline, limit, self.induced)
        sets, witnesses = footprints(rows, self.cover, self.deadline)
        return sets, rows[witnesses]

    def blocked_by(self, occurrences: Array) -> Array:
        """Which vertices no further occurrence may use."""
        blocked = np.zeros(self.graph.n, bool)
        blocked[occurrences] = True
        if self.induced:
            blocked[self.graph.rows.take(occurrences.ravel()).items] = True
        return blocked

    def completed(self, occurrences: Array) -> Array:
        """A solution with more occurrences added greedily, for a moment even past the deadline."""
        blocked, grace = self.blocked_by(occurrences), Deadline(_GRACE)
        more = grace.watch(
            lambda: greedy_matching(self.graph, self.pattern, grace, self.induced, blocked)
        )
        return np.concatenate([occurrences, more])

    def unfinished(self) -> Matching:
        """The answer when time ran out before any search began."""
        nothing = np.empty((0, self.pattern.size), np.int32)
        return Matching(self.completed(nothing), self.graph.n // self.pattern.size, "packing")


def own_cliques(graph: Graph) -> Family:
    """The cover of a packing, in which only a shared vertex is a conflict."""
    return Family(np.arange(graph.n + 1), np.arange(graph.n, dtype=np.int32))
