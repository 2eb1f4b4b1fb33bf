"""Induced matchings on a circle that the fuzzy arcs cover (thm:algo:circ).

Cutting the circle loses at most the one occurrence over the cut. A few other cuts show whether it
can be won back: take the span of any occurrence. If no occurrence of a solution starts within it,
then at most one meets it, and can be traded. So some optimum can be cut inside that span.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array, distinct
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.listing import first_occurrence
from stripgraph_engine.polynomial.arcs.sweep import Chain, Sweep
from stripgraph_engine.runtime.deadline import Deadline, Expired

SAMPLE = 2_000  # points in which a span with few cuts is sought


def lone_occurrence(graph: Graph, pattern: Pattern, deadline: Deadline) -> tuple[Array, int]:
    """A solution and a bound, where there is known to be room for at most one occurrence."""
    nothing = np.empty((0, pattern.size), np.int32)
    try:
        only = first_occurrence(graph, pattern, deadline)
    except Expired:
        return nothing, 1
    return (nothing, 0) if only is None else (only[None], 1)


class Ring:
    """The arcs `[starts[v], ends[v]]`, which start below `length`, unrolled over two laps."""

    def __init__(
        self,
        graph: Graph,
        pattern: Pattern,
        length: int,
        starts: Array,
        ends: Array,
        deadline: Deadline,
    ) -> None:
        self._length, self._starts, self._deadline = length, starts, deadline
        twice = np.append(starts, starts + length), np.append(ends, ends + length)
        self._sweep = Sweep(graph, pattern, np.tile(np.arange(graph.n), 2), *twice)
        self._known: list[Chain] = []
        self._goals = np.zeros(
            self._sweep.line.ends[-1] + 1, np.int32
        )  # a known chain, counted from 1

    def matching(self) -> tuple[Array, int]:
        """An optimum and its size; at the deadline, the best so far and a true bound."""
        sweep, length, deadline = self._sweep, self._length, self._deadline
        sample = sweep.run(0, min(SAMPLE, length - 1), deadline)
        if not len(sample) and length > SAMPLE:
            sample = sweep.run(0, length - 1, deadline)
        best, bound = sample.occurrences, sweep.rough_bound()
        try:
            deadline.check()
            if not len(sample):  # every occurrence covers the cut
                return lone_occurrence(sweep.graph, sweep.pattern, deadline)
            cuts = self._cuts(sample)
            reference = sweep.run(cuts[0], cuts[0] + length - 1, deadline)
            best = max(best, reference.occurrences, key=len)
            deadline.check()
            self._remember(reference)
            bound = len(reference) + 1
            for cut in cuts:
                if (better := self._closed_chain(cut, bound)) is not None:
                    return better, bound
        except Expired:
            return best, bound
        return best, len(best)

    def _cuts(self, sample: Chain) -> list[int]:
        """Where arcs start in one span of the sample: a short one, with few fuzzy pairs."""
        sweep, starts = self._sweep, self._starts
        firsts, lasts = starts[sample.occurrences].min(axis=1), sweep.line.ends[sample.rows]
        touching = sweep.line.ends[sweep.line.touches]
        fuzzy = np.searchsorted(touching, lasts, "right") - np.searchsorted(touching, firsts)
        span = np.lexsort((lasts - firsts, fuzzy))[0]
        return distinct(starts[(starts >= firsts[span]) & (starts <= lasts[span])]).tolist()

    def _closed_chain(self, cut: int, size: int) -> Array | None:
        """So many occurrences from the cut round to it, the last clear of the first; or None.

        An edge over the cut is repaired in two ways: its arriving end is avoided, or it is kept
        and its neighbours are. At most h are kept, so there are n^O(h) attempts.
        """
        graph, h = self._sweep.graph, self._sweep.pattern.size
        attempts = [(np.empty(0, np.int64), 0)]
        while attempts:
            avoid, kept = attempts.pop()
            chain = self._longest_chain(cut, avoid)[:size]
            if len(chain) < size:
                self._deadline.check()
                continue
            around = graph.rows.take(chain[-1])
            clashes = around.owners[np.isin(around.items, chain[0])]
            if not len(clashes):
                return chain
            self._deadline.check()
            arriving = chain[-1, clashes[0]]
            attempts.append((np.append(avoid, arriving), kept))
            if kept < h:
                seen = graph.neighbours(arriving)
                attempts.append((np.union1d(avoid, seen[self._starts[seen] == cut]), kept + 1))
        return None

    def _longest_chain(self, cut: int, avoid: Array) -> Array:
        """A longest chain from the cut round to it, whatever edges cross the cut.

        Chains that end an occurrence at the same point, where no arc starts, go on alike. So one
        that meets a known chain follows it until shortly before the cut, and few go all the way.
        """
        sweep, last = self._sweep, cut + self._length
        head = sweep.run(cut, last, self._deadline, avoid, self._goals)
        if not len(head) or not self._goals[met := sweep.line.ends[head.rows[-1]]]:
            self._remember(head)
            return head.occurrences
        known = self._known[self._goals[met] - 1]
        places, points = self._plain_ends(known)
        shared = known.occurrences[places[np.searchsorted(points, met)] + 1 : places[-1] + 1]
        tail = sweep.run(int(points[-1]), last, self._deadline, avoid)
        return np.concatenate([head.occurrences, shared, tail.occurrences])

    def _remember(self, chain: Chain) -> None:
        _, points = self._plain_ends(chain)
        if len(points):
            self._known.append(chain)
            self._goals[points] = len(self._known)

    def _plain_ends(self, chain: Chain) -> tuple[Array, Array]:
        """The occurrences that end where no arc starts: their places in the chain, their ends."""
        places = np.flatnonzero(~self._sweep.line.touches[chain.rows])
        return places, self._sweep.line.ends[chain.rows[places]]
