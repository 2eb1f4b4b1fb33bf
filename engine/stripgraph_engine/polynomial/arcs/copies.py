"""Leftmost copies of a connected pattern along a round order, in O(hn) time for all starts.

A connected proper interval graph has one straight order, up to reversal and twins. A copy is thus a
map f from the positions of the pattern to those of the graph, unrolled over the integers, in which
the next position comes later, the last neighbour ahead is seen, and the one after it is not. Each
of these rules bounds one value of f from below by a monotone function of another. So there is a
least copy from each start, and it only moves right when the start does.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.recognition.round_order import RoundOrder
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.runtime.deadline import Deadline

# What a position of the graph implies for another: to be the NEXT, to SEE it, to be CLEAR of it.
NEXT, SEE, CLEAR = range(3)


@dataclass(frozen=True, eq=False)
class Track:
    """The positions of the graph: one lap of a straight order, or two of a round one."""

    order: Array
    bounds: Array  # int32 (positions, 3): by NEXT, SEE and CLEAR

    @staticmethod
    def of(host: RoundOrder) -> "Track":
        laps = 1 if host.is_straight else 2
        at = np.arange(laps * len(host.order), dtype=np.int32)
        columns = [at + 1, at - np.tile(host.back, laps), at + np.tile(host.out, laps) + 1]
        return Track(host.order, np.column_stack(columns).astype(np.int32))

    @property
    def n(self) -> int:
        return len(self.order)

    @property
    def is_round(self) -> bool:
        return len(self.bounds) > self.n

    @property
    def never(self) -> int:
        """A position beyond every limit, which stands for "no copy"."""
        return len(self.bounds) + 1


class _Rules(NamedTuple):
    """Each says f(target) ≥ bounds[f(source), kind] + shift. They are grouped by source."""

    firsts: Array
    targets: Array
    kinds: Array
    shifts: Array


class _Copy(NamedTuple):
    """The least copy so far, and a stack of the positions whose rules are yet to be applied."""

    image: Array
    pending: Array
    is_pending: Array

    @staticmethod
    def of(h: int) -> "_Copy":
        return _Copy(np.zeros(h, np.int64), np.arange(h)[::-1].copy(), np.ones(h, bool))


class Copies:
    """The copies along a track of the connected pattern that has the order `shape`."""

    def __init__(self, track: Track, shape: RoundOrder) -> None:
        self._track, self.size = track, len(shape.order)
        mirror = mirrored(shape)
        ways = [shape] if np.array_equal(shape.out, mirror.out) else [shape, mirror]
        self._rules = [_rules(way, track.n) for way in ways]
        expect_work(len(track.bounds) * self.size)

    def jumps(self, deadline: Deadline) -> Array:
        """For each start up to `never`, the first position that is clear of a copy from there."""
        track = self._track
        starts = np.arange(len(track.bounds))
        lasts = [self._least(rules, starts, 1, deadline)[:, 0] for rules in self._rules]
        deadline.check()
        clear = np.append(track.bounds[:, CLEAR], track.never)[np.min(lasts, axis=0)]
        return np.append(np.minimum(clear, track.never), [track.never] * 2).astype(np.int32)

    def leftmost(self, starts: Array) -> Array:
        """The copy that ends first, for each of the rising `starts` that has one.

        Rows hold vertices of the graph, by the positions of the pattern.
        """
        least, *others = (
            self._least(rules, starts, self.size, Deadline()) for rules in self._rules
        )
        for other in others:
            least = np.where(other[:, -1:] < least[:, -1:], other[:, ::-1], least)
        found = least[least[:, 0] < len(self._track.bounds)]
        return self._track.order[found % self._track.n]

    def _least(self, rules: _Rules, starts: Array, kept: int, deadline: Deadline) -> Array:
        bounds = self._track.bounds
        out = np.full((len(starts), kept), len(bounds), np.int32)
        _raise(bounds, rules, starts, _Copy.of(self.size), out, deadline.flag)
        return out


def mirrored(shape: RoundOrder) -> RoundOrder:
    return RoundOrder(shape.order[::-1], shape.back[::-1])


def _rules(shape: RoundOrder, n: int) -> _Rules:
    """In a round shape, f(i + h) = f(i) + n."""
    ahead, h = shape.out, len(shape.out)
    at = np.arange(h)
    sources = np.concatenate([at, at + ahead, at])
    targets = np.concatenate([at + 1, at, at + ahead + 1])
    kinds = np.repeat([NEXT, SEE, CLEAR], h)
    shifts = (sources // h - targets // h) * n
    kept = np.flatnonzero((targets < h) | (not shape.is_straight))
    kept = kept[np.argsort(sources[kept] % h)]
    firsts = offsets(np.bincount(sources[kept] % h, minlength=h))
    return _Rules(firsts, targets[kept] % h, kinds[kept], shifts[kept])


@borrowing
def _raise(
    bounds: Array, rules: _Rules, starts: Array, copy: _Copy, out: Array, stop: Array
) -> None:
    """Write the last values of the least copy from each start to `out`, until none is left."""
    h = depth = len(copy.image)
    for row in range(len(starts)):
        depth = _lift(copy, 0, starts[row], depth)
        while depth:
            depth -= 1
            source = copy.pending[depth]
            copy.is_pending[source] = False
            if copy.image[source] >= len(bounds) or stop[0]:
                return
            for rule in range(rules.firsts[source], rules.firsts[source + 1]):
                least = bounds[copy.image[source], rules.kinds[rule]] + rules.shifts[rule]
                depth = _lift(copy, rules.targets[rule], least, depth)
        for i in range(out.shape[1]):
            out[row, i] = copy.image[h - out.shape[1] + i]


@inlined
def _lift(copy: _Copy, position: int, least: int, depth: int) -> int:
    """Raise the image of a position to `least`, and return the new depth of the stack."""
    if copy.image[position] < least:
        copy.image[position] = least
        if not copy.is_pending[position]:
            copy.pending[depth], copy.is_pending[position] = position, True
            depth += 1
    return depth
