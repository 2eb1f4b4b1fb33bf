"""Sets of two elements are the edges of a graph, and Edmonds' duals are a step `prices` for it."""

import numpy as np

from stripgraph_engine.definitions.rounding import Rounding
from stripgraph_engine.graphs.decimals import exact_sum, widened
from stripgraph_engine.graphs.family import offsets
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.polynomial.edmonds import maximum_matching
from stripgraph_engine.proofs.parts import Part, Step, priced
from stripgraph_engine.runtime.deadline import Deadline

_PER_GROUP = 3  # a checker's operations, for each group that holds an end of an edge


def matched(part: Part, work: int, deadline: Deadline) -> Step | None:
    """None if a set is no pair, or if the odd sets nest so deeply that a check passes `work`."""
    if not len(part.sets) or (part.sets.sizes != 2).any():
        return None
    ends = part.sets.items.reshape(-1, 2)
    graph = Graph.from_edges(len(part.cliques), ends)
    rounding, weights = Rounding.fitting([part.values], graph), np.zeros(graph.m, np.int64)
    np.maximum.at(weights, graph.edge_numbers(*ends.T), rounding.applied(part.values))
    duals = maximum_matching(graph, weights, deadline)[1]
    degrees, first = offsets(graph.degrees[duals.order]), duals.set_starts
    spent = _PER_GROUP * exact_sum(degrees[first + duals.set_sizes] - degrees[first])
    if spent > work:
        return None
    prices, odd_prices = (
        widened(side, rounding.step) * rounding.step for side in (duals.prices, duals.set_prices)
    )
    odd_sets = zip(duals.odd_sets, odd_prices.tolist(), strict=True)
    groups = [[part.cliques[members].tolist(), 2, price] for members, price in odd_sets]
    total = exact_sum(prices) + exact_sum(odd_prices.astype(object) * (duals.set_sizes // 2))
    return Step(total // 2, priced(part.cliques, prices, 2).json | {"groups": groups}, spent)
