"""What a reduction is asked for, and what it makes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stripgraph_engine.errors import InvalidInput, TooLarge
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.verification.matching import verify_matching

MAX_EDGES = 20_000_000


@dataclass(frozen=True, eq=False)
class Source:
    """An instance of the problem that is reduced. A reduction reads only its own fields."""

    graph: Graph | None = None
    k: int | None = None
    pattern: Pattern | None = None
    colours: Array | None = None  # of the vertices, from 0
    numbers: tuple[int, ...] | None = None


@dataclass(frozen=True, eq=False)
class Instance:
    """`graph` has k independent occurrences of `pattern` exactly if `source` has a solution."""

    graph: Graph
    pattern: Pattern
    k: int
    source: Source
    translate: Callable[[Array], list[Any]]

    def lift(self, occurrences: Array) -> list[Any]:
        """The solution of the source that k or more occurrences stand for, as plain lists."""
        verify_matching(self.graph, self.pattern, occurrences)
        if len(occurrences) < self.k:
            raise InvalidInput(f"a solution has {self.k} occurrences, not {len(occurrences)}")
        return self.translate(occurrences)


def check_edges(edges: int) -> None:
    if edges > MAX_EDGES:
        raise TooLarge(f"the instance would have {edges:,} edges; the limit is {MAX_EDGES:,}")
