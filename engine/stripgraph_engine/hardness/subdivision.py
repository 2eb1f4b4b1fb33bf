"""Graph Matching to Induced Graph Matching, by subdividing every edge of the graph and the pattern.

With minimum degree 3 in the pattern, its own vertices can only lie on the graph's own vertices.
"""

import numpy as np

from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.hardness.instance import Instance, Source, check_edges


def from_packing(graph: Graph, pattern: Pattern, k: int) -> Instance:
    """A solution lifts to vertex-disjoint copies of the pattern, each in the pattern's order."""
    if pattern.graph.degrees.min() < 3:
        raise InvalidInput(
            f"this reduction needs a pattern of minimum degree 3, such as K4, not {pattern.name}"
        )

    def translate(occurrences: Array) -> list[list[int]]:
        return occurrences[:, : pattern.size].tolist()

    longer = Pattern.of(subdivided(pattern.graph))
    return Instance(subdivided(graph), longer, k, Source(graph, k, pattern), translate)


def subdivided(graph: Graph) -> Graph:
    """The graph with the new vertex n + i in the middle of edge i."""
    check_edges(2 * graph.m)
    middles = np.repeat(graph.n + np.arange(graph.m), 2)
    return Graph.from_edges(graph.n + graph.m, np.column_stack([graph.edges().ravel(), middles]))
