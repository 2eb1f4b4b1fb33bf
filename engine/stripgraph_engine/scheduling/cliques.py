"""Footprints that all conflict with each other need a colour each, even if no clique is in all.

A tabu search looks for many. From one footprint it adds another that conflicts with all so far, and
where there is none, it swaps in one that conflicts with all but one.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.scheduling.conflicts import Conflicts, scan

NOBODY = -1
_FOREVER = 2**62
_TENURE = 7  # moves for which a footprint that was swapped out stays out
_PATIENCE = 12  # swaps in a row, after which the search goes on to the next root


class _Group(NamedTuple):
    members: Array
    size: Array  # (1,)
    met: Array  # for each footprint, how many members it conflicts with
    barred_until: Array  # the move from which it may join
    preference: Array  # of the footprints that may join, the one with the greatest does


def large_clique(
    conflicts: Conflicts,
    roots: Array,
    enough: int,
    effort: int,
    rng: np.random.Generator,
    deadline: Deadline,
) -> Array:
    """The largest such group that `effort` finds, starting from the `roots` in turn."""
    n = conflicts.size
    members, met, best = np.zeros((3, n), np.int32)
    preference = np.log(np.arange(1, n + 1)) * -rng.random() + rng.random(n)  # early ones are deep
    group = _Group(members, np.zeros(1, np.int64), met, np.zeros(n, np.int64), preference)
    expect_work(effort)
    return best[: _search(conflicts, group, roots, best, enough, effort, deadline.flag)]


@borrowing
def _search(
    conflicts: Conflicts,
    group: _Group,
    roots: Array,
    best: Array,
    enough: int,
    effort: int,
    stop: Array,
) -> int:
    """Write the largest group to `best`, and return its size."""
    limit, record, move = conflicts.effort[0] + effort, 0, 0
    for root in roots:
        if conflicts.effort[0] > limit or record >= enough or stop[0]:
            break
        if group.barred_until[root]:  # an earlier search has been here
            continue
        newcomer, swaps = root, 0
        while newcomer != NOBODY and swaps < _PATIENCE and not stop[0]:
            move += 1
            swaps = swaps + 1 if group.met[newcomer] < group.size[0] else 0
            newcomer = _join(conflicts, group, newcomer, move)
        if group.size[0] > record:
            record = group.size[0]
            for place in range(record):
                best[place] = group.members[place]
        while group.size[0] and not stop[0]:
            _leave(conflicts, group, 0, move)
    return record


@inlined
def _join(conflicts: Conflicts, group: _Group, newcomer: int, move: int) -> int:
    """Add a footprint, in place of a member that it does not conflict with. Returns the next."""
    count = scan(conflicts, newcomer)
    for place in range(group.size[0]):
        if conflicts.last_met[group.members[place]] != conflicts.scans[0]:
            _leave(conflicts, group, place, move + _TENURE)
            count = scan(conflicts, newcomer)
            break
    group.members[group.size[0]], group.barred_until[newcomer] = newcomer, _FOREVER
    group.size[0] += 1
    chosen, met, preference = NOBODY, group.size[0] - 1, -np.inf
    for other in conflicts.found[:count]:
        group.met[other] += 1
        is_better = (group.met[other], group.preference[other]) > (met, preference)
        if is_better and group.barred_until[other] <= move:
            chosen, met, preference = other, group.met[other], group.preference[other]
    return chosen


@borrowing
def _leave(conflicts: Conflicts, group: _Group, place: int, until: int) -> None:
    member = group.members[place]
    group.size[0] -= 1
    group.members[place], group.barred_until[member] = group.members[group.size[0]], until
    for i in range(scan(conflicts, member)):
        group.met[conflicts.found[i]] -= 1
