"""The events that the trees wait for: a binary heap that holds each event at most once.

Events at equal times leave in the order in which they came. Among equal weights the trees thus grow
breadth-first, and each stays near its root.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import inlined


class Agenda(NamedTuple):
    """The slots of the heap count from 1."""

    event: Array
    time: Array
    ticket: Array
    slot: Array  # of each event; 0 if it is not waiting
    size: Array  # (1,)
    tickets: Array  # (1,): how many have been given out

    @staticmethod
    def of(events: int) -> "Agenda":
        event, time, ticket = np.empty((3, events + 1), np.int64)
        size, tickets = np.zeros((2, 1), np.int64)
        return Agenda(event, time, ticket, np.zeros(events, np.int32), size, tickets)


@inlined
def expect(agenda: Agenda, event: int, time: int) -> None:
    """Add an event, or change its time."""
    if not agenda.slot[event]:
        agenda.size[0] += 1
        agenda.slot[event] = agenda.size[0]
    agenda.tickets[0] += 1
    _sift(agenda, agenda.slot[event], event, time, agenda.tickets[0])


@inlined
def take_earliest(agenda: Agenda) -> int:
    earliest, last = agenda.event[1], agenda.size[0]
    agenda.size[0] -= 1
    _sift(agenda, 1, agenda.event[last], agenda.time[last], agenda.ticket[last])
    agenda.slot[earliest] = 0
    return earliest


@inlined
def _sift(agenda: Agenda, hole: int, event: int, time: int, ticket: int) -> None:
    """Move the hole up or down to where the event belongs, and put it there."""
    while hole > 1 and not _is_earlier(agenda, hole // 2, time, ticket):
        hole = _move(agenda, hole // 2, hole)
    while 2 * hole <= agenda.size[0]:
        child = 2 * hole
        if child < agenda.size[0]:
            child += _is_earlier(agenda, child + 1, agenda.time[child], agenda.ticket[child])
        if not _is_earlier(agenda, child, time, ticket):
            break
        hole = _move(agenda, child, hole)
    agenda.event[hole], agenda.time[hole], agenda.ticket[hole] = event, time, ticket
    agenda.slot[event] = hole


@inlined
def _is_earlier(agenda: Agenda, slot: int, time: int, ticket: int) -> bool:
    return agenda.time[slot] < time or (agenda.time[slot] == time and agenda.ticket[slot] < ticket)


@inlined
def _move(agenda: Agenda, slot: int, hole: int) -> int:
    """Fill the hole from a slot, and return the new hole."""
    agenda.event[hole], agenda.time[hole] = agenda.event[slot], agenda.time[slot]
    agenda.ticket[hole], agenda.slot[agenda.event[slot]] = agenda.ticket[slot], hole
    return slot
