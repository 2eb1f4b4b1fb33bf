"""What a Database says about the graphs that it holds."""

from dataclasses import dataclass, field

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
