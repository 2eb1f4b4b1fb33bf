"""The components of a pattern, up to isomorphism."""

from dataclasses import dataclass, replace

import numpy as np

from stripgraph_engine.footprints.task import Task
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.listing import first_occurrence
from stripgraph_engine.runtime.deadline import Deadline


@dataclass(frozen=True, eq=False)
class Kind:
    pattern: Pattern
    places: list[Array]  # for each component of this kind, its vertices in the order of `pattern`

    @property
    def count(self) -> int:
        return len(self.places)

    def listed(self, task: Task) -> tuple[Array, Array]:
        """All its copies, and their values. Raises `TooLarge` and `Expired`."""
        copies = replace(task, pattern=self.pattern).listed()
        return copies, self.values(task, copies)

    def values(self, task: Task, copies: Array) -> Array:
        return replace(task, pattern=self.pattern).values(copies)


def kinds_of(pattern: Pattern) -> list[Kind]:
    """The largest first."""
    kinds: list[Kind] = []
    for vertices in sorted(pattern.graph.components, key=len, reverse=True):
        piece = pattern.graph.induced(vertices)
        for kind in kinds:
            alike = np.array_equal(np.sort(piece.degrees), np.sort(kind.pattern.graph.degrees))
            if alike and (image := first_occurrence(piece, kind.pattern, Deadline())) is not None:
                kind.places.append(vertices[image])
                break
        else:
            kinds.append(Kind(Pattern.of(piece), [vertices]))
    return kinds


def assemble(task: Task, kinds: list[Kind], copies: list[Array]) -> Array:
    """As many occurrences as compatible copies of each kind make up, the best copies together."""
    count = min(len(rows) // kind.count for kind, rows in zip(kinds, copies, strict=True))
    occurrences = np.empty((count, task.pattern.size), np.int32)
    for kind, rows in zip(kinds, copies, strict=True):
        ranked = rows[np.argsort(-kind.values(task, rows), kind="stable")[: count * kind.count]]
        for i, place in enumerate(kind.places):
            occurrences[:, place] = ranked[i :: kind.count]
    return occurrences
