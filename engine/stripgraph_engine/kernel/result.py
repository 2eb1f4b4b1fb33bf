"""A kernel, the trace of how it was reached, and the way back to G."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.kernel.restriction import Restriction


@dataclass(frozen=True, eq=False)
class Step:
    """One application of a rule. A rule that decides the instance removes nothing."""

    rule: str
    removed: Array  # the sorted vertices of G that it deleted
    k: int  # the parameter afterwards
    note: str  # why it applied, in words; names no vertex


@dataclass(frozen=True, eq=False)
class Kernel:
    """G has the k occurrences asked for exactly when `graph` has `k` of them.

    That holds for a decided instance too: it has no vertices, and its `k` is 0 just for yes.
    """

    answer: bool | None  # None when the rules leave an instance to solve
    k: int
    pattern: Pattern
    remainder: Restriction  # what is left of G and of its strip-structure
    trace: tuple[Step, ...]
    solution: Array  # the largest induced matching of G met on the way; for yes, the witness
    upper_bound: int  # on the optimum of G; below the k asked for when the answer is no
    complete: bool  # False if the deadline came first: still equivalent, but maybe not small

    @cached_property
    def vertices(self) -> Array:
        """The sorted vertices of G that induce the kernel."""
        return self.remainder.vertices

    @property
    def graph(self) -> Graph:
        """The kernel; its vertex i is `vertices[i]`."""
        return self.remainder.subgraph

    @property
    def strip_edges(self) -> int:
        return int(np.count_nonzero(self.remainder.sizes))

    def lift(self, occurrences: Array) -> Array:
        """Turn an induced matching of `graph`, in its numbering, into one of G.

        At most `k` occurrences are used, and one is added for each time that k was lowered.
        """
        if self.answer is not None:
            return self.solution
        rows = np.asarray(occurrences, np.int32).reshape(-1, self.pattern.size)
        return lift(self.remainder.graph, self.trace, self.vertices[rows[: self.k]])


def lift(graph: Graph, trace: tuple[Step, ...], occurrences: Array) -> Array:
    """Add an occurrence from each clique that lem:kernel:dis-degree deleted, the last one first.

    There is room only if `occurrences` has no more rows than the k at the end of the trace.
    """
    blocked = np.zeros(graph.n, bool)
    parts = [occurrences]
    for step in reversed(trace):
        if step.rule == "dis-degree":
            blocked[graph.rows.take(parts[-1].ravel()).items] = True
            free = step.removed[~blocked[step.removed]]
            parts.append(free[None, : occurrences.shape[1]])
    return np.concatenate(parts).astype(np.int32)
