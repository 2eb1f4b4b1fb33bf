"""The order in which the components of a pattern follow each other along a track.

Components come in *kinds*, and each is best placed as far left as it goes: `jumps[kind, x]` is the
first position that is clear of it, when x was clear before. With one kind that settles everything
(thm:circ:int-int-poly, thm:circ:circarc-circarc-poly). With more, a table holds the first clear
position for each count of each kind (thm:circ:circarc-circarc-fpt).
"""

import bisect
import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.polynomial.arcs.copies import Track
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.runtime.deadline import Deadline

MAX_CELLS = 1 << 26  # of an exact table
QUICK_CELLS = 1 << 14  # of the tables that fill the track a stretch at a time
KIND, START = range(2)  # the columns of a placement, which has a row for each component
NO_PLACEMENT = np.empty((0, 2), np.int64)


@dataclass(frozen=True, eq=False)
class Arranger:
    track: Track
    jumps: Array  # int32 (kinds, never + 1)
    counts: Array  # int64 (kinds,): the components of each kind in one occurrence
    deadline: Deadline

    def size(self, placement: Array) -> int:
        """The number of occurrences that a placement makes."""
        return len(placement) // int(self.counts.sum())

    def reach(self, cells: int) -> int:
        """The most occurrences that a table of so many cells can arrange."""
        return bisect.bisect(range(1, self.track.n + 1), cells, key=self._cells)

    @cached_property
    def cuts(self) -> list[int]:
        """Starts among which one serves an optimum.

        A solution passes from one component to the next within a longest jump of any position. Of
        the starts that have the same jumps, the last leaves the most room.
        """
        if not self.track.is_round:
            return [0]
        n = self.track.n
        lengths = self.jumps[:, :n].max(axis=0) - np.arange(n)
        first = int(lengths.argmin())
        starts = (first + np.arange(min(n, lengths[first] + 1))) % n
        needed = (self.jumps[:, starts] != self.jumps[:, starts + 1]).any(axis=0)
        needed[-1] = True
        return starts[needed].tolist()

    def bound(self) -> int:
        """No solution weighs more than the heaviest row of components, whatever the weights."""
        kinds = len(self.counts)
        alone = np.array([self._heaviest(unit) for unit in np.eye(kinds, dtype=np.int64)])
        bound = int((alone // self.counts).min())
        if bound and kinds > 1:
            by_room = 1000 * alone.max() // alone
            bound = min(bound, self._heaviest(by_room) // int(by_room @ self.counts))
        return bound

    def quick(self) -> Array:
        """A good placement, made of short stretches that are each exact."""
        start = self.cuts[0]
        limit, most = start + self.track.n, self.reach(QUICK_CELLS)
        if not most:
            return self._in_turn(start, limit)
        stretches = [self._place(start, limit, most)]
        while self.size(stretches[-1]) == most and not self.deadline.expired():
            kind, start = stretches[-1][-1]
            stretches.append(self._place(int(self.jumps[kind, start]), limit, most))
        return np.concatenate(stretches)

    def exact(self, most: int) -> Array:
        """A placement of as many occurrences as fit, up to `most`, unless the deadline passes."""
        best, n = NO_PLACEMENT, self.track.n
        for cut in self.cuts:
            best = max(best, self._place(cut, cut + n, most), key=len)
            if self.size(best) == most or self.deadline.expired():
                break
        return best

    def _in_turn(self, start: int, limit: int) -> Array:
        """The components in one fixed order, again and again."""
        turn, rows = np.repeat(np.arange(len(self.counts)), self.counts).tolist(), []
        for kind in itertools.cycle(turn):
            if self.jumps[kind, start] > limit:
                break
            rows.append((kind, start))
            start = int(self.jumps[kind, start])
        return np.array(rows[: len(rows) - len(rows) % len(turn)], np.int64).reshape(-1, 2)

    def _cells(self, occurrences: int) -> int:
        return math.prod(occurrences * count + 1 for count in self.counts.tolist())

    def _heaviest(self, weights: Array) -> int:
        """On a round track, the cut at 0 loses at most one component."""
        n = self.track.n
        lost = int(weights.max()) if self.track.is_round else 0
        return int(_heaviest(self.jumps, weights, np.zeros(n + 1, np.int64))) + lost

    def _place(self, start: int, limit: int, most: int) -> Array:
        table = np.empty(self._cells(most), np.int32)
        expect_work(len(table) * len(self.counts))
        placement = np.empty((most * int(self.counts.sum()), 2), np.int64)
        table[0] = start
        state = np.zeros((2, len(self.counts)), np.int64)
        stop = self.deadline.flag
        rows = _place(self.jumps, self.counts, most, limit, table, state, placement, stop)
        return placement[:rows]


@compiled
def _heaviest(jumps: Array, weights: Array, best: Array) -> int:
    """The greatest weight of components that fit between 0 and the last position of `best`."""
    for x in range(len(best) - 2, -1, -1):
        best[x] = best[x + 1]
        for kind in range(len(weights)):
            if jumps[kind, x] < len(best) and best[x] < weights[kind] + best[jumps[kind, x]]:
                best[x] = weights[kind] + best[jumps[kind, x]]
    return best[0]


@compiled
def _place(
    jumps: Array,
    counts: Array,
    most: int,
    limit: int,
    table: Array,
    state: Array,
    placement: Array,
    stop: Array,
) -> int:
    """Fill `table` from its first cell. Write the longest placement and return its length."""
    strides, digits = state[0], state[1]
    stride, diagonal, components = 1, 0, 0
    for kind in range(len(counts)):
        strides[kind] = stride
        diagonal += stride * counts[kind]
        components += counts[kind]
        stride *= most * counts[kind] + 1
    found = 0
    for cell in range(1, len(table)):
        kind = 0
        while digits[kind] == most * counts[kind]:
            digits[kind] = 0
            kind += 1
        digits[kind] += 1
        clear = jumps[kind, table[cell - strides[kind]]]
        for other in range(kind + 1, len(counts)):
            if digits[other] and jumps[other, table[cell - strides[other]]] < clear:
                clear = jumps[other, table[cell - strides[other]]]
        table[cell] = clear
        if cell == (found + 1) * diagonal:
            if clear > limit:
                break
            found += 1
        if stop[0]:
            break
    cell = found * diagonal
    for kind in range(len(counts)):
        digits[kind] = found * counts[kind]
    for row in range(found * components - 1, -1, -1):
        kind = 0
        while not digits[kind] or jumps[kind, table[cell - strides[kind]]] != table[cell]:
            kind += 1
        digits[kind] -= 1
        cell -= strides[kind]
        placement[row, KIND], placement[row, START] = kind, table[cell]
    return found * components
