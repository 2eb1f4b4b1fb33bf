"""Rounds of growing effort on the open components: prices, local search and exact searches."""

import contextlib
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import clock
from stripgraph_engine.runtime.deadline import Deadline, Expired
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.set_packing.branch import MAX_DEPTH, MAX_SETS, branch
from stripgraph_engine.set_packing.cuts import STEPS, Cuts
from stripgraph_engine.set_packing.dynamic import best_packing
from stripgraph_engine.set_packing.elimination import Elimination, eliminate
from stripgraph_engine.set_packing.maxsat import MaxSat, fits
from stripgraph_engine.set_packing.prices import UNIT, improve_prices
from stripgraph_engine.set_packing.standing import Standing
from stripgraph_engine.set_packing.sweep import MAX_ENTRIES, sweep
from stripgraph_engine.set_packing.system import System
from stripgraph_engine.set_packing.walk import walk

Turns = Iterator[float]  # each turn says how much a second of it counts against the search
Ordering = Callable[[System, Deadline, int], Elimination]


@dataclass(frozen=True)
class Effort:
    steps: int  # towards the optimal prices
    moves: int  # of local search, for each set
    beam: int  # 0 for no dynamic programming
    ordering: Ordering = eliminate


QUICK = (Effort(60, 0, 16), Effort(150, 40, 128), Effort(400, 200, 1024))

# One round on a very large system must leave time for the next.
_MAX_VISITS = 500_000_000
_MAX_MOVES = 100_000_000
_MAX_BEAM = 65_536
_FIRST_BRANCHING = 10_000
_FIRST_PATIENCE = 8
_RARELY = 100
_CLOSABLE = 4  # a gap; with a wider one a proof is unlikely, and learning gets less time
_HEAD_START = 0.1  # seconds, of the exact searches over local search
_PROGRESS = 0.02  # of the tighter bound in one turn; with less, its turns grow rare
_WIDENING = 10  # how much longer a beam takes when it is four times as wide


