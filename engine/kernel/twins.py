"""True twins beyond those that one occurrence can use, such as most parallel spots."""

import numpy as np

from engine.family import Array, Family
from engine.graph import Graph
from engine.pattern import Pattern
from engine.recognition.twins import twin_leaders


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
