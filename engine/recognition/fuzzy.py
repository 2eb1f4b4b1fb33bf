"""Fuzzy circular-arc graphs and their arc models (thm:circ:fuzzy-reg).

Each fuzzy pair (A, B) is replaced by a path a'-a-b-b' with a, a' in A and b, b' in B. The graph
is fuzzy circular-arc exactly if the result has a round order. There b is the last neighbour of a,
or the other way round, so the arcs of A and B can be made to touch in one point.
"""

from dataclasses import dataclass

import numpy as np

from engine.family import Array, Family, offsets
from engine.graph import Graph
from engine.recognition.arcs import arcs_of_orders, reaches
from engine.recognition.numbering import Numbered, filtered, without_twins
from engine.recognition.orientation import narrow_components, oriented_orders
from engine.recognition.pairs import fuzzy_pairs
from engine.recognition.verdict import ArcModel


@dataclass(frozen=True, eq=False)
class ComponentModels:
    """A model for each component on a circle of its own. It means nothing unless `is_fuzzy`."""

    is_fuzzy: Array  # bool, by component
    lengths: Array  # int32, by component
    arcs: Array  # int32 (n, 2)


def fuzzy_model(graph: Graph) -> ArcModel | None:
    """Almost proper, almost strict arcs for the graph, or None if it is not fuzzy circular-arc.

    >>> fuzzy_model(Graph.from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 0)])).arcs.tolist()
    [[0, 1], [1, 2], [1, 2], [0, 1]]
    """
    return fuzzy_model_of(without_twins(graph))


def fuzzy_model_of(graph: Numbered) -> ArcModel | None:
    """Several components share the circle, so none of them may go round it."""
    if not narrow_components(graph).all():
        return None
    models = component_models(graph)
    wraps = (models.arcs[:, 0] > models.arcs[:, 1]).any()
    if not models.is_fuzzy.all() or (wraps and len(models.lengths) > 1):
        return None
    origins = offsets(models.lengths).astype(np.int32)
    arcs = models.arcs + origins[graph.component, None]
    return ArcModel(int(origins[-1]), arcs[graph.image])


def component_models(graph: Numbered) -> ComponentModels:
    is_fuzzy = narrow_components(graph)
    leader, mate = fuzzy_pairs(graph, is_fuzzy)
    refused = ~is_fuzzy[graph.component]  # such a component shrinks to a point
    leader[refused], mate[refused] = graph.bounds[graph.component[refused]], -1
    near, vertices, delegate = _with_paths(graph.near, leader, mate)
    bounds = np.searchsorted(vertices, graph.bounds)
    order, out, is_round = oriented_orders(near, bounds)
    is_fuzzy &= is_round
    out[~np.repeat(is_round, np.diff(bounds))] = 0
    order = vertices[order]
    kept = delegate[order] == order
    order, (bounds, out) = order[kept], _restricted(bounds, out, kept)
    position = np.empty(graph.n, np.int64)
    position[order] = np.arange(len(order))
    circle, reach = reaches(bounds, out)
    touching = leader[order[reach]] == mate[order]
    arcs, lengths = arcs_of_orders(bounds, out, touching)
    # Each pair must have one touching arc, and that must be the first to end in its gap.
    paired = np.flatnonzero(mate[order] >= 0)
    other = position[delegate[mate[order[paired]]]]
    touches = arcs[paired, 1] == arcs[other, 0]
    is_fuzzy[circle[paired[touches == (arcs[other, 1] == arcs[paired, 0])]]] = False
    return ComponentModels(is_fuzzy, lengths, arcs[position[delegate]])


def _with_paths(near: Family, leader: Array, mate: Array) -> tuple[Family, Array, Array]:
    """The graph with a path for each pair, its vertices, and who stands for each vertex in it."""
    everyone = np.arange(len(near))
    paired = np.flatnonzero(mate >= 0)
    rows = near.take(paired)
    tails = paired[rows.owners]
    across = np.flatnonzero((leader[rows.items] == mate[tails]) & (leader[tails] < mate[tails]))
    chosen = np.full(len(near), -1)
    chosen[leader[tails[across]]] = across
    chosen = chosen[chosen >= 0]
    middles = np.concatenate([tails[chosen], rows.items[chosen]])
    delegate = everyone.copy()
    delegate[leader[middles]] = middles
    delegate = delegate[leader]
    is_delegate = delegate == everyone
    others = paired[~is_delegate[paired]]
    spare = np.full(len(near), -1)
    spare[leader[others]] = others
    kept = is_delegate | (spare[leader] == everyone)
    vertices = np.flatnonzero(kept)
    rows = near.take(vertices)
    tails, heads = vertices[rows.owners], rows.items
    cut = (leader[heads] == mate[tails]) & ~(is_delegate[tails] & is_delegate[heads])
    rows = filtered(rows, kept[heads] & ~cut)
    return Family(rows.starts, offsets(kept).astype(np.int32)[rows.items]), vertices, delegate


def _restricted(bounds: Array, out: Array, kept: Array) -> tuple[Array, Array]:
    """The bounds and the numbers of later neighbours when only the `kept` positions remain."""
    circle, reach = reaches(bounds, out)
    before = offsets(kept)
    bounds = before[bounds]
    wraps = reach < np.arange(len(out))
    return bounds, (before[reach + 1] - before[1:] + wraps * np.diff(bounds)[circle])[kept]
