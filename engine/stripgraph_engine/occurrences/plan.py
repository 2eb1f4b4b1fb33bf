"""The order in which a search places the vertices of a pattern.

Each step names a placed neighbour, whose neighbourhood holds the candidates. Symmetries of the
pattern would make the search meet one occurrence many times, so a step may also demand a larger
vertex than an earlier step took (Grochow and Kellis, RECOMB 2007).
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.pattern import Pattern

NONE = -1

_SYMMETRY_STEPS = 200_000  # past this, symmetries are left unbroken, which only costs repeats


class Plan(NamedTuple):
    """All is indexed by step."""

    vertex: Array  # of the pattern
    degree: Array  # of that vertex
    above: Array  # the step whose image must be smaller, or NONE
    earlier: Array  # (h, h): the adjacent earlier steps in rising order, and then NONE
    needed: Array  # how many those are
    parent: Array  # the first of them, or NONE
    # The last step can look among the neighbours of the one before, which then need no counting.
    is_counted: Array
    counted: Array  # how many of the adjacent earlier steps are counted


@lru_cache(maxsize=64)
def search_plan(pattern: Pattern) -> Plan:
    """A plan that finds each copy of the pattern once."""
    symmetries = _Symmetries(pattern)
    return _plan(symmetries, int(np.argmax(pattern.graph.degrees)), first_free_step=0)


def anchored_plans(pattern: Pattern) -> list[Plan]:
    """Plans that together find each copy through the vertex placed first."""
    symmetries = _Symmetries(pattern)
    plans, left = [], list(range(pattern.size))
    while left:
        plans.append(_plan(symmetries, left[0], first_free_step=1))
        order = plans[-1].vertex.tolist()
        left = [v for v in left[1:] if not symmetries.maps(order, 0, v)]
    return plans


def _plan(symmetries: "_Symmetries", first: int, first_free_step: int) -> Plan:
    near = symmetries.near
    order = _placing_order(near, first)
    h = len(order)
    above, earlier = np.full(h, NONE), np.full((h, h), NONE)
    for step, v in enumerate(order):
        seen = [i for i in range(step) if order[i] in near[v]]
        alike = (i for i in reversed(range(first_free_step, step)) if symmetries.maps(order, i, v))
        above[step], earlier[step, : len(seen)] = next(alike, NONE), seen
    is_counted = np.ones(h, bool)
    is_counted[h - 2] = order[h - 2] not in near[order[-1]]
    return Plan(
        vertex=np.array(order),
        degree=np.array([len(near[v]) for v in order]),
        above=above,
        earlier=earlier,
        needed=(earlier != NONE).sum(axis=1),
        parent=earlier[:, 0].copy(),
        is_counted=is_counted,
        counted=((earlier != NONE) & is_counted[earlier]).sum(axis=1),
    )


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
