"""Too many occurrences to list, as at a hub: generate the useful ones by their prices.

A pool of occurrences gives prices, and the prices lead to the occurrences that the pool lacks, and
to a bound on the whole. Local search packs the pool. If a gap remains, the graph is solved
without its hubs, as far as that can be listed.
"""

import contextlib
import itertools
import math

import numpy as np

from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.errors import TooLarge
from stripgraph_engine.footprints.hubs import Split
from stripgraph_engine.footprints.task import Task
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.occurrences.footprints import footprints
from stripgraph_engine.occurrences.pricing import cheap_occurrences
from stripgraph_engine.runtime.deadline import Expired
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.set_packing.prices import UNIT, improve_prices
from stripgraph_engine.set_packing.system import System
from stripgraph_engine.set_packing.walk import walk

_EFFORT = 200_000_000  # candidates in one search for cheap occurrences
_STEPS = 100  # towards the pool's optimal prices, in one round
_MOVES = 20  # of local search in one round, for each occurrence in the pool
_POOL = 12  # occurrences kept for each vertex or clique, whichever are fewer
_HUB_ROUNDS = (12, 48)
_PATIENCE = 100  # rounds without progress that end a search with no time limit


def solve_implicitly(task: Task) -> Matching:
    search = _Search(task)
    with contextlib.suppress(Expired, TooLarge):
        idle = 0
        for count in itertools.count(1):
            gap = search.bound - len(search.best)
            report("closing the gap", len(search.best), search.bound)
            if not gap or search.matching().answer(task.enough) is not None:
                break
            if idle > _PATIENCE and math.isinf(task.deadline.remaining()):
                break
            search.play()
            if count in _HUB_ROUNDS and len(search.best) < search.bound:
                search.solve_without_hubs()
            idle = idle + 1 if gap == search.bound - len(search.best) else 0
    return search.matching()


class _Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        self._pool = np.empty((0, task.pattern.size), np.int32)
        self._chosen: Array = np.empty(0, np.int64)  # the rows of the best solution
        self._shares: Array = np.empty(0)
        self._restart(task.completed(self._pool))
        self.bound = task.graph.n // task.pattern.size
        self._rng = np.random.default_rng(task.seed)
        self._duals = np.zeros(task.cliques)
        self._prices = np.zeros(task.cliques, np.int64)
        self._split: Split | None = None

    @property
    def best(self) -> Array:
        return self._pool[self._chosen]

    def matching(self) -> Matching:
        return Matching(self.best, self.bound, "packing", {"footprints": None})

    def play(self) -> None:
        task = self.task
        valid = self._prices.copy()
        fresh = self._cheap(valid, _EFFORT)
        split = Split(task, valid)
        if self._split is None or split.bound <= self._split.bound:
            self._split, self.bound = split, min(self.bound, split.bound)
        # With the unused cliques free of charge, the cheap occurrences are those through them.
        unused = np.ones(task.cliques, bool)
        unused[task.cover.take(self.best.ravel()).items] = False
        noise = self._rng.integers(UNIT // 100, size=task.cliques)
        fillers = self._cheap(np.where(unused, 0, valid + noise), _EFFORT // 20)
        system = self._extend(np.concatenate([fresh, fillers]))
        self._prices = improve_prices(system, self._shares, self._duals, _STEPS, task.deadline)
        start, moves = self._chosen, _MOVES * len(system)
        self._chosen = walk(
            system, self._prices, start, moves, self.bound, self._rng, task.deadline
        )
        self._trim(system)

    def solve_without_hubs(self) -> None:
        if self._split is not None:
            found, bound = self._split.solve()
            self.bound = min(self.bound, bound)
            if len(found) > len(self._chosen):
                self._restart(found)

    def _cheap(self, prices: Array, effort: int) -> Array:
        task = self.task
        cover = task.cover if task.induced else None
        found = cheap_occurrences(
            task.graph, task.pattern, cover, prices, UNIT, effort, task.deadline
        )
        task.deadline.check()
        return found

    def _restart(self, solution: Array) -> None:
        """Make `solution` the best one, and the head of the pool."""
        self._pool, self._chosen = np.concatenate([solution, self._pool]), np.arange(len(solution))
        self._shares = np.zeros(len(self._pool))

    def _extend(self, fresh: Array) -> System:
        """Add to the pool and drop its repeats."""
        rows = np.concatenate([self._pool, fresh])
        sets, kept = footprints(rows, self.task.cover, self.task.deadline)
        self._pool, self._shares = rows[kept], np.append(self._shares, np.zeros(len(fresh)))[kept]
        self._chosen = np.searchsorted(kept, self._chosen)
        return System(sets, self.task.cliques, np.arange(len(sets)))

    def _trim(self, system: System) -> None:
        """Keep the occurrences that are in use, have a share, or are cheap."""
        merit = self._shares - system.totals(self._prices) / UNIT
        merit[self._chosen] = np.inf
        kept = np.sort(np.argsort(-merit)[: _POOL * min(self.task.graph.n, self.task.cliques)])
        self._pool, self._shares = self._pool[kept], self._shares[kept]
        self._chosen = np.searchsorted(kept, self._chosen)
