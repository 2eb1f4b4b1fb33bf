"""The one interface to both stores. `graphdb.open_store(address)` returns a `Store`.

Every method raises `StoreError` when the store cannot do as asked (also for an unknown graph) and
`InvalidInput` for a bad argument. Each write is atomic. No lock is held between calls.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol, Self

from engine.decomposition.structure import StripStructure
from engine.recognition.verdict import Claw, Verdict
from graphdb.records import (
    Annotations,
    Derivation,
    GraphInfo,
    NamedGraph,
    Run,
    RunInfo,
    StoredGraph,
    Subgraph,
    Table,
)


class Store(Protocol):
    address: str  # safe to print

    def close(self) -> None: ...

    def __enter__(self) -> Self: ...

    def __exit__(self, *exception: object) -> None: ...

    def graphs(self) -> list[GraphInfo]:
        """Every graph, by name. Reading never creates a store."""

    def find(self, name: str) -> GraphInfo | None: ...

    def info(self, name: str) -> GraphInfo:
        """Like `find`, but an unknown name is an error."""

    def save_graph(
        self,
        name: str,
        content: NamedGraph,
        *,
        replace: bool = False,
        input_digest: str | None = None,
        derivation: Derivation | None = None,
        annotations: Annotations | None = None,
    ) -> StoredGraph:
        """Store a graph, with its annotations if any, all or nothing.

        Without `replace`, a taken name is refused unless it holds the same graph, which is then
        returned as stored: its vertices may be numbered in another order than `content`.
        `input_digest` comes back in `GraphInfo`, so a caller can skip reading an unchanged file.
        """

    def load_graph(self, name: str) -> StoredGraph: ...

    def delete_graph(self, name: str) -> None:
        """Delete a graph with its annotations. Graphs derived from it stay."""

    def annotate(self, graph: StoredGraph, annotations: Annotations) -> list[int]:
        """Add verdicts, a claw, a decomposition and runs in one write; return the runs' ids.

        Runs accumulate. A verdict, claw or decomposition that the graph already has is kept.
        A claw or a decomposition also settles `claw_free`.
        """

    def load_verdicts(self, graph: StoredGraph) -> dict[str, Verdict]: ...

    def load_claw(self, graph: StoredGraph) -> Claw | None: ...

    def load_structure(self, graph: StoredGraph) -> StripStructure | None: ...

    def runs(self, name: str) -> list[RunInfo]:
        """The runs of a graph, oldest first."""

    def load_run(self, graph: StoredGraph, run: int) -> Run: ...

    def load_annotations(self, graph: StoredGraph) -> Annotations: ...

    def load_component(self, name: str, vertex: str) -> Subgraph: ...

    def load_neighbourhood(self, name: str, vertices: Sequence[str], radius: int = 1) -> Subgraph:
        """The vertices within `radius` steps of any of `vertices`."""

    def load_strips(self, name: str, strips: Sequence[int]) -> Subgraph: ...

    def load_selection(
        self, name: str, query: str, parameters: Mapping[str, Any] | None = None
    ) -> Subgraph:
        """The vertices that a read-only query returns, as nodes or names. `$graph` is `name`."""

    def read_cypher(
        self, query: str, parameters: Mapping[str, Any] | None = None, *, key: str | None = None
    ) -> NamedGraph:
        """The graph whose edges are the rows of a read-only query: two nodes or two values.

        `key` is the property that names a node. Pass the result to `save_graph`, which links it.
        """

    def query(
        self, text: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> Table: ...

    def saved_query(
        self, name: str, graph: str, parameters: Mapping[str, Any] | None = None
    ) -> Table:
        """Run a query of the library; `graphdb.saved_queries()` lists them, with no store."""
