"""Greedy colourings: each footprint in turn takes the least colour that none of its cliques has."""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.scheduling.conflicts import UNCOLOURED, Conflicts, colour_count, scan
from stripgraph_engine.scheduling.tournament import Tournament, play, promote, take_winner

WINDOW = 63  # colours that are given out together: the bits of an int64 below its sign
ALL_TAKEN = 2**WINDOW - 1
_MAX_CELLS = 200_000_000  # footprints times colours, in DSATUR
_CALL = 5_000  # visits that take as long as starting a pass from Python


def first_fit(conflicts: Conflicts, order: Array, given: Array | None = None) -> Array:
    """Colour the footprints in this order. The first few may have `given` colours."""
    colours = np.full(conflicts.size, UNCOLOURED, np.int32) if given is None else given.copy()
    _first_fit(conflicts, order.copy(), colours, np.empty(len(conflicts.holding), np.int64))
    return colours


def iterated_greedy(
    conflicts: Conflicts, colours: Array, effort: int, rng: np.random.Generator, deadline: Deadline
) -> Array:
    """Culberson's method: first-fit along whole colour classes never needs more colours."""
    for turn in range(effort // (4 * len(conflicts.cliques) + _CALL)):
        if deadline.expired():
            break
        count = colour_count(colours)
        ranks = rng.permutation(count) if turn % 4 == 3 else np.arange(count)[::-1]
        colours = first_fit(conflicts, np.argsort(ranks[colours], kind="stable"))
    return colours


def dsatur(conflicts: Conflicts, most: int, deadline: Deadline) -> Array | None:
    """Brélaz's rule: next is the footprint that sees the most colours, then the most conflicts.

    None if that takes more than `most` colours, or too much time or memory.
    """
    if conflicts.size * most > _MAX_CELLS:
        return None
    colours = np.full(conflicts.size, UNCOLOURED, np.int32)
    sees, queue = np.zeros((conflicts.size, most), bool), Tournament.of(conflicts.size)
    expect_work(2 * conflicts.visits)
    return colours if _dsatur(conflicts, queue, sees, colours, deadline.flag) else None


@borrowing
def _first_fit(conflicts: Conflicts, waiting: Array, colours: Array, taken: Array) -> None:
    """One pass for each window of colours, so that a clique needs one word for those it has."""
    lowest, count = 0, len(waiting)
    while count:
        for clique in range(len(taken)):
            taken[clique] = 0
        left = 0
        for place in range(count):
            footprint = waiting[place]
            bit = int(colours[footprint]) - lowest
            if colours[footprint] == UNCOLOURED:
                bit = _first_free(conflicts, footprint, taken)
            if bit < WINDOW:
                colours[footprint] = lowest + bit
                for i in range(conflicts.starts[footprint], conflicts.starts[footprint + 1]):
                    taken[conflicts.cliques[i]] |= 1 << bit
            else:
                waiting[left] = footprint
                left += 1
        lowest, count = lowest + WINDOW, left


@inlined
def _first_free(conflicts: Conflicts, footprint: int, taken: Array) -> int:
    """The first colour of the window that none of its cliques has, or WINDOW."""
    seen, bit = 0, 0
    for i in range(conflicts.starts[footprint], conflicts.starts[footprint + 1]):
        seen |= taken[conflicts.cliques[i]]
        if seen == ALL_TAKEN:
            return WINDOW
    while seen >> bit & 1:
        bit += 1
    return bit


@borrowing
def _dsatur(
    conflicts: Conflicts, queue: Tournament, sees: Array, colours: Array, stop: Array
) -> bool:
    n, most = sees.shape
    for footprint in range(n):
        if stop[0]:
            return False
        queue.keys[footprint] = scan(conflicts, footprint)
    play(queue)
    for _ in range(n):
        footprint, colour = take_winner(queue)[0], 0
        while colour < most and sees[footprint, colour]:
            colour += 1
        if colour == most or stop[0]:
            return False
        colours[footprint] = colour
        for i in range(scan(conflicts, footprint)):
            other = conflicts.found[i]
            if colours[other] == UNCOLOURED and not sees[other, colour]:
                sees[other, colour] = True
                promote(queue, other, n)
    return True
