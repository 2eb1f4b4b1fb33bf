"""The three cheap rules, each of which feeds the others, applied until none fires."""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.lists import keep_living
from stripgraph_engine.set_packing.presolve.dominated_elements import drop_if_dominated
from stripgraph_engine.set_packing.presolve.dominated_sets import Comparison, drop_supersets
from stripgraph_engine.set_packing.presolve.payment import Ledger, pay
from stripgraph_engine.set_packing.presolve.workspace import LENGTH, Workspace, dequeue

_EFFORT = 300  # comparisons for an average set; a dense system is reduced in part
_ADVANCE = 20_000_000  # comparisons, before any are earned


def apply_basic_rules(
    work: Workspace, ledger: Ledger, deadline: Deadline, kinds: Array | None = None
) -> None:
    """With `kinds`, no set pays, and a set is dropped only for one of its own kind."""
    sets, elements = len(work.values), len(work.degrees)
    comparison = Comparison(
        np.zeros(sets, np.int64),
        np.zeros(sets, np.int16) if kinds is None else kinds.astype(np.int16),
        np.full(elements, -1, np.int32),
    )
    _drain(work, ledger, comparison, np.zeros(elements, np.int64), kinds is None, deadline.flag)


@borrowing
def _drain(
    work: Workspace, ledger: Ledger, comparison: Comparison, tally: Array, paying: bool, stop: Array
) -> None:
    stamp, effort = 1, _ADVANCE
    while work.thinned.extent[LENGTH] + work.shrunk.extent[LENGTH] and not stop[0]:
        while work.thinned.extent[LENGTH] and not stop[0]:
            stamp = drop_if_dominated(work, dequeue(work.thinned), tally, stamp)
        while work.shrunk.extent[LENGTH] and not stop[0]:
            s = dequeue(work.shrunk)
            if not work.values[s]:
                continue
            keep_living(work.sets, s, work.degrees)
            if work.sets.size[s] == 1 and paying:
                pay(work, s, ledger)
            else:
                effort += _EFFORT - drop_supersets(work, s, comparison, effort)
