"""List all footprints, and pack them."""

from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.footprints.task import Task
from stripgraph_engine.set_packing import pack_sets


def solve_explicitly(task: Task) -> Matching:
    """Raises `TooLarge` if the footprints are too many, and `Expired` while they are listed."""
    sets, witnesses = task.listed()
    packing = pack_sets(sets, task.deadline, task.seed, task.executor, task.enough)
    occurrences = witnesses[packing.chosen]
    if len(occurrences) < packing.upper_bound:
        # On a regular graph, greedy alone can beat a search that had little time.
        occurrences = max(task.completed(occurrences), task.completed(occurrences[:0]), key=len)
    bound = min(packing.upper_bound, task.graph.n // task.pattern.size)
    details = {"footprints": len(sets), "after_reductions": packing.sets_left}
    return Matching(occurrences, bound, "packing", details)
