"""What recognition returns: for each class, whether it holds, and the certificate."""

from dataclasses import dataclass

from stripgraph_engine.graphs.family import Array

CLASSES = (
    "claw_free",
    "quasi_line",
    "line",
    "line_of_multigraph",
    "proper_interval",
    "proper_circular_arc",
    "long_proper_circular_arc",
    "fuzzy_circular_arc",
    "co_bipartite",
)

Claw = tuple[int, int, int, int]  # the centre first


@dataclass(frozen=True, eq=False)
class ArcModel:
    """Closed clockwise arcs with integer ends, on a circle of `length`."""

    length: int
    arcs: Array  # int32 (n, 2)


@dataclass(frozen=True, eq=False)
class Verdict:
    """Whether a graph is in one class. Fields that do not apply are None."""

    holds: bool
    claw: Claw | None = None  # no, for any class: none of them has a claw
    root: Array | None = None  # yes, int32 (n, 2): the ends of each vertex as an edge of the root
    order: Array | None = None  # yes, int32 (n,): the vertices in straight or round order
    model: ArcModel | None = None  # yes, for the circular-arc classes
    sides: Array | None = None  # yes for co_bipartite, int8 (n,): the clique of each vertex, 0 or 1
    # No, for co_bipartite: an odd cycle of the complement. No, for quasi_line: a vertex, then an
    # odd cycle in the complement of its neighbourhood.
    obstruction: Array | None = None
