"""Recognition of claw-free graphs and their subclasses, with certificates."""

from engine.graph import Graph
from engine.recognition.verdict import Verdict


def recognize(graph: Graph) -> dict[str, Verdict]:
    """A verdict for each name in `CLASSES`, with its certificate verified.

    >>> recognize(Graph.from_edges(3, [(0, 1), (1, 2)]))["line"].holds
    True
    """
    from engine.recognition.classes import verdicts
    from engine.verification.certificates import verify_verdicts

    found = verdicts(graph)
    verify_verdicts(graph, found)
    return found
