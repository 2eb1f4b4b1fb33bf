"""Saving one colour, by a search over partial colourings.

The footprints of the smallest class lose their colour and wait in a queue. The first takes the
colour whose conflicting holders weigh least, and those join the queue. A footprint grows heavier
each time that it is put out, so the search leaves the hard ones in place and does not cycle.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.scheduling.conflicts import UNCOLOURED, Conflicts, scan, without_gaps

_NOISES = 1021


class _Partial(NamedTuple):
    colours: Array
    evictions: Array
    queue: Array  # a ring
    costs: Array  # of each colour, to the footprint in hand
    noise: Array  # factors near 1, which are used in turn


def with_fewer_colours(
    conflicts: Conflicts, colours: Array, effort: int, rng: np.random.Generator, deadline: Deadline
) -> tuple[Array | None, Array]:
    """A colouring with a colour less if `effort` finds one, and how often each was put out."""
    sizes = np.bincount(colours)
    dropped = sizes.argmin()
    partial = _Partial(
        np.where(colours == dropped, UNCOLOURED, colours - (colours > dropped)),
        np.zeros(conflicts.size, np.int64),
        np.empty(conflicts.size, np.int32),
        np.empty(len(sizes) - 1),
        rng.uniform(0.8, 1.2, _NOISES),
    )
    partial.queue[: sizes[dropped]] = np.flatnonzero(colours == dropped)
    expect_work(effort)
    is_whole = _place_all(conflicts, partial, int(sizes[dropped]), effort, deadline.flag)
    return without_gaps(partial.colours) if is_whole else None, partial.evictions


@borrowing
def _place_all(
    conflicts: Conflicts, partial: _Partial, waiting: int, effort: int, stop: Array
) -> bool:
    colours, queue = partial.colours, partial.queue
    limit, moves = conflicts.effort[0] + effort, 0
    while waiting and conflicts.effort[0] < limit and not stop[0]:
        footprint = queue[moves % len(queue)]
        moves, waiting = moves + 1, waiting - 1
        count = scan(conflicts, footprint)
        colours[footprint] = _cheapest_colour(partial, conflicts.found[:count], moves)
        for other in conflicts.found[:count]:
            if colours[other] == colours[footprint]:
                colours[other], queue[(moves + waiting) % len(queue)] = UNCOLOURED, other
                partial.evictions[other] += 1
                waiting += 1
    return not waiting


@inlined
def _cheapest_colour(partial: _Partial, others: Array, moves: int) -> int:
    costs = partial.costs
    for colour in range(len(costs)):
        costs[colour] = 0
    for other in others:
        if partial.colours[other] != UNCOLOURED:
            costs[partial.colours[other]] += 1 + partial.evictions[other]
    cheapest = 0
    for colour in range(len(costs)):
        costs[colour] *= partial.noise[(moves * len(costs) + colour) % _NOISES]
        if costs[colour] < costs[cheapest]:
            cheapest = colour
    return cheapest
