"""The most valuable induced matching of a connected pattern: weighted interval scheduling on spans.

Spans conflict if they share more than a point, and must be compared in the graph if they share
exactly one. The circle is opened where the fewest spans cross. A solution has at most one of those,
so there is a pass without any, and one for each way in which they can begin.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.graphs.graph import adjacent
from stripgraph_engine.polynomial.arcs.spans import NONE, Circle, Spans
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.runtime.deadline import Deadline


class _Table(NamedTuple):
    """The best chains of a pass. The last entry of `totals` is for NONE, the empty chain."""

    firsts: Array  # by point: the first span that ends there or later
    leaders: Array  # by point: the last span of the best chain that ends before it
    totals: Array  # by span: the value of the best chain that ends with it
    previous: Array  # by span: the one before it in that chain


class _Host(NamedTuple):
    indptr: Array
    indices: Array
    arcs: Array
    stop: Array


def heaviest_chain(circle: Circle, spans: Spans, deadline: Deadline) -> tuple[Array, int]:
    """The occurrences of an optimum, and its value; at the deadline, the best so far and a bound.

    Raises `Expired` if there is none yet.
    """
    length, graph = circle.length, circle.graph
    is_useful, is_round = spans.values > 0, spans.ends - spans.starts == length
    alone = np.flatnonzero(is_useful & is_round)  # at most one is left by the thinning
    best, most = spans.occurrences[alone], int(spans.values[alone].sum())
    if len(alone) or not is_useful.all():
        spans = spans.take(np.flatnonzero(is_useful & ~is_round))
    origin = circle.quietest(spans) if (spans.starts < 0).any() else 0
    spans = spans.turned(origin, length) if origin else spans
    host = _Host(graph.indptr, graph.indices, circle.arcs, deadline.flag)
    table = _Table(
        offsets(np.bincount(spans.ends, minlength=length)),
        np.full(length + 1, NONE, np.int32),
        np.zeros(len(spans.ends) + 1, np.int64),
        np.empty(len(spans.ends), np.int32),
    )
    passes, chain, bound = _passes(circle, spans, origin), np.empty(length, np.int32), most
    expect_work(len(passes) * (len(spans.ends) + length))
    for crossing in passes:
        rows = chain[: _pass(host, spans, table, crossing, chain)][::-1]
        value = int(spans.values[rows].sum())
        if not len(crossing):
            deadline.check()
            bound = max(most, value + int(spans.values[spans.starts < 0].max(initial=0)))
        if value > most:
            best, most = spans.occurrences[rows], value
        if deadline.expired():
            return best, bound
    return best, most


def _passes(circle: Circle, spans: Spans, origin: int) -> list[Array]:
    """No crossing span, and then those that begin alike: at one point, and with the same vertices
    where other arcs touch it.
    """
    alike: dict[tuple[int, frozenset[int]], list[int]] = {}
    for row in np.flatnonzero(spans.starts < 0).tolist():
        start, members = (spans.starts[row] + origin) % circle.length, spans.occurrences[row]
        trace = members[circle.arcs[members, 0] == start] if circle.touches[start] else ()
        alike.setdefault((start, frozenset(trace)), []).append(row)
    return [np.array(rows, np.int64) for rows in ([], *alike.values())]


@borrowing
def _pass(host: _Host, spans: Spans, table: _Table, crossing: Array, chain: Array) -> int:
    """Write the best chain that leaves room for the `crossing` spans, and may have one, to `chain`.

    It is written backwards. Returns its length.
    """
    for span in range(len(spans.ends)):
        table.totals[span], table.previous[span] = 0, NONE
    for span in crossing:
        table.totals[span] = spans.values[span]
    limit = len(chain) + (spans.starts[crossing[0]] if len(crossing) else -1)
    leader = NONE
    for point in range(limit + 1):
        for span in range(table.firsts[point], table.firsts[point + 1]):
            if host.stop[0]:
                return 0
            if spans.starts[span] >= 0:
                before = _best_before(host, spans, table, span, spans.starts[span])
                table.totals[span] = table.totals[before] + spans.values[span]
                table.previous[span] = before
            if table.totals[span] > table.totals[leader]:
                leader = span
        table.leaders[point + 1] = leader
    if len(crossing):
        leader = _best_before(host, spans, table, crossing[0], limit)
    count = 0
    while leader != NONE:
        chain[count], leader = leader, table.previous[leader]
        count += 1
    return count


@inlined
def _best_before(host: _Host, spans: Spans, table: _Table, span: int, start: int) -> int:
    """The last span of the best chain that can stand before this one."""
    best, touching = int(table.leaders[start]), int(table.leaders[start + 1])
    if touching == best or not _are_joined(host, spans, touching, span):
        return touching
    for other in range(table.firsts[start], table.firsts[start + 1]):
        if table.totals[other] > table.totals[best] and not _are_joined(host, spans, other, span):
            best = other
    return best


@borrowing
def _are_joined(host: _Host, spans: Spans, left: int, right: int) -> bool:
    """Whether there is an edge at the point where one span ends and the other starts."""
    for u in spans.occurrences[left]:
        for v in spans.occurrences[right]:
            if host.arcs[u, 1] == host.arcs[v, 0] and adjacent(host.indptr, host.indices, u, v):
                return True
    return False