class Rounds:
    """The linear relaxation and the random numbers that pass from round to round."""

    def __init__(self, standing: Standing, seed: int) -> None:
        self.standing = standing
        self._rng = np.random.default_rng(seed)
        self._shares = np.zeros(len(standing.system))
        self._duals = np.zeros(standing.system.universe)

    def play(self, effort: Effort, deadline: Deadline) -> None:
        standing = self.standing
        report("closing the gap", standing.sizes.sum(), standing.bounds.sum())
        system, elements = self._open_part()
        if len(system):
            self._price(system, elements, effort.steps, deadline)
        if effort.moves and not standing.settled:
            self._walk(system, elements, effort.moves, deadline)
        if effort.beam and not standing.settled and not deadline.expired():
            self._program(*self._open_part(), effort, deadline)

    def play_on(self, deadline: Deadline, until: Deadline) -> None:
        """Share the time among the searches, each of which works until its next `yield`."""
        spent = {
            self._branching(deadline): 0.0,
            self._tightening(deadline): 0.0,
            self._learning(deadline): 0.0,
            self._widening(Effort(300, 0, 4 * QUICK[-1].beam), deadline, until): 0.0,
            self._sweeping(deadline, until): 0.0,
            self._walking(deadline): _HEAD_START,
        }
        while not self.standing.settled and not deadline.expired():
            search, start = min(spent, key=spent.__getitem__), clock()
            cost = next(search, math.inf)
            spent[search] += cost * (clock() - start + 1e-6)

    def _branching(self, deadline: Deadline) -> Turns:
        standing, steps = self.standing, _FIRST_BRANCHING
        few = np.bincount(standing.set_parts) <= MAX_SETS
        while (small := few & standing.open & (standing.bounds <= MAX_DEPTH)).any():
            for part in np.flatnonzero(small).tolist():
                core, size = standing.core(part)
                found, refuted = branch(core, size, steps, deadline)
                standing.offer(found)
                standing.refute(refuted)
                if len(refuted) == len(core):
                    standing.limit(part, size)
                yield 0.5
            steps *= 2

    def _tightening(self, deadline: Deadline) -> Turns:
        if len(self.standing.system.sets.items) * STEPS > _MAX_VISITS:
            return
        cuts, least, cost = Cuts(self.standing, self._shares, self._duals), math.inf, 1.0
        while True:
            total = cuts.tighten(self._rng, deadline)
            cost = 0.5 if total < least - _PROGRESS else 2 * cost
            least = min(least, total)
            yield cost

    def _learning(self, deadline: Deadline) -> Turns:
        """A search that stalls too often starts afresh: its groups decide much of its time."""
        standing, patience = self.standing, _FIRST_PATIENCE
        with contextlib.suppress(Expired):
            while True:
                for part in standing.hard_parts():
                    core, _ = standing.core(part)
                    if not fits(core):
                        yield _RARELY  # a smaller gap may shrink it
                        continue
                    search = MaxSat(core, self._rng, deadline)
                    standing.limit(part, search.bound)
                    while standing.open[part] and search.stalls < patience:
                        standing.offer(search.step())
                        standing.limit(part, search.bound)
                        gap = standing.bounds[part] - standing.sizes[part]
                        far = search.bound - standing.sizes[part] if search.stalls else 1
                        yield max(far, gap / _CLOSABLE) / 4
                patience *= 2
                yield 1

    def _sweeping(self, deadline: Deadline, until: Deadline) -> Turns:
        if len(self.standing.system.sets.items) <= MAX_ENTRIES:
            yield from self._widening(Effort(0, 0, QUICK[-1].beam, sweep), deadline, until)

    def _widening(self, effort: Effort, deadline: Deadline, until: Deadline) -> Turns:
        last = 0.0
        while effort.beam <= _MAX_BEAM and _WIDENING * last < until.remaining() / 3:
            start = clock()
            self.play(effort, deadline)
            last, effort = clock() - start, replace(effort, beam=4 * effort.beam)
            yield 1

    def _walking(self, deadline: Deadline) -> Turns:
        while True:
            self.play(Effort(100, 500, 0), deadline)
            yield 1

    def _open_part(self) -> tuple[System, Array]:
        """The open components as a system, and the numbers that its elements have in the whole."""
        standing, is_open = self.standing, self.standing.open
        elements = np.flatnonzero(is_open[standing.element_parts])
        if is_open.all():
            return standing.system, elements
        return standing.system.restricted(np.flatnonzero(is_open[standing.set_parts])), elements

    def _price(self, system: System, elements: Array, steps: int, deadline: Deadline) -> None:
        standing = self.standing
        shares, duals = self._shares[system.names], self._duals[elements]
        steps = min(steps, _MAX_VISITS // len(system.sets.items))
        prices = standing.prices.copy()
        prices[elements] = improve_prices(system, shares, duals, steps, deadline)
        self._shares[system.names], self._duals[elements] = shares, duals
        standing.prices = prices
        standing.limit(np.arange(len(standing.bounds)), standing.totals(prices) // UNIT)

    def _walk(self, system: System, elements: Array, moves: int, deadline: Deadline) -> None:
        standing = self.standing
        start = np.flatnonzero(standing.best()[system.names])
        goal = int(standing.bounds[np.unique(standing.element_parts[elements])].sum())
        moves = min(moves * len(system), _MAX_MOVES)
        found = walk(system, standing.prices[elements], start, moves, goal, self._rng, deadline)
        standing.offer(system.names[found])

    def _program(self, system: System, elements: Array, effort: Effort, deadline: Deadline) -> None:
        standing = self.standing
        prices, labels = standing.prices[elements], standing.element_parts[elements]
        totals = standing.totals(standing.prices)
        slack = standing.slack(totals)
        useful = standing.hopeful()[system.names]
        core = System(system.sets.take(np.flatnonzero(useful)), len(prices), system.names[useful])
        elimination = effort.ordering(core, deadline, int(self._rng.integers(1 << 30)))
        outcome = best_packing(core, elimination, labels, prices, slack, effort.beam, deadline)
        if outcome is not None:
            found, lost = core.names[outcome[0]], outcome[1]
            relaxed = np.bincount(labels[elimination.bits == 0], minlength=len(slack)) > 0
            standing.offer(found[~relaxed[standing.set_parts[found]]])
            parts = np.unique(labels)
            standing.limit(parts, (totals - lost)[parts] // UNIT)
