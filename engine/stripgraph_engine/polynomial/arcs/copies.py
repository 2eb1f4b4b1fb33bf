"""Leftmost copies of a connected pattern along a round order, in O(hn) time for all starts.

A connected proper interval graph has one straight order, up to reversal and twins. A copy is thus a
map f from the positions of the pattern to those of the graph, unrolled over the integers, in which
the next position comes later, the last neighbour ahead is seen, and the one after it is not. Each
of these rules bounds one value of f from below by a monotone function of another. So there is a
least copy from each start, and it only moves right when the start does.
"""

from dataclasses import dataclass

import numpy as np

from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.recognition.round_order import RoundOrder
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.runtime.deadline import Deadline

# What a position of the graph implies for another: to be the NEXT, to SEE it, to be CLEAR of it.
NEXT, SEE, CLEAR = range(3)
TARGET, KIND, SHIFT = range(3)  # the columns of a rule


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

    def _least(
        self, rules: tuple[Array, Array], starts: Array, kept: int, deadline: Deadline
    ) -> Array:
        bounds = self._track.bounds
        out = np.full((len(starts), kept), len(bounds), np.int32)
        _raise(bounds, *rules, starts, np.zeros((3, self.size), np.int64), out, deadline.flag)
        return out


def mirrored(shape: RoundOrder) -> RoundOrder:
    return RoundOrder(shape.order[::-1], shape.back[::-1])


def _rules(shape: RoundOrder, n: int) -> tuple[Array, Array]:
    """The rules, grouped by the position that they read. In a round shape, f(i + h) = f(i) + n."""
    ahead, h = shape.out, len(shape.out)
    at = np.arange(h)
    sources = np.concatenate([at, at + ahead, at])
    targets = np.concatenate([at + 1, at, at + ahead + 1])
    kinds = np.repeat([NEXT, SEE, CLEAR], h)
    rules = np.column_stack([targets % h, kinds, (sources // h - targets // h) * n])
    kept = (targets < h) | (not shape.is_straight)
    sources = sources[kept] % h
    return offsets(np.bincount(sources, minlength=h)), rules[kept][np.argsort(sources)]


@compiled
def _raise(
    bounds: Array, firsts: Array, rules: Array, starts: Array, state: Array, out: Array, stop: Array
) -> None:
    """Write the last values of the least copy from each start to `out`, until none is left."""
    image, stack, stacked = state[0], state[1], state[2]
    h, depth = len(image), len(image)
    for i in range(h):
        stack[i], stacked[i] = h - 1 - i, 1
    for row in range(len(starts)):
        if image[0] < starts[row]:
            image[0] = starts[row]
            if not stacked[0]:
                stack[depth], stacked[0] = 0, 1
                depth += 1
        while depth:
            depth -= 1
            source = stack[depth]
            stacked[source] = 0
            if image[source] >= len(bounds) or stop[0]:
                return
            for i in range(firsts[source], firsts[source + 1]):
                target = rules[i, TARGET]
                least = bounds[image[source], rules[i, KIND]] + rules[i, SHIFT]
                if image[target] < least:
                    image[target] = least
                    if not stacked[target]:
                        stack[depth], stacked[target] = target, 1
                        depth += 1
        for i in range(out.shape[1]):
            out[row, i] = image[h - out.shape[1] + i]
