"""A set with a single element *pays*: its value is certain, whoever gets that element.

The value goes to the total, and is taken off each holder of the element. Holders that are left
with nothing are dropped. On the way back, the set is chosen unless another holder is.
"""

from typing import NamedTuple

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import inlined
from stripgraph_engine.set_packing.lists import span
from stripgraph_engine.set_packing.presolve.undo import (
    TRAILER,
    UNLESS_ANY,
    UndoStack,
    close_record,
    has_room,
    push,
)
from stripgraph_engine.set_packing.presolve.workspace import Workspace, drop_set


class Ledger(NamedTuple):
    """What the rules have gained, and how to undo it."""

    paid: Array  # for each element
    names: Array  # of each set, as the undo stack knows it
    undo: UndoStack


@inlined
def pay(work: Workspace, s: int, ledger: Ledger) -> None:
    e, value = work.sets.pool[work.sets.first[s]], work.values[s]
    if not has_room(ledger.undo, work.degrees[e] + TRAILER):
        return
    ledger.paid[e] += value
    survivors = 0
    for j in span(work.holders, e):
        holder = work.holders.pool[j]
        if work.values[holder] > value:
            work.values[holder] -= value
            push(ledger.undo, ledger.names[holder])
            survivors += 1
        elif work.values[holder]:
            drop_set(work, holder)
    close_record(ledger.undo, survivors, ledger.names[s], UNLESS_ANY)
