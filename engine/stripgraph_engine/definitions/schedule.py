"""What `schedule` returns: every occurrence in a round, and a proven bound on the rounds."""

from dataclasses import dataclass, field
from typing import Any

from stripgraph_engine.graphs.family import Array, Family


@dataclass(frozen=True, eq=False)
class Schedule:
    """Each round is an induced matching. The occurrences are sorted by round."""

    occurrences: Family  # in the pattern's order, or the distinct members of a row in theirs
    rounds: Array  # int32: the round of each occurrence, from 0
    lower_bound: int
    rows: Array | None = None  # the number of each among the candidates; None for a pattern
    details: dict[str, Any] = field(default_factory=dict)  # plain JSON values; never vertices

    @property
    def size(self) -> int:
        """The number of rounds."""
        return int(self.rounds.max(initial=-1)) + 1

    @property
    def status(self) -> str:
        return "optimal" if self.size == self.lower_bound else "feasible"
