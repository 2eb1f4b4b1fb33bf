"""Weights of any size and precision, brought into the range of the solvers' 64-bit integers.

Dividing by the greatest common divisor is exact, and nearly always enough. Otherwise weights are
rounded up to a coarser step. A bound for the rounded weights then holds for the true ones, and an
optimum of the rounded weights is within a known tolerance of the true optimum.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from stripgraph_engine.definitions.matching import Outcome
from stripgraph_engine.graphs.decimals import exact_sum, magnitude, shown
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph

MAX_TOTAL = 2**57  # of a solution
_ROOM_FOR_PRICES = 8  # times as much

AnyOutcome = TypeVar("AnyOutcome", bound=Outcome[Any])


@dataclass(frozen=True)
class Rounding:
    """The solvers count in `step`s.

    >>> huge = np.array([3 * 10**30, 10**30], object)
    >>> Rounding.fitting([huge], Graph.from_edges(2, [])).applied(huge).tolist()
    [3, 1]
    """

    step: int

    @staticmethod
    def fitting(weights: list[Array], graph: Graph, terms: int = 1) -> "Rounding":
        """The finest step for occurrences in `graph` that are worth a sum of `terms` weights.

        A solution has at most n occurrences, and a bound has a price for up to n + m cliques.
        """
        count = max(graph.n, (graph.n + graph.m) // _ROOM_FOR_PRICES) + 1
        largest = max(map(magnitude, weights), default=0) * terms * count
        step = math.gcd(*(int(np.gcd.reduce(side)) for side in weights if len(side))) or 1
        if largest // step > MAX_TOTAL:
            step = 10 ** len(str(largest // (MAX_TOTAL // 2)))
        return Rounding(step)

    def applied(self, weights: Array) -> Array:
        if self.step > MAX_TOTAL:
            weights = weights.astype(object)
        return (-(-weights // self.step)).astype(np.int64)

    def undone(self, found: AnyOutcome, values: Array, places: int) -> AnyOutcome:
        """A result for the rounded weights as one for the true weights, which give it `values`."""
        tolerance = found.value * self.step - exact_sum(values)
        details = {"tolerance": shown(tolerance, places, upwards=True)} if tolerance else {}
        return replace(
            found,
            upper_bound=found.upper_bound * self.step,
            details=found.details | details,
            values=values,
            places=places,
            tolerance=tolerance,
        )
