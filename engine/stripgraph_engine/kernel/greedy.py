"""The greedy test, which settles most yes-instances and confines the others to a small region."""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.kernel.stripe import within_distance
from stripgraph_engine.occurrences.greedy import greedy_matching
from stripgraph_engine.runtime.deadline import Deadline

GREEDY_SECONDS = 0.5  # around a hub, its plain search can be far slower than collecting cores


def quick_matching(
    graph: Graph, pattern: Pattern, k: int, deadline: Deadline
) -> tuple[Array, bool]:
    """A greedy matching with at most k occurrences, and whether its search ran to the end."""
    brief = Deadline(GREEDY_SECONDS, within=deadline)
    found = brief.watch(lambda: greedy_matching(graph, pattern, brief, most=k))
    return found, not brief.flag[0]


def distant_vertices(graph: Graph, maximal: Array) -> Array:
    """Vertices in no occurrence: each touches a `maximal` matching, so lies within h of it."""
    close = within_distance(graph, maximal.ravel(), maximal.shape[1])
    return np.delete(np.arange(graph.n), close)
