"""The most valuable induced matching of a disconnected pattern, on arcs that do not touch.

A solution is a chain of components in which each kind occurs in the pattern's proportion. So
weighted interval scheduling gets a second dimension, the *balance*: what a chain has of each kind,
less one whole occurrence for each time that it has all components of the first kind.
"""

import math
from typing import NamedTuple

import numpy as np

from stripgraph_engine.errors import NotApplicable
from stripgraph_engine.graphs.family import Array, distinct, offsets
from stripgraph_engine.polynomial.arcs.spans import NONE, Circle, Spans
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.runtime.deadline import Deadline

MAX_CELLS = 40_000_000  # points times balances
_UNREACHED = -(2**62)


class _Components(NamedTuple):
    """The spans of all kinds, sorted by their ends."""

    kinds: Array
    rows: Array  # among the spans of the kind
    values: Array
    starts: Array
    firsts: Array  # by point: the first that ends there or later


class _Table(NamedTuple):
    best: Array  # (points + 1, balances): the value of the best chain that ends before the point
    before: Array  # (kinds, balances): the balance without one component of the kind, or NONE
    even: int  # the balance of whole occurrences


def heaviest_balanced(
    circle: Circle, kinds: list[Spans], counts: list[int], most: int, deadline: Deadline
) -> tuple[list[Array], int]:
    """The chosen components of each kind, and their value. Raises `Expired`.

    An occurrence has `counts[i]` components of kind i, and a solution at most `most` occurrences.
    """
    length = circle.length
    kinds = [spans.take(np.flatnonzero(spans.ends - spans.starts < length)) for spans in kinds]
    origin = circle.quietest(*kinds)
    kinds = [spans.turned(origin, length) for spans in kinds]
    table, components = _table(length, counts, most), _components(kinds, length)
    expect_work(len(components.kinds) * table.best.shape[1])
    best, record, chain = np.empty(0, np.int64), 0, np.empty(length, np.int64)
    for start in [0, *distinct(components.starts[components.starts < 0]).tolist()]:
        _fill(components, table, start, deadline.flag)
        deadline.check()
        if (value := int(table.best[length + start, table.even])) > record:
            best, record = chain[: _trace(components, table, start, chain)][::-1].copy(), value
    rows = (components.rows[best[components.kinds[best] == kind]] for kind in range(len(kinds)))
    return [spans.occurrences[chosen] for spans, chosen in zip(kinds, rows, strict=True)], record


def _components(kinds: list[Spans], length: int) -> _Components:
    ends = np.concatenate([spans.ends for spans in kinds])
    columns = (
        np.repeat(np.arange(len(kinds)), [len(spans.ends) for spans in kinds]),
        np.concatenate([np.arange(len(spans.ends)) for spans in kinds]),
        np.concatenate([spans.values for spans in kinds]),
        np.concatenate([spans.starts for spans in kinds]),
    )
    order, firsts = np.argsort(ends, kind="stable"), offsets(np.bincount(ends, minlength=length))
    return _Components._make([*(column[order] for column in columns), firsts])


def _table(length: int, counts: list[int], most: int) -> _Table:
    even = [0, *(count * most for count in counts[1:])]
    shape = [counts[0], *(2 * middle + 1 for middle in even[1:])]
    if (length + 1 + len(counts) ** 2) * math.prod(shape) > MAX_CELLS:
        raise NotApplicable(
            f"with weights and {len(counts)} kinds of component in the pattern, the table of "
            "method 'proper-interval' is too large for this graph; use method 'packing'"
        )
    balances = np.indices(shape).reshape(len(shape), -1).T
    earlier = balances - np.eye(len(shape), dtype=np.int64)[:, None]
    earlier[0, earlier[0, :, 0] < 0] += counts
    exists = ((earlier >= 0) & (earlier < shape)).all(axis=2)
    strides = np.cumprod([1, *shape[:0:-1]])[::-1]
    best = np.empty((length + 1, len(balances)), np.int64)
    return _Table(best, np.where(exists, earlier @ strides, NONE), int(strides @ even))


@borrowing
def _fill(components: _Components, table: _Table, start: int, stop: Array) -> None:
    """The chains in which only a component that begins at `start` may pass the point 0."""
    best, balances = table.best, table.best.shape[1]
    for balance in range(balances):
        best[0, balance] = 0 if balance == table.even else _UNREACHED
    for point in range(len(best) - 1 + start):
        if stop[0]:
            return
        for balance in range(balances):
            best[point + 1, balance] = best[point, balance]
        for last in range(components.firsts[point], components.firsts[point + 1]):
            if components.starts[last] >= 0 or components.starts[last] == start:
                for balance in range(balances):
                    value = _ending_with(components, table, last, balance)
                    best[point + 1, balance] = max(best[point + 1, balance], value)


@inlined
def _ending_with(components: _Components, table: _Table, last: int, balance: int) -> int:
    before = table.before[components.kinds[last], balance]
    rest = _UNREACHED if before == NONE else table.best[max(components.starts[last], 0), before]
    return _UNREACHED if rest == _UNREACHED else rest + components.values[last]


@borrowing
def _trace(components: _Components, table: _Table, start: int, chain: Array) -> int:
    """Write the best even chain to `chain`, backwards, and return its length."""
    point, balance, count = len(table.best) - 1 + start, table.even, 0
    while point:
        value = table.best[point, balance]
        point -= 1
        if value == table.best[point, balance]:
            continue
        for last in range(components.firsts[point], components.firsts[point + 1]):
            is_allowed = components.starts[last] >= 0 or components.starts[last] == start
            if is_allowed and _ending_with(components, table, last, balance) == value:
                chain[count], balance = last, table.before[components.kinds[last], balance]
                point, count = max(int(components.starts[last]), 0), count + 1
                break
    return count
