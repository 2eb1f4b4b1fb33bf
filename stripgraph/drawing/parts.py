"""The part of a large graph that a picture has room for."""

import bisect
import itertools
from collections.abc import Sequence

import numpy as np

from stripgraph.drawing.view import View
from stripgraph_engine.graphs.family import Array, distinct
from stripgraph_engine.graphs.graph import Graph


def nearest(graph: Graph, centres: Sequence[int], count: int, spread: bool) -> Array:
    """Up to `count` vertices, in order of their distance from the centres.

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
    return np.array(order, np.int32)


def affordable(view: View, order: Array, least: int, count: int, edges: int) -> Array:
    """The first vertices of the order, `least` or as many as fit with their occurrences."""

    def is_too_many(length: int) -> bool:
        vertices = with_whole_occurrences(view, order[:length])
        return len(vertices) > count or view.graph.induced(vertices).m > edges

    return order[: max(least, bisect.bisect(range(1, len(order) + 1), False, key=is_too_many))]


def with_whole_occurrences(view: View, vertices: Array) -> Array:
    """Sort the vertices, and add the rest of each occurrence that the vertices meet.

    In a schedule that would never end, so there a picture marks only those that it holds whole.
    """
    if view.occurrences is None:
        return np.sort(vertices)
    met = distinct(view.occurrence_of[vertices])
    return np.union1d(vertices, view.occurrences.members.take(met[met >= 0]).items)
