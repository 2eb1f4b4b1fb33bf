"""What goes into a store and comes out of it: engine types, plus lists of names."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.definitions.verdict import Claw, Verdict
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern

Row = dict[str, Any]
DerivationKind = Literal["line_graph", "kernel", "subgraph"]
RunKind = Literal["solve", "pack"]


@dataclass(frozen=True, eq=False)
class NamedGraph:
    """A graph whose vertex i is called `names[i]`, and what was dropped to make it simple."""

    graph: Graph
    names: Sequence[str]
    loops_dropped: int = 0
    repeats_merged: int = 0
    # For a graph read from the user's Neo4j nodes: the element id of each vertex's node.
    sources: Sequence[str] | None = None

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the names and the edges between them, whatever their order."""
        order = sorted(range(len(self.names)), key=self.names.__getitem__)
        rank = np.empty(len(order), np.int64)
        rank[order] = np.arange(len(order))
        tails, heads = rank[self.graph.edges()].T
        edges = np.sort(np.minimum(tails, heads) << 32 | np.maximum(tails, heads))
        digest = hashlib.sha256(json.dumps([self.names[v] for v in order]).encode())
        digest.update(edges.astype("<i8").tobytes())
        return digest.hexdigest()


@dataclass(frozen=True, eq=False)
class Derivation:
    """How a graph was made from the stored graph `parent`.

    Row i of `origins` holds the vertices of the parent that vertex i stands for: one in a kernel or
    a subgraph, two in a line graph. The vertex inherits their links to the user's nodes.
    """

    parent: str
    kind: DerivationKind
    origins: Array | None = None


@dataclass(frozen=True)
class GraphInfo:
    """What a store knows about a graph without loading it."""

    name: str
    vertices: int
    edges: int
    loops_dropped: int
    repeats_merged: int
    fingerprint: str  # of the content: `NamedGraph.fingerprint`
    input_digest: str | None  # of the input, as given to `save_graph`
    created: str  # ISO 8601, in UTC
    parent: str | None  # None also once the parent is deleted or replaced
    derivation: DerivationKind | None
    classes: Mapping[str, bool]  # those that are decided
    strips: int | None  # None until the graph is decomposed
    cliques: int | None
    runs: int
    key: int  # tells this graph from any other that has had its name

    @property
    def claw_free(self) -> bool | None:
        return self.classes.get("claw_free")


@dataclass(frozen=True, eq=False)
class StoredGraph:
    """A stored graph in memory. The vertex numbers of its annotations refer to these arrays."""

    info: GraphInfo
    graph: Graph
    names: Sequence[str]


@dataclass(frozen=True, eq=False)
class Subgraph:
    """An induced subgraph of a stored graph, whose vertex i is number `vertices[i]` there."""

    graph: Graph
    names: Sequence[str]
    vertices: Array


@dataclass(frozen=True, eq=False)
class Run:
    """One result of `solve` or `pack`. Role j of an occurrence is vertex j of the pattern."""

    kind: RunKind
    pattern: Pattern
    matching: Matching
    seconds: float
    k: int | None = None
    seed: int = 0
    id: int | None = None  # 1, 2, ... within a graph; None to let the store choose
    created: str | None = None  # ISO 8601; None for now


@dataclass(frozen=True)
class RunInfo:
    """A stored run without its occurrences."""

    id: int
    kind: RunKind
    pattern: str
    method: str
    size: int
    upper_bound: int
    status: str
    answer: bool | None
    seconds: float
    k: int | None
    seed: int
    details: Mapping[str, Any]
    created: str


@dataclass(frozen=True, eq=False)
class Annotations:
    """What has been computed about a graph."""

    verdicts: Mapping[str, Verdict] = field(default_factory=dict)
    claw: Claw | None = None
    structure: StripStructure | None = None
    runs: Sequence[Run] = ()


@dataclass(frozen=True)
class Table:
    """The answer to a query. Values are None, booleans, numbers, strings, lists and dicts."""

    columns: list[str]
    rows: list[Row]


@dataclass(frozen=True)
class SavedQuery:
    """A query of the library. Every one also takes `graph`, the name of a stored graph."""

    name: str
    description: str
    required: Mapping[str, str]  # parameter -> what it means
    defaults: Mapping[str, Any]  # optional parameter -> its default
    text: str
