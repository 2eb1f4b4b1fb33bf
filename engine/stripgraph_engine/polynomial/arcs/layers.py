"""The loop of the sweep: each layer from the one before.

For each member of the layer before, the vertices that are clear of it enter a window by their right
ends, until a search from the newest one succeeds. Where no arc starts, the first occurrence found
is the whole layer. Elsewhere the search goes on for other traces.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import adjacent
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.plan import Plan
from stripgraph_engine.occurrences.search import Search, abandon, begin_at, find_next
from stripgraph_engine.runtime.compiled import borrowing, inlined

EMPTY = -1  # the member that stands for the chain without any occurrence
_SCATTER = 2_654_435_761  # Knuth's multiplier for hashing
_WEAK_VALUES = 128  # the lowest bits of such a product depend on few bits of the vertex


class Line(NamedTuple):
    """A row for each arc, sorted by their ends."""

    vertices: Array
    starts: Array
    ends: Array
    touches: Array  # whether another arc starts where this one ends

    @staticmethod
    def of(vertices: Array, starts: Array, ends: Array) -> "Line":
        is_start = np.zeros(ends.max(initial=0) + 1, bool)
        is_start[starts] = True
        count = len(ends)
        order = np.sort(ends.astype(np.int64) * count + np.arange(count)) % max(count, 1)
        vertices, starts, ends = (side[order].astype(np.int64) for side in (vertices, starts, ends))
        return Line(vertices, starts, ends, is_start[ends])


class Window(NamedTuple):
    """The vertices that the search may use."""

    entered: Array
    end_of: Array  # by vertex: the end of the arc with which it entered last
    is_avoided: Array  # by vertex: it never enters
    is_clique_enough: bool  # whether a clique can hold the pattern

    @staticmethod
    def of(n: int, pattern: Pattern) -> "Window":
        entered, end_of = np.zeros((2, n), np.int32)
        return Window(entered, end_of, np.zeros(n, bool), pattern.is_complete)


class Layers(NamedTuple):
    """The members of all layers in turn. The row after the last member receives the next find."""

    members: Array  # (room + 1, h)
    previous: Array  # the member of the layer before
    rows: Array  # the row of the line that ends it
    by_trace: Array  # a hash table of members; a slot holds the latest only
    chain: Array  # the result: one member of each layer
    size: Array  # (1,): the number of members
    newest: Array  # (1,): the first member of the layer that is being made
    end: Array  # (1,): the point at which that layer ends, so far

    @staticmethod
    def of(room: int, h: int) -> "Layers":
        previous, rows, chain = np.empty((3, room), np.int32)
        members, by_trace = np.empty((room + 1, h), np.int32), np.full(room, EMPTY, np.int32)
        return Layers(members, previous, rows, by_trace, chain, *np.zeros((3, 1), np.int64))


class _Front(NamedTuple):
    """A chain that is to be extended."""

    member: int  # its last
    point: int  # where that ends
    row: int  # the first of the line that ends later


@borrowing
def grow_layers(
    search: Search,
    plans: Plan,
    line: Line,
    window: Window,
    layers: Layers,
    point: int,
    goals: Array,
) -> int:
    """Leave a longest chain from `point` in `layers`, and return its length."""
    before, length, row = EMPTY, 0, 0  # the first member of the last complete layer
    while not _must_stop(search, layers):
        layers.newest[0], layers.end[0] = layers.size[0], len(goals)
        for member in range(before, layers.newest[0]):
            _extend(search, plans, line, window, layers, _Front(member, point, row))
        if layers.size[0] == layers.newest[0]:
            break
        before, point, length = layers.newest[0], layers.end[0], length + 1
        while row < len(line.ends) and line.ends[row] <= point:
            row += 1
        if goals[point]:
            break
    for place in range(length - 1, -1, -1):
        layers.chain[place], before = before, layers.previous[before]
    return length


@inlined
def _must_stop(search: Search, layers: Layers) -> bool:
    return search.stop[0] != 0 or layers.size[0] == len(layers.previous)


@inlined
def _may_join(line: Line, layers: Layers, row: int) -> bool:
    """Whether an occurrence that ends with this row can be of use to the newest layer."""
    return line.ends[row] < layers.end[0] + int(line.touches[row])


@inlined
def _extend(
    search: Search, plans: Plan, line: Line, window: Window, layers: Layers, front: _Front
) -> None:
    """Offer the newest layer the occurrences that follow the front and end earliest."""
    size, is_promising = 0, window.is_clique_enough
    for row in range(front.row, len(line.ends)):
        if not _may_join(line, layers, row) or _must_stop(search, layers):
            break
        v, start = line.vertices[row], line.starts[row]
        if start < front.point or window.is_avoided[v]:
            continue
        if start == front.point and _sees_trace(search, window, layers, front, v):
            continue
        search.blocked[v], window.end_of[v], window.entered[size] = 0, line.ends[row], v
        size += 1
        is_promising = is_promising or start >= window.end_of[window.entered[0]]
        if is_promising and size >= layers.members.shape[1]:
            _search_through(search, plans, line, window, layers, front.member, row)
    for v in window.entered[:size]:
        search.blocked[v] = 1


@inlined
def _sees_trace(search: Search, window: Window, layers: Layers, front: _Front, v: int) -> bool:
    if front.member == EMPTY:
        return False
    for u in layers.members[front.member]:
        if window.end_of[u] == front.point and adjacent(search.indptr, search.indices, v, u):
            return True
    return False


@inlined
def _search_through(
    search: Search, plans: Plan, line: Line, window: Window, layers: Layers, previous: int, row: int
) -> None:
    """Offer the occurrences in the window that hold the vertex of this row."""
    for p in range(len(plans.vertex)):
        plan = Plan(
            plans.vertex[p], plans.degree[p], plans.above[p], plans.earlier[p],
            plans.needed[p], plans.parent[p], plans.is_counted[p], plans.counted[p],
        )  # fmt: skip
        begin_at(search, line.vertices[row])
        while _may_join(line, layers, row) and not _must_stop(search, layers):
            if not find_next(search, plan, layers.members[layers.size[0] : layers.size[0] + 1]):
                break
            _admit(line, window, layers, previous, row)
        abandon(search, plan)


@inlined
def _admit(line: Line, window: Window, layers: Layers, previous: int, row: int) -> None:
    """Make the latest find a member. If it ends earlier than the others, it replaces them."""
    if line.ends[row] < layers.end[0]:
        for j in range(layers.members.shape[1]):
            layers.members[layers.newest[0], j] = layers.members[layers.size[0], j]
        layers.end[0], layers.size[0] = line.ends[row], layers.newest[0]
    new = layers.size[0]
    if line.touches[row]:
        slot = _slot(window, layers, new)
        old = layers.by_trace[slot]
        if layers.newest[0] <= old < new and _holds_trace(window, layers, new, old):
            return
        layers.by_trace[slot] = new
    layers.previous[new], layers.rows[new] = previous, row
    layers.size[0] += 1


@inlined
def _slot(window: Window, layers: Layers, member: int) -> int:
    code = 0
    for v in layers.members[member]:
        if window.end_of[v] == layers.end[0]:
            code += int(v) * _SCATTER // _WEAK_VALUES % len(layers.by_trace)
    return code % len(layers.by_trace)


@inlined
def _holds_trace(window: Window, layers: Layers, member: int, other: int) -> bool:
    """Whether a member has the whole trace of another, and so leaves no more room than that."""
    for u in layers.members[other]:
        is_shared = window.end_of[u] != layers.end[0]
        for v in layers.members[member]:
            is_shared = is_shared or u == v
        if not is_shared:
            return False
    return True
