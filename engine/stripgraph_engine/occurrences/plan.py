"""The order in which a search places the vertices of a pattern.

A plan is a matrix with one row for each step. Each step names a placed neighbour, whose
neighbourhood holds the candidates. Symmetries of the pattern would make the search meet one
occurrence many times, so a step may also demand a larger vertex than an earlier step took
(Grochow and Kellis, RECOMB 2007).
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.pattern import Pattern

# The columns of a plan. NEEDED counts the adjacent earlier steps, which are listed from EARLIER on.
VERTEX, PARENT, ABOVE, DEGREE, NEEDED, EARLIER = range(6)

_SYMMETRY_STEPS = 200_000  # past this, symmetries are left unbroken, which only costs repeats


@lru_cache(maxsize=64)
def search_plan(pattern: Pattern) -> Array:
    """A plan that finds each copy of the pattern once."""
    symmetries = _Symmetries(pattern)
    return _plan(symmetries, int(np.argmax(pattern.graph.degrees)), first_free_step=0)


def anchored_plans(pattern: Pattern) -> list[Array]:
    """Plans that together find each copy through the vertex placed first."""
    symmetries = _Symmetries(pattern)
    plans, left = [], list(range(pattern.size))
    while left:
        plans.append(_plan(symmetries, left[0], first_free_step=1))
        order = plans[-1][:, VERTEX].tolist()
        left = [v for v in left[1:] if not symmetries.maps(order, 0, v)]
    return plans


def _plan(symmetries: "_Symmetries", first: int, first_free_step: int) -> Array:
    near = symmetries.near
    order = _placing_order(near, first)
    plan = np.full((len(order), EARLIER + len(order)), -1, np.int32)
    for step, v in enumerate(order):
        earlier = [i for i in range(step) if order[i] in near[v]]
        alike = (i for i in reversed(range(first_free_step, step)) if symmetries.maps(order, i, v))
        parent = earlier[0] if earlier else -1
        plan[step, :EARLIER] = v, parent, next(alike, -1), len(near[v]), len(earlier)
        plan[step, EARLIER : EARLIER + len(earlier)] = earlier
    return plan


def _placing_order(near: list[set[int]], first: int) -> list[int]:
    """Always the vertex with the most placed neighbours, so that dead ends show early."""
    order, left = [first], set(range(len(near))) - {first}
    placed_neighbours = Counter(near[first])
    while left:
        v = max(left, key=lambda u: (placed_neighbours[u], len(near[u]), -u))
        order.append(v)
        left.remove(v)
        placed_neighbours.update(near[v])
    return order


class _Symmetries:
    """A search for automorphisms of the pattern, with a bounded number of steps in all."""

    def __init__(self, pattern: Pattern) -> None:
        self.near = [set(row) for row in pattern.graph.rows.tolist()]
        self._steps = _SYMMETRY_STEPS
        # Twins have equal open or equal closed neighbourhoods, and so share one of two numbers.
        numbers: dict[frozenset[int], int] = {}
        self._twins = [
            {numbers.setdefault(frozenset(s), len(numbers)) for s in (row, row | {v})}
            for v, row in enumerate(self.near)
        ]

    def maps(self, order: list[int], step: int, target: int) -> bool:
        """Whether one is found that fixes `order[:step]` and sends `order[step]` to `target`."""
        near, v = self.near, order[step]
        if len(near[v]) != len(near[target]):
            return False
        if self._twins[v] & self._twins[target]:
            return True
        if self._steps <= 0:
            return False
        image = {u: u for u in order[:step]}
        choices = [iter({target}.intersection(self._candidates(image, v)))]
        while choices and self._steps > 0:
            v = order[step + len(choices) - 1]
            image.pop(v, None)
            choice = next(choices[-1], None)
            if choice is None:
                choices.pop()
                continue
            image[v] = choice
            if len(image) == len(order):
                return True
            choices.append(self._candidates(image, order[len(image)]))
        return False

    def _candidates(self, image: dict[int, int], v: int) -> Iterator[int]:
        near, used = self.near, set(image.values())
        wanted = {image[u] for u in near[v] if u in image}
        pool = near[next(iter(wanted))] if wanted else range(len(near))
        self._steps -= len(pool) + len(used) // 8
        fitting = (u for u in pool if u not in used and len(near[u]) == len(near[v]))
        return iter([u for u in fitting if near[u] & used == wanted])
