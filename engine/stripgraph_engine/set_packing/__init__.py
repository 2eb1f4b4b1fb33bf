"""Maximum set packing, exactly: reductions, quick rounds of search, then a race with HiGHS."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.set_packing.presolve import reduce
from stripgraph_engine.set_packing.race import race
from stripgraph_engine.set_packing.rounds import QUICK, Rounds
from stripgraph_engine.set_packing.standing import Standing
from stripgraph_engine.set_packing.system import System


@dataclass(frozen=True, eq=False)
class Packing:
    chosen: Array  # the numbers of pairwise disjoint sets
    upper_bound: int
    sets_left: int  # by the reductions


def pack_sets(
    sets: Family,
    deadline: Deadline,
    seed: int = 0,
    executor: Executor | None = None,
    enough: int | None = None,
) -> Packing:
    """A maximum packing, or the best at the deadline.

    The long search is skipped or ended once it is known whether `enough` sets fit.

    >>> pack_sets(Family.of([[0, 1], [1, 2], [2, 3]]), Deadline()).chosen.tolist()
    [0, 2]
    """
    report("reducing")
    taken, rest = reduce(System.of(sets), deadline)
    if not len(rest):
        return Packing(np.sort(taken), len(taken), 0)
    if deadline.expired():
        return Packing(np.sort(taken), len(taken) + min(len(rest), rest.universe), len(rest))
    standing = Standing(rest)
    rounds = Rounds(standing, seed)
    for effort in QUICK:
        if not standing.settled and not deadline.expired():
            rounds.play(effort, deadline)
    standing.enough = None if enough is None else enough - len(taken)
    if not standing.settled and not deadline.expired():
        race(rounds, deadline, executor)
    bound = len(taken) + int(standing.bounds.sum())
    chosen = np.concatenate([taken, rest.names[standing.best()]])
    return Packing(np.sort(chosen), bound, len(rest))
