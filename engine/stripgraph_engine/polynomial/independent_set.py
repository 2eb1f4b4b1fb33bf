"""A maximum independent set of a claw-free graph, in polynomial time.

An independent set has at most one vertex in each clique C(r), so it lends each strip-vertex to at
most one strip. A strip gains at most one vertex for each end that it is lent. Its four optima, with
either boundary allowed or not, therefore select a gadget of at most two edges on the strip-graph,
and a maximum matching of the gadgets is the best way to lend.
"""

import numpy as np

from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.greedy import greedy_matching
from stripgraph_engine.polynomial.edmonds import maximum_matching
from stripgraph_engine.polynomial.stripe import stripe_optima
from stripgraph_engine.runtime.deadline import Deadline, Expired

NEITHER, FIRST, SECOND, BOTH = range(4)  # the ends that a strip is lent, as bits


def maximum_independent_set(
    graph: Graph, structure: StripStructure | None, deadline: Deadline
) -> Matching:
    """If time is up, perhaps before there is a `structure`, a maximal set and a true bound."""
    pattern = Pattern.parse("K1")
    try:
        if structure is None:
            raise Expired
        chosen = _optima(graph, structure, pattern, deadline)
    except Expired:
        maximal = greedy_matching(graph, pattern, Deadline())
        # Once claws are ruled out, each of its vertices has at most two independent neighbours.
        bound = graph.n if structure is None else min(graph.n, 2 * len(maximal))
        return Matching(maximal, bound, "matching")

    strip_of, strips = structure.strip_of, len(structure.shapes)
    sizes = np.stack([np.bincount(strip_of[row], minlength=strips) for row in chosen])
    edges, owners, ends = _gadgets(structure, sizes - sizes[NEITHER])
    gadgets = Graph.from_edges(int(edges.max(initial=-1)) + 1, edges)
    matched, duals = maximum_matching(gadgets, None, deadline)
    used = _rows_of(matched, edges)
    lent = np.bincount(owners[used], ends[used], minlength=strips).astype(np.intp)
    vertices = np.flatnonzero(chosen[lent[strip_of], np.arange(graph.n)])
    return Matching(
        vertices.astype(np.int32)[:, None], int(sizes[NEITHER].sum()) + duals.bound, "matching"
    )


def _optima(graph: Graph, structure: StripStructure, pattern: Pattern, deadline: Deadline) -> Array:
    """bool (4, n): for each choice of ends, a maximum independent set of every strip."""
    strip_of = structure.strip_of
    needs = structure.sides @ np.array([FIRST, SECOND])
    is_alone = np.bincount(strip_of)[strip_of] == 1  # a spot, or a stripe of one vertex
    has_end = structure.ends[strip_of] >= 0
    present = has_end @ np.array([FIRST, SECOND])
    chosen = np.zeros((4, graph.n), bool)
    for lent in (NEITHER, FIRST, SECOND, BOTH):
        # An end that a strip does not have changes nothing.
        fresh = lent & ~present == 0
        chosen[lent] = chosen[lent & present, np.arange(graph.n)]
        allowed = fresh & (needs & ~lent == 0)
        chosen[lent, allowed & is_alone] = True
        chosen[lent, stripe_optima(graph, structure, allowed & ~is_alone, pattern, deadline)] = True
    return chosen


def _gadgets(structure: StripStructure, gains: Array) -> tuple[Array, Array, Array]:
    """The edges of all gadgets, and for each its strip and the ends that it lends.

    An end that gains by itself gets a pendant edge. Two such edges share their new vertex if the
    gains do not add up. A strip that gains only from both ends is an edge between them.
    """
    first, second = structure.ends.T
    own = len(structure.cliques) + 2 * np.arange(len(first))
    kinds = [
        (FIRST, gains[FIRST] > 0, first, own),
        (SECOND, gains[SECOND] > 0, second, own + (gains[BOTH] == 2)),
        (BOTH, gains[BOTH] > gains[FIRST] + gains[SECOND], first, second),
    ]
    return (
        np.concatenate([np.column_stack([tails, heads])[has] for _, has, tails, heads in kinds]),
        np.concatenate([np.flatnonzero(has) for _, has, _, _ in kinds]),
        np.concatenate([np.full(has.sum(), lent) for lent, has, _, _ in kinds]),
    )


def _rows_of(wanted: Array, edges: Array) -> Array:
    """For each wanted edge, one row of `edges` that holds it in either direction."""
    keys, wanted_keys = (np.sort(pairs) @ np.array([1 << 32, 1]) for pairs in (edges, wanted))
    order = np.argsort(keys)
    return order[np.searchsorted(keys[order], wanted_keys)]
