"""Bounds from a SAT solver, for a sparse component with many long cycles.

Split the sets into groups that each share an element. A packing has at most one set of a group, so
the number of groups bounds it, and we *wish* for a set from each. Whenever some wishes *clash*, the
bound drops by one and a weaker wish replaces them: that at most one of them fails. A packing that
grants every wish reaches the bound. This is the core-guided algorithm OLL of Morgado, Dodaro and
Marques-Silva (2014), whose cores are the clashes.
"""

import heapq
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.prices import UNIT, improve_prices
from stripgraph_engine.set_packing.system import System

MAX_PAIRS = 500_000  # of sets that share an element; each becomes a clause
_PRICE_STEPS = 500
_CONFLICTS = 2_000  # that the SAT solver may meet in one step
_SHRINKING = 100  # conflicts, to show that a clash stands without one of its wishes


@dataclass(frozen=True)
class _Wish:
    groups: int  # how many it speaks of
    counter: Any = None  # of the failures in the clash that it replaces
    failures: int = 0  # that it allows there


class MaxSat:
    """No packing has more than `bound` sets. Each `step` finds a packing, lowers it or stalls.

    The set s is the variable s + 1. Raises `Expired` if time runs out during the set-up.
    """

    def __init__(self, system: System, rng: np.random.Generator, deadline: Deadline) -> None:
        from pysat.solvers import Minisat22

        self._solver, self._names, self._deadline = Minisat22(), system.names, deadline
        self._variables = len(system)
        holders = [[s + 1 for s in row] for row in system.holders.tolist()]
        for s, elements in enumerate(system.sets.tolist(), 1):
            deadline.check()
            for t in {t for e in elements for t in holders[e] if t > s}:
                self._solver.add_clause((-s, -t))
        shares, duals = np.zeros(len(system)), np.zeros(system.universe)
        prices = improve_prices(system, shares, duals, _PRICE_STEPS, deadline)
        weights = prices / UNIT + rng.uniform(0.25, 0.35, len(prices))
        self._wishes = {self._any_of(group): _Wish(1) for group in _groups(holders, weights)}
        self._postponed: dict[int, _Wish] = {}  # clashes stay small while they are disjoint
        self.bound, self.stalls = len(self._wishes), 0

    def step(self) -> Array:
        """The names in the packing that this step finds, if any."""
        granted = self._grants(list(self._wishes), _CONFLICTS)
        if granted:
            self._wishes, self._postponed = self._wishes | self._postponed, {}
            values = np.array(self._solver.get_model()[: len(self._names)], np.int64)
            return self._names[values[values > 0] - 1]
        if granted is None:
            self.stalls += 1
        else:
            self._weaken(self._shrunk(self._solver.get_core()))
            self.bound -= 1
        return self._names[:0]

    def _any_of(self, group: list[int]) -> int:
        self._variables += 1
        self._solver.add_clause([-self._variables, *group])
        self._solver.append_formula([(-s, self._variables) for s in group])
        return self._variables

    def _grants(self, wishes: list[int], conflicts: int) -> bool | None:
        """Whether a packing grants these wishes; None if so many conflicts do not tell."""
        self._solver.conf_budget(conflicts)
        return self._solver.solve_limited(wishes, expect_interrupt=True)  # which frees the GIL

    def _shrunk(self, clash: list[int]) -> list[int]:
        """Part of a clash that is one too. The widest wishes are the first to be left out."""
        for wish in sorted(clash, key=lambda wish: -self._wishes[wish].groups):
            if self._deadline.expired():
                break
            rest = [other for other in clash if other != wish]
            if 0 < len(rest) < len(clash) and self._grants(rest, _SHRINKING) is False:
                clash = self._solver.get_core()
        return clash

    def _weaken(self, clash: list[int]) -> None:
        from pysat.card import ITotalizer

        wishes = [self._wishes.pop(wish) for wish in clash]
        counter = ITotalizer([-wish for wish in clash], 1, self._variables)
        self._variables = counter.top_id
        self._solver.append_formula(counter.cnf.clauses)
        for wish in [*wishes, _Wish(sum(wish.groups for wish in wishes), counter)]:
            if wish.counter is not None and wish.failures + 1 < len(wish.counter.lits):
                self._postpone(replace(wish, failures=wish.failures + 1))

    def _postpone(self, wish: _Wish) -> None:
        counter, written = wish.counter, len(wish.counter.cnf.clauses)
        counter.increase(wish.failures, self._variables)
        self._variables = max(self._variables, counter.top_id)
        self._solver.append_formula(counter.cnf.clauses[written:])
        self._postponed[-counter.rhs[wish.failures]] = wish


def fits(system: System) -> bool:
    counts = np.diff(system.holders.starts)
    return bool(counts @ (counts - 1) // 2 <= MAX_PAIRS)


def _groups(holders: list[list[int]], weights: Array) -> list[list[int]]:
    """A greedy partition of the sets. Heavy elements with many sets left take theirs first."""
    groups: list[list[int]] = []
    taken: set[int] = set()
    queue = sorted((-weights[e] * len(row), e, row) for e, row in enumerate(holders))
    while queue:
        _, e, row = heapq.heappop(queue)
        left = [s for s in row if s not in taken]
        if left and len(left) < len(row):
            heapq.heappush(queue, (-weights[e] * len(left), e, left))
        elif left:
            groups.append(left)
            taken.update(left)
    return groups
