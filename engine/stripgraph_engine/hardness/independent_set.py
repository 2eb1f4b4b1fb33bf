"""Two reductions from Independent Set. A solution of either lifts to an independent set."""

import numpy as np

from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.line_graph import line_graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.hardness.instance import Instance, Source, check_edges
from stripgraph_engine.hardness.subdivision import subdivided


def to_clique_matching(graph: Graph, pattern: Pattern, k: int) -> Instance:
    """thm:hardness:clique: each vertex becomes h twins, which keeps a graph K_{1,4}-free."""
    if not pattern.is_complete:
        raise InvalidInput(
            f"this reduction needs a complete pattern such as K3, not {pattern.name}"
        )
    h = pattern.size
    check_edges(graph.m * h * h + graph.n * pattern.graph.m)
    twins = np.arange(graph.n * h).reshape(-1, h)
    across = twins[graph.edges()][:, [[0], [1]], np.indices((h, h)).reshape(2, -1)]
    edges = [twins[:, pattern.graph.edges()], across.transpose(0, 2, 1)]
    built = Graph.from_edges(graph.n * h, np.concatenate([part.reshape(-1, 2) for part in edges]))

    def translate(occurrences: Array) -> list[int]:
        return sorted((occurrences[:, 0] // h).tolist())

    return Instance(built, pattern, k, Source(graph, k, pattern), translate)


def to_triangle_matching(graph: Graph, k: int) -> Instance:
    """thm:line:hard: the line graph of a subdivided cubic graph has a triangle for each vertex."""
    if (graph.degrees != 3).any():
        degree = graph.degrees[graph.degrees != 3][0]
        raise InvalidInput(f"this reduction needs a cubic graph, and a vertex has degree {degree}")
    root = subdivided(graph)

    def translate(occurrences: Array) -> list[int]:
        return sorted(root.edges()[occurrences[:, 0], 0].tolist())

    return Instance(line_graph(root), Pattern.parse("K3"), k, Source(graph, k), translate)
