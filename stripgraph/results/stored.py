"""What a Database says about the graphs that it holds."""

from dataclasses import dataclass, field
from typing import Any

from stripgraph.results.plain import Record


@dataclass(frozen=True)
class Ingested(Record):
    """A graph that is now in the store under `name`."""

    name: str
    vertices: int
    edges: int
    loops_dropped: int  # for a line graph, these two count in its root
    repeats_merged: int
    derived_from: str | None = None  # the root of a line graph; the whole of a subgraph
    unchanged: bool = False  # the store had this graph already
    notes: list[str] = field(default_factory=list, hash=False)  # how the file was read

    @property
    def remarks(self) -> list[str]:
        """The notes, and what was left out to make the graph simple."""
        return self.notes + ([] if self.unchanged else left_out(self))


def left_out(graph: Any) -> list[str]:
    counts = {"loops dropped": graph.loops_dropped, "repeated edges merged": graph.repeats_merged}
    return [f"{what}: {count:,}" for what, count in counts.items() if count]


@dataclass(frozen=True)
class GraphSummary(Record):
    """A stored graph and what is known about it, without its vertices."""

    name: str
    vertices: int
    edges: int
    claw_free: bool | None  # None until it is decided
    classes: dict[str, bool] = field(hash=False)  # those that are decided
    strips: int | None  # None until the graph is decomposed
    cliques: int | None
    runs: int
    derived_from: str | None
    derivation: str | None  # "line_graph", "kernel" or "subgraph"
    created: str  # ISO 8601


@dataclass(frozen=True)
class BatchSummary(Record):
    """How a batch ended."""

    graphs: int
    resumed: int  # those that an earlier run had done
    failed: int
    counts: dict[str, int] = field(hash=False)  # the graphs in each class, or with each outcome
    error: str | None = None  # the first
    results: list[dict[str, Any]] | None = field(default=None, repr=False, hash=False)


@dataclass(frozen=True)
class RunSummary(Record):
    """A stored result of `solve` or `pack`, without its occurrences."""

    id: int
    pattern: str
    induced: bool
    k: int | None
    size: int
    upper_bound: int
    status: str
    answer: bool | None
    method: str
    seconds: float
    seed: int
    created: str
