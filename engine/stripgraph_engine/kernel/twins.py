"""True twins beyond those that one occurrence can use, such as most parallel spots."""

import numpy as np

from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.graphs.twins import twin_leaders


def surplus_twins(graph: Graph, pattern: Pattern) -> Array:
    """Vertices whose deletion keeps the optimum.

    Twins are adjacent, so only one occurrence uses a class, and they are twins in the pattern too.

    >>> surplus_twins(Pattern.parse("K4").graph, Pattern.parse("paw")).tolist()
    [2, 3]
    """
    usable = np.bincount(twin_leaders(pattern.graph)).max()
    classes = Family.from_labels(graph.n, twin_leaders(graph))
    rank = np.arange(graph.n) - classes.starts[classes.owners]
    return classes.items[rank >= usable]
