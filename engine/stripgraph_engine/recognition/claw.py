"""The claw test."""

import itertools
from typing import cast

from stripgraph_engine.definitions.verdict import Claw
from stripgraph_engine.errors import NotClawFree
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.numbering import Numbered, without_twins
from stripgraph_engine.recognition.simplicial import Cover, simplicial_cover
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.verification.certificates import verify_claw

PROBED_CENTRES, PROBED_NEIGHBOURS = 8, 12


def find_claw(graph: Graph) -> Claw | None:
    """A claw, the centre first, or None if the graph is claw-free.

    >>> find_claw(Graph.from_edges(4, [(3, 0), (3, 1), (3, 2)]))
    (3, 0, 1, 2)
    """
    if graph.n < 4:
        return None
    try:
        claw_free_cover(graph)
    except NotClawFree as error:
        return cast(Claw, error.claw)
    return None


def claw_free_cover(graph: Graph) -> tuple[Numbered, Cover]:
    """The graph without its twins, and its simplicial cliques. Raises `NotClawFree`."""
    report("testing for claws")
    claw = obvious_claw(graph)
    if claw is None:
        reduced = without_twins(graph)
        cover = simplicial_cover(reduced)
        if cover.claw is None:
            return reduced, cover
        claw = cover.claw
    verify_claw(graph, claw)
    raise NotClawFree(claw)


def obvious_claw(graph: Graph) -> Claw | None:
    """A claw among a few neighbours of a few vertices. Real networks have one, so they are
    refused before any pass over the edges and before anything is compiled.
    """
    if graph.m < 3:
        return None
    spread = range(0, graph.n, -(-graph.n // PROBED_CENTRES))
    for centre in (int(graph.degrees.argmax()), *spread):
        row = graph.neighbours(centre)
        sample = row[:: len(row) // PROBED_NEIGHBOURS + 1].tolist()
        later = {v: set(sample[i + 1 :]) for i, v in enumerate(sample)}
        far = {v: rest.difference(graph.neighbours(v).tolist()) for v, rest in later.items()}
        for a, b in itertools.combinations(sample, 2):
            if b in far[a] and not far[a].isdisjoint(far[b]):
                return centre, a, b, min(far[a] & far[b])
    return None
