"""Maximum set packing, exactly, with a good packing and a valid bound at any deadline.

The cheap steps come first. After the basic rules of presolve and a quick round, each *refinement*
turns the components that are still open into a better system: a smaller one by all the rules, then
a tighter one by cuts. The long searches get what is left. A large system has all the rules at once,
and a second thread anneals whenever the first is busy with presolve or cuts.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.deadline import Deadline, in_background
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.set_packing.bounds.cuts import tightened
from stripgraph_engine.set_packing.bounds.prices import Relaxation
from stripgraph_engine.set_packing.portfolio.lanes import Search, run_searches
from stripgraph_engine.set_packing.portfolio.rounds import COOLING, Effort, Rounds
from stripgraph_engine.set_packing.portfolio.searches import SEARCHES
from stripgraph_engine.set_packing.presolve import RULES, Presolved, Rule, presolve
from stripgraph_engine.set_packing.search.annealing import Cooling
from stripgraph_engine.set_packing.search.crossover import crossover
from stripgraph_engine.set_packing.search.greedy import greedy_packing
from stripgraph_engine.set_packing.system import System

A = TypeVar("A")
B = TypeVar("B")

LARGE = 600_000  # entries
HUGE = 10_000_000  # entries, of which a second thread's copy would take too much memory
SET_UP_RATE = 4_000_000  # entries a second, cautiously; setting up rounds cannot be stopped
_SMALL = 100_000  # entries, on which quick rounds are quick
_POLISH = Cooling(sweeps=25, hot=0.12, cold=0.05, guidance=1.0, focus=1.0)
_QUICK = (Effort(80, _POLISH, 64), Effort(60, _POLISH, 256), Effort(60, _POLISH, 1024))
_NARROW = 4  # a gap that one more quick round is likely to close
_BRIEF = Effort(20, replace(COOLING, sweeps=10, focus=1.0), 0)
_WORTHWHILE = 0.9  # of the sets; if presolve leaves more, its work is not worth a new start


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    executor: Executor | None = None
    enough: int | None = None  # a value; the long searches end once it is known if it can be had
    rules: Sequence[Rule] = RULES
    cuts: bool = True
    searches: Sequence[Search] = SEARCHES

    def given(self, value: int) -> "Settings":
        """The settings for the rest, when so much value is certain."""
        return replace(self, enough=None if self.enough is None else self.enough - value)


@dataclass(frozen=True, eq=False)
class Packing:
    chosen: Array  # the numbers of pairwise disjoint sets
    upper_bound: int
    sets_left: int  # by the first presolve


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
    start = np.arange(0) if start is None else start
    if system.entries <= LARGE:
        found = _solve_rest(presolve(system, deadline, ()), start, deadline, settings)
        return _combined(system, found, start) if len(start) else found
    presolved, answer = _side_by_side(
        lambda budget: presolve(system, budget, settings.rules),
        lambda meanwhile: _first_answer(system, start, meanwhile, settings.seed),
        deadline.share(1 / 2),
    )
    first, rounds = answer
    is_alike = len(presolved.rest) > _WORTHWHILE * len(system)
    if deadline.expired() or (is_alike and not _can_set_up(system, deadline)):
        return first
    if rounds is not None and is_alike:
        bound = _close(rounds, deadline, replace(settings, rules=()))
        return Packing(rounds.incumbent.packing(), min(bound, first.upper_bound), len(system))
    found = _solve_rest(presolved, first.chosen, deadline, replace(settings, rules=()))
    return _combined(system, found, first.chosen, first.upper_bound)


def _side_by_side(
    main: Callable[[Deadline], A], other: Callable[[Deadline], B], budget: Deadline
) -> tuple[A, B]:
    """The other work ends when the main work does."""
    meanwhile = Deadline(within=budget)
    running = in_background(lambda: other(meanwhile))
    try:
        result = budget.watch(lambda: main(budget))
    finally:
        meanwhile.stop()
    return result, running.result()


def _first_answer(
    system: System, start: Array, deadline: Deadline, seed: int
) -> tuple[Packing, Rounds | None]:
    """A greedy packing at once, and a better one if there is time."""
    chosen, bound, rounds = greedy_packing(system, start), system.simple_bound, None
    if not deadline.expired() and system.entries < HUGE and _can_set_up(system, deadline):
        rounds = Rounds.of(system, chosen, seed)
        _keep_annealing(rounds, deadline)
        chosen, bound = rounds.incumbent.packing(), min(bound, rounds.incumbent.bound)
    return Packing(chosen, bound, len(system)), rounds


def _can_set_up(system: System, deadline: Deadline) -> bool:
    """Whether rounds would be under way by a second after the deadline."""
    return system.entries < SET_UP_RATE * (deadline.remaining() + 1)


def _keep_annealing(rounds: Rounds, deadline: Deadline) -> None:
    while not rounds.incumbent.settled and not deadline.expired():
        rounds.run(_BRIEF, deadline)


def _solve_rest(
    presolved: Presolved, start: Array, deadline: Deadline, settings: Settings
) -> Packing:
    """Solve what presolve has left, and lift the result. `start` is a packing of the original."""
    rest, settings = presolved.rest, settings.given(presolved.offset)
    if not len(rest):
        return Packing(presolved.lift(np.arange(0)), presolved.offset, 0)
    if not _can_set_up(rest, deadline):
        chosen = presolved.lift(greedy_packing(rest))
        return Packing(chosen, presolved.offset + rest.simple_bound, len(rest))
    rounds = Rounds.of(rest, presolved.project(start), settings.seed)
    incumbent = rounds.incumbent
    _run_quick_rounds(rounds, deadline)
    if not incumbent.settled:
        incumbent.merge(greedy_packing(incumbent.system, incumbent.best()))
    bound = _close(rounds, deadline, settings)
    return Packing(presolved.lift(incumbent.packing()), presolved.offset + bound, len(rest))


def _run_quick_rounds(rounds: Rounds, deadline: Deadline) -> None:
    """Another round follows while the gap is narrow, and has just narrowed."""
    incumbent = rounds.incumbent
    for effort in _QUICK if incumbent.system.entries <= _SMALL else [_BRIEF]:
        before = incumbent.gap
        rounds.run(effort, deadline)
        if incumbent.gap > _NARROW or incumbent.gap == before:
            break


def _close(rounds: Rounds, deadline: Deadline, settings: Settings) -> int:
    """Improve the incumbent by the next refinement or by the long searches, and return a bound."""
    incumbent = rounds.incumbent
    if incumbent.settled or deadline.expired():
        return incumbent.bound
    if not settings.rules and not settings.cuts:
        incumbent.enough = settings.enough
        run_searches(rounds, settings.searches, deadline, settings.executor)
        return incumbent.bound
    core, _ = rounds.relaxation.restricted(incumbent.promising(with_best=True))
    closed = int(incumbent.values[~incumbent.open].sum())
    if settings.rules:
        refined, settings = _reduced(core, deadline, settings), replace(settings, rules=())
    else:
        refined, settings = _tightened(core, rounds, deadline), replace(settings, cuts=False)
    if refined is None:
        return _close(rounds, deadline, settings)
    found = _solve_rest(
        refined, incumbent.best_within(core.system), deadline, settings.given(closed)
    )
    incumbent.merge(core.system.names[found.chosen])
    return min(incumbent.bound, closed + found.upper_bound)


def _reduced(core: Relaxation, deadline: Deadline, settings: Settings) -> Presolved | None:
    budget = deadline.share(1 / 2)
    presolved = budget.watch(lambda: presolve(core.system.renamed(), budget, settings.rules))
    return presolved if len(presolved.rest) <= _WORTHWHILE * len(core.system) else None


def _tightened(core: Relaxation, rounds: Rounds, deadline: Deadline) -> Presolved | None:
    gap, seed, is_small = rounds.incumbent.gap, rounds.seed(), core.system.entries <= _SMALL
    system, _ = _side_by_side(
        lambda budget: tightened(core, gap, seed, budget),
        lambda meanwhile: None if is_small else _keep_annealing(rounds, meanwhile),
        deadline.share(1 / 6),
    )
    return None if system is None else presolve(system.renamed(), deadline, ())


def _combined(system: System, found: Packing, other: Array, bound: int | None = None) -> Packing:
    """The best of two packings in each place, with the lower of two bounds."""
    if system.values[found.chosen].sum() == found.upper_bound:
        return found
    bound = found.upper_bound if bound is None else min(bound, found.upper_bound)
    return Packing(crossover(system, found.chosen, other), bound, found.sets_left)
