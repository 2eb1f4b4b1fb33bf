"""A bound from the hubs: the cliques whose price is about a whole unit.

Each hub serves at most one occurrence. Every other occurrence lies in one component of the graph
without the hubs, and these are often small enough to solve exactly.
"""

import contextlib
from dataclasses import replace

import numpy as np

from stripgraph_engine.errors import TooLarge
from stripgraph_engine.footprints.explicit import solve_explicitly
from stripgraph_engine.footprints.task import Task
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import component_labels
from stripgraph_engine.occurrences.listing import estimated_occurrences
from stripgraph_engine.runtime.deadline import Deadline, Expired
from stripgraph_engine.set_packing.prices import UNIT

_LISTABLE = 2_000_000  # estimated occurrences


class Split:
    """The graph without the hubs of some valid prices."""

    def __init__(self, task: Task, prices: Array) -> None:
        hubs = prices > 0.9 * UNIT
        outside = np.bincount(task.cover.owners, hubs[task.cover.items], task.graph.n) == 0
        self._task, self._hubs = task, int(hubs.sum())
        self._vertices = np.flatnonzero(outside).astype(np.int32)
        self._rest = rest = task.on(self._vertices)
        count, self._labels = component_labels(rest.graph.indptr, rest.graph.indices)
        homes = np.full(task.cliques, count)
        homes[rest.cover.items] = self._labels[rest.cover.owners]
        paid = np.bincount(homes, prices, count + 1)[:count].astype(np.int64) // UNIT
        self._bounds = np.minimum(paid, np.bincount(self._labels) // task.pattern.size)
        self.bound = self._hubs + int(self._bounds.sum())

    def solve(self) -> tuple[Array, int]:
        """A solution and a bound, from solving all the components, or else the small ones."""
        around = estimated_occurrences(self._rest.graph, self._task.pattern)
        estimates = np.bincount(self._labels, around)
        order = np.argsort(estimates)
        small = np.zeros(len(order), bool)
        small[order] = np.cumsum(estimates[order]) <= _LISTABLE
        for parts in (self._bounds > 0, (self._bounds > 0) & small):
            with contextlib.suppress(Expired, TooLarge):
                return self._solve(parts)
        return np.empty((0, self._task.pattern.size), np.int32), self.bound

    def _solve(self, parts: Array) -> tuple[Array, int]:
        deadline = self._task.deadline
        share = Deadline(min(deadline.remaining() / 4, 60) + 0.01, within=deadline)
        inside = np.flatnonzero(parts[self._labels])
        task = replace(self._rest.on(inside), deadline=share, enough=None)
        matching = share.watch(lambda: solve_explicitly(task))
        bound = self._hubs + matching.upper_bound + int(self._bounds[~parts].sum())
        return self._task.completed(self._vertices[inside[matching.occurrences]]), bound
