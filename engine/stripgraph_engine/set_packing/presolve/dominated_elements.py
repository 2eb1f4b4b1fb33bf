"""An element whose holders all share another element forbids nothing new, and is dropped."""

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import inlined
from stripgraph_engine.set_packing.lists import keep_living, span
from stripgraph_engine.set_packing.presolve.workspace import Workspace, drop_element


@inlined
def drop_if_dominated(work: Workspace, e: int, tally: Array, stamp: int) -> int:
    """`tally` has a number below `stamp` for each element. Returns the next such stamp."""
    if work.holders.size[e] > 2 * work.degrees[e]:
        keep_living(work.holders, e, work.values)
    # An element's tally is `stamp + met` while it lies in all the holders met so far.
    met = common = 0
    for j in span(work.holders, e):
        s = work.holders.pool[j]
        if not work.values[s]:
            continue
        common = 0
        for i in span(work.sets, s):
            f = work.sets.pool[i]
            if tally[f] == stamp + met if met else f != e and work.degrees[f] > 0:
                tally[f] = stamp + met + 1
                common += 1
        met += 1
        if not common:
            break
    if common:
        drop_element(work, e)
    return stamp + met + 1
