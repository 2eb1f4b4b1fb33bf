"""Recognition of claw-free graphs and their subclasses, with certificates."""

from stripgraph_engine.definitions.verdict import Verdict
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.recognition.classes import verdicts
from stripgraph_engine.verification.certificates import verify_verdicts


def recognize(graph: Graph) -> dict[str, Verdict]:
    """A verdict for each name in `CLASSES`, with its certificate verified.

    >>> recognize(Graph.from_edges(3, [(0, 1), (1, 2)]))["line"].holds
    True
    """
    found = verdicts(graph)
    verify_verdicts(graph, found)
    return found
