"""What reading returns."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stripgraph_engine.graphs.graph import Graph

# An export: {"format": "stripgraph", "version": 1, "name", "vertices", "edges", "annotations"}.
Document = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Loaded:
    """A simple undirected graph, the distinct names of its vertices, and what was left out."""

    graph: Graph
    names: list[str]
    format: str
    loops_dropped: int = 0
    repeats_merged: int = 0
    notes: tuple[str, ...] = ()  # to show the user: directions ignored, a title skipped, ...
    document: Document | None = None  # the whole export, if the file is one

    @property
    def annotations(self) -> dict[str, Any] | None:
        """The results that an export carries. They are not verified yet."""
        return None if self.document is None else self.document["annotations"]

    def noting(self, note: str) -> Loaded:
        return replace(self, notes=(*self.notes, note))
