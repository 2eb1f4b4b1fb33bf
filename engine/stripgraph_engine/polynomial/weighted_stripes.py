"""Independent sets of the greatest weight inside stripes."""

import numpy as np

from stripgraph_engine.definitions.structure import FUZZY_CIRCULAR_ARC, SPOT, StripStructure
from stripgraph_engine.definitions.verdict import ArcModel
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.polynomial.arcs.circle import straightened
from stripgraph_engine.polynomial.arcs.heaviest import heaviest_chain
from stripgraph_engine.polynomial.arcs.spans import Circle
from stripgraph_engine.polynomial.small_alpha import heaviest_small_set
from stripgraph_engine.runtime.deadline import Deadline


def heaviest_in_stripes(
    graph: Graph, structure: StripStructure, allowed: Array, weights: Array, deadline: Deadline
) -> Array:
    """The vertices of an optimum of each stripe, among those that are true in `allowed`.

    Their weights must be positive. Edges between strips are ignored. Raises `Expired`.
    """
    strip_of, shapes = structure.strip_of, structure.shapes
    left = allowed & (shapes != SPOT)[strip_of]
    vertices = np.flatnonzero(allowed & (shapes == FUZZY_CIRCULAR_ARC)[strip_of])
    found: list[Array] = [np.empty(0, np.int32)]
    if len(vertices):  # all that can be opened share one line
        circles, arcs = strip_of[vertices], np.zeros((graph.n, 2), np.int32)
        starts, ends, closed = straightened(structure.lengths, circles, structure.arcs[vertices])
        straight = vertices[~closed[circles]]
        arcs[straight] = np.column_stack([starts, ends])[~closed[circles]]
        line = Circle(graph, ArcModel(int(structure.lengths.sum()), arcs))
        found.append(_on_arcs(line, straight, weights, deadline))
        left[straight] = False
    others = Family.from_labels(len(shapes), np.where(left, strip_of, -1))
    for strip in np.flatnonzero(others.sizes).tolist():
        vertices = others[strip]
        part = graph.induced(vertices)
        if shapes[strip] == FUZZY_CIRCULAR_ARC:
            ring = Circle(part, ArcModel(int(structure.lengths[strip]), structure.arcs[vertices]))
            found.append(vertices[_on_arcs(ring, np.arange(part.n), weights[vertices], deadline)])
        else:
            found.append(vertices[heaviest_small_set(part, weights[vertices], deadline)])
    deadline.check()
    return np.concatenate(found)


def _on_arcs(circle: Circle, vertices: Array, weights: Array, deadline: Deadline) -> Array:
    spans = circle.spans(vertices.astype(np.int32).reshape(-1, 1), weights[vertices])
    return heaviest_chain(circle, spans, deadline)[0].ravel()
