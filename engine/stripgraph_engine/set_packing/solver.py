"""Maximum set packing, exactly, with a good packing and a valid bound at any deadline.

The cheap steps come first, and each later one sees only the components that are still open: the
basic rules of presolve, quick rounds, all the rules, more rounds, and then the long searches. A
large system gets all the rules at once, while a second thread works on a first answer.
"""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.deadline import Deadline, in_background
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.set_packing.incumbent import Incumbent
from stripgraph_engine.set_packing.portfolio.lanes import Search, run_searches
from stripgraph_engine.set_packing.portfolio.rounds import COOLING, Effort, Rounds
from stripgraph_engine.set_packing.portfolio.searches import SEARCHES
from stripgraph_engine.set_packing.presolve import RULES, Presolved, Rule, presolve
from stripgraph_engine.set_packing.search.crossover import crossover
from stripgraph_engine.set_packing.search.greedy import greedy_packing
from stripgraph_engine.set_packing.system import System

LARGE = 600_000  # entries
_SMALL = 100_000  # entries, on which quick rounds are quick
_FIRST = (Effort(60, COOLING, 32),)
_LATER = (*_FIRST, Effort(150, replace(COOLING, sweeps=100), 256))
_WORTHWHILE = 0.9  # of the sets; if presolve leaves more, its work is not worth a new start


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    executor: Executor | None = None
    enough: int | None = None  # a value; the long searches end once it is known if it can be had
    rules: Sequence[Rule] = RULES
    searches: Sequence[Search] = SEARCHES

    def given(self, value: int) -> "Settings":
        """The settings for the rest, when so much value is certain."""
        return replace(self, enough=None if self.enough is None else self.enough - value)


@dataclass(frozen=True, eq=False)
class Packing:
    chosen: Array  # the numbers of pairwise disjoint sets
    upper_bound: int
    sets_left: int  # by presolve


def pack_sets(
    system: System, deadline: Deadline, settings: Settings | None = None, start: Array | None = None
) -> Packing:
    """A packing of the greatest value, or the best at the deadline. `start` is a packing.

    >>> from stripgraph_engine.graphs.family import Family
    >>> path = Family.of([[0, 1], [1, 2], [2, 3]])
    >>> pack_sets(System.of(path, np.array([2, 5, 2])), Deadline()).chosen.tolist()
    [1]
    """
    report("presolving")
    system, settings = system.renamed(), settings or Settings()
    start = np.empty(0, np.int64) if start is None else start
    if system.entries > LARGE:
        found = _large(system, start, deadline, settings)
    else:
        found = _solve_rest(presolve(system, deadline, ()), start, deadline, settings, False)
    return _combined(system, found, start) if len(start) else found


def _large(system: System, start: Array, deadline: Deadline, settings: Settings) -> Packing:
    meanwhile = Deadline(within=deadline)
    answering = in_background(lambda: _first_answer(system, start, meanwhile, settings.seed))
    try:
        budget = deadline.share(0.5)
        presolved = budget.watch(lambda: presolve(system, budget, settings.rules))
    finally:
        meanwhile.stop()
    first = answering.result()
    if deadline.expired():
        return first
    found = _solve_rest(presolved, first.chosen, deadline, settings, True)
    if system.values[found.chosen].sum() == found.upper_bound:
        return found
    return _combined(system, found, first.chosen, first.upper_bound)


def _first_answer(system: System, start: Array, deadline: Deadline, seed: int) -> Packing:
    """A greedy packing at once, and then prices and annealing for as long as there is time."""
    chosen, bound = greedy_packing(system, start), system.simple_bound
    if not deadline.expired():
        rounds = Rounds.of(system, chosen, seed)
        while not rounds.incumbent.settled and not deadline.expired():
            rounds.run(Effort(20, replace(COOLING, sweeps=10), 0), deadline)
        chosen, bound = rounds.incumbent.packing(), min(bound, rounds.incumbent.bound)
    return Packing(chosen, bound, len(system))


def _solve_rest(
    presolved: Presolved, start: Array, deadline: Deadline, settings: Settings, is_final: bool
) -> Packing:
    """Solve what presolve has left, and lift it. Unless `is_final`, more rules are to be tried."""
    rest, settings = presolved.rest, settings.given(presolved.offset)
    if not len(rest):
        return Packing(presolved.lift(start[:0]), presolved.offset, 0)
    rounds = Rounds.of(rest, presolved.project(start), settings.seed)
    incumbent, sets_left = rounds.incumbent, len(rest)
    if rest.entries <= _SMALL:
        for effort in _LATER if is_final else _FIRST:
            rounds.run(effort, deadline)
    else:
        rounds.run(Effort(20, None, 0), deadline)
    if not incumbent.settled:
        incumbent.merge(greedy_packing(incumbent.system, incumbent.best()))
    bound = None if is_final else _presolve_again(incumbent, deadline, settings)
    if bound is None:
        incumbent.enough = settings.enough
        if not incumbent.settled and not deadline.expired():
            run_searches(rounds, settings.searches, deadline, settings.executor)
        bound = incumbent.bound
    return Packing(presolved.lift(incumbent.packing()), presolved.offset + bound, sets_left)


def _presolve_again(incumbent: Incumbent, deadline: Deadline, settings: Settings) -> int | None:
    """Solve the open components after all the rules, if those gain enough. Returns the bound."""
    if incumbent.settled or deadline.expired():
        return None
    core = incumbent.system.restricted(incumbent.promising(with_best=True))
    closed, budget = int(incumbent.values[~incumbent.open].sum()), deadline.share(0.5)
    presolved = budget.watch(lambda: presolve(core.renamed(), budget, settings.rules))
    if len(presolved.rest) > _WORTHWHILE * len(core):
        return None
    start = incumbent.best_within(core)
    found = _solve_rest(presolved, start, deadline, settings.given(closed), True)
    incumbent.merge(core.names[found.chosen])
    return min(incumbent.bound, closed + found.upper_bound)


def _combined(system: System, found: Packing, other: Array, bound: int | None = None) -> Packing:
    """The best of two packings in each place, with the lower of two bounds."""
    bound = found.upper_bound if bound is None else min(bound, found.upper_bound)
    return Packing(crossover(system, found.chosen, other), bound, found.sets_left)
