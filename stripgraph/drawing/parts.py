"""The part of a large graph that a picture has room for."""

import itertools
from collections.abc import Sequence

import numpy as np

from stripgraph.drawing.view import View
from stripgraph_engine.graphs.family import Array, distinct
from stripgraph_engine.graphs.graph import Graph


def nearest(graph: Graph, centres: Sequence[int], count: int, edges: int, spread: bool) -> Array:
    """Up to `count` vertices with up to `edges` edges, those nearest to the centres first.

    With `spread`, other components follow when those of the centres are used up.
    """
    order = list(dict.fromkeys(map(int, centres)))[:count]
    seen, others = set(order), iter(range(graph.n if spread else 0))
    for position, v in enumerate(order):
        if len(order) == count:
            break
        fresh = [w for w in graph.neighbours(v)[: 2 * count].tolist() if w not in seen]
        if not fresh and position == len(order) - 1:
            fresh = list(itertools.islice((w for w in others if w not in seen), 1))
        order += fresh[: count - len(order)]
        seen.update(fresh)
    while graph.induced(np.sort(order)).m > edges:
        del order[len(order) * 9 // 10 :]
    return np.sort(np.array(order, np.int32))


def with_whole_occurrences(view: View, vertices: Array) -> Array:
    """Add the rest of each occurrence that the vertices meet.

    In a schedule that would never end, so there a picture marks only those that it holds whole.
    """
    if view.occurrences is None:
        return vertices
    met = distinct(view.occurrence_of[vertices])
    return np.union1d(vertices, view.occurrences.members.take(met[met >= 0]).items)
