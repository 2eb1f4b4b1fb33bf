"""The left-to-right sweep of thm:algo:circ, over fuzzy arcs that are laid on a line.

An occurrence of a connected pattern spans an interval. Two occurrences conflict if their spans
share more than a point, and must be compared in the graph if they share exactly one. So of the
ways to place j occurrences, only those that end earliest matter. They form *layer* j, and differ
in their *trace*: the vertices whose arcs end at that point. Unless another arc starts there, a
layer needs one member only.

Occurrences are never listed. Vertices enter a window by their right ends, until a search from the
newest one succeeds.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from stripgraph_engine.errors import NotApplicable
from stripgraph_engine.graphs.family import Array, distinct
from stripgraph_engine.graphs.graph import Graph, adjacent
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.plan import anchored_plans
from stripgraph_engine.occurrences.search import (
    BLOCKED,
    CONTROL,
    CURSOR,
    DEPTH,
    ROOT_END,
    UNLIMITED,
    new_state,
    search,
)
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.deadline import Deadline

MAX_ENTRIES = 60_000_000  # vertices in all layers together

# The columns of a line, which has a row for each arc, sorted by END. TOUCHES: an arc starts at END.
VERTEX, START, END, TOUCHES = range(4)
# The columns of `links`, for each member of a layer: the one before it, and its row of the line.
PREVIOUS, ROW = range(2)
OUTSIDE, AVOIDED = 1, 2  # why a vertex is blocked


@dataclass(frozen=True, eq=False)
class Chain:
    """Compatible occurrences from left to right, and for each a row of the line that ends it."""

    occurrences: Array
    rows: Array

    def __len__(self) -> int:
        return len(self.rows)


class Sweep:
    """Sweeps over the arcs `[starts[i], ends[i]]` of `vertices[i]`, which have positive length."""

    def __init__(
        self, graph: Graph, pattern: Pattern, vertices: Array, starts: Array, ends: Array
    ) -> None:
        self.graph, self.pattern = graph, pattern
        is_start = np.zeros(ends.max(initial=0) + 1, bool)
        is_start[starts] = True
        order = np.sort(ends.astype(np.int64) << 32 | np.arange(len(ends))) & 0xFFFFFFFF
        self.ends = ends[order].astype(np.int64)
        self.line = np.empty((len(order), 4), np.int32)
        self.line[:, VERTEX], self.line[:, START] = vertices[order], starts[order]
        self.line[:, END], self.line[:, TOUCHES] = self.ends, is_start[self.ends]
        self._room = 16 + 2 * graph.n // pattern.size
        self._trail, self._marks = new_state(graph.n, pattern.size, True)
        self._marks[BLOCKED] = OUTSIDE
        self._last_end, self._window = np.zeros((2, graph.n), np.int32)
        self._no_goals = np.zeros(len(is_start), np.int32)

    def run(
        self,
        first: int,
        last: int,
        deadline: Deadline,
        avoid: Array | None = None,
        goals: Array | None = None,
    ) -> Chain:
        """A longest chain within the points `first..last`, unless the deadline's flag cuts it.

        The chain avoids the vertices `avoid`, and ends early at a point that is not 0 in
        `goals`. No vertex may have two arcs in the range.
        """
        graph, h = self.graph, self.pattern.size
        low, high = np.searchsorted(self.ends, (first, last + 1))
        goals = self._no_goals if goals is None else goals
        if avoid is not None:
            self._marks[BLOCKED, avoid] = AVOIDED
        best = None
        while True:
            members = np.empty((self._room, h), np.int32)
            links = np.empty((self._room, 2), np.int32)
            length, is_full = _sweep(
                graph.indptr, graph.indices, _plans(self.pattern), self._trail, self._marks,
                self.line[low:high], first, goals, self._last_end, self._window,
                members, links, np.zeros(self._room, np.int32), deadline.flag,
            )  # fmt: skip
            if best is None or length >= len(best):
                chain = links[:length, PREVIOUS]
                best = Chain(members[chain], links[chain, ROW] + low)
            if not is_full or deadline.flag[0]:
                break
            self._grow()
        if avoid is not None:
            self._marks[BLOCKED, avoid] = OUTSIDE
        return best

    def rough_bound(self) -> int:
        """No two occurrences of a solution share a vertex, or end at the same point."""
        return min(self.graph.n // self.pattern.size, len(distinct(self.ends)))

    def _grow(self) -> None:
        self._room *= 8
        if self._room * self.pattern.size > MAX_ENTRIES + 16 * self.graph.n:
            raise NotApplicable(
                f"a fuzzy pair of cliques holds too many occurrences of {self.pattern.name} for "
                "the arc sweep; use method 'packing'"
            )


@lru_cache(maxsize=64)
def _plans(pattern: Pattern) -> Array:
    return np.stack(anchored_plans(pattern))


@compiled
def _sees_trace(
    indptr: Array, indices: Array, member: Array, last_end: Array, end: int, v: int
) -> bool:
    sees = False
    for j in range(len(member)):
        u: Any = np.int64(member[j])
        sees = sees or (last_end[u] == end and adjacent(indptr, indices, v, u))
    return sees


@compiled
def _is_new(members: Array, seen: Array, last_end: Array, first: int, new: int, end: int) -> bool:
    """Whether member `new` may have another trace than those from `first` on. Remembers it."""
    slot = 0
    for v in members[new]:
        if last_end[v] == end:
            slot += (int(v) * 2654435761 >> 7) % len(seen)
    slot %= len(seen)
    old = seen[slot] - 1
    differs = old < first or old >= new
    if not differs:
        for u in members[old]:
            shared = last_end[u] != end
            for v in members[new]:
                shared = shared or u == v
            differs = differs or not shared
    if differs:
        seen[slot] = new + 1
    return differs


@compiled
def _sweep(
    indptr: Array,
    indices: Array,
    plans: Array,
    trail: Array,
    marks: Array,
    line: Array,
    point: int,
    goals: Array,
    last_end: Array,
    window: Array,
    members: Array,
    links: Array,
    seen: Array,
    stop: Array,
) -> tuple[int, bool]:
    """Leave a chain in `links[:, PREVIOUS]`. Return its length, and whether room ran out.

    `last_end` holds the END of each vertex that has entered a window. Where no arc starts, the
    first occurrence found is the whole layer; elsewhere the search goes on for other traces.
    """
    h, effort, room = members.shape[1], UNLIMITED + point, len(members) - 1
    # The layer before is the members `before..layer-1`. It ends at `point`; -1 is the empty chain.
    before, layer, count, length, low = -1, 0, 0, 0, 0
    while count < room and not stop[0]:
        best = len(goals)  # where the new layer ends
        for previous in range(before, layer):
            entered = 0
            for row in range(low, len(line)):
                v: Any = np.int64(line[row, VERTEX])  # the searches are compiled for int64
                end, touches = line[row, END], line[row, TOUCHES]
                if end >= best + touches or stop[0] or count == room:
                    break
                if line[row, START] < point or marks[BLOCKED, v] == AVOIDED:
                    continue
                abuts = previous >= 0 and line[row, START] == point
                if abuts and _sees_trace(indptr, indices, members[previous], last_end, point, v):
                    continue
                marks[BLOCKED, v], last_end[v], window[entered] = 0, end, v
                entered += 1
                for p in range(len(plans) if entered >= h else 0):
                    trail[CONTROL, DEPTH], trail[CONTROL, ROOT_END], trail[CURSOR, 0] = 0, v + 1, v
                    while (touches or end < best or trail[CONTROL, DEPTH] > 0) and search(
                        indptr, indices, plans[p], trail, marks, members[count : count + 1],
                        effort, stop,
                    ):  # fmt: skip
                        if end < best:
                            for j in range(h):
                                members[layer, j] = members[count, j]
                            best, count = end, layer
                        if count < room and (
                            not touches or _is_new(members, seen, last_end, layer, count, end)
                        ):
                            links[count, PREVIOUS], links[count, ROW] = previous, row
                            count += 1
                        for step in range(0 if touches and count < room else h):
                            trail[CURSOR, step] = UNLIMITED  # the search only backs out from here
            for i in range(entered):
                marks[BLOCKED, window[i]] = OUTSIDE
        if count == layer:
            break
        before, layer, point, length = layer, count, best, length + 1
        while low < len(line) and line[low, END] <= point:
            low += 1
        if goals[point]:
            break
    for place in range(length - 1, -1, -1):
        seen[place], before = before, links[before, PREVIOUS]
    for place in range(length):
        links[place, PREVIOUS] = seen[place]
    return length, count == room
