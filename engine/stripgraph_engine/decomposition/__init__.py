"""The strip-structure of a claw-free graph (thm:prelim:main)."""

from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.graphs.graph import Graph


def decompose(graph: Graph) -> StripStructure:
    """A verified strip-structure of spots and of stripes with the theorem's two shapes.

    Raises `NotClawFree`. The cliques of a line graph are the stars of its root.

    >>> decompose(Graph.from_edges(3, [(0, 1), (1, 2)])).cliques.tolist()
    [[0, 1], [1, 2]]
    """
    from stripgraph_engine.decomposition.construction import verified_structure

    return verified_structure(graph)
