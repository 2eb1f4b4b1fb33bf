"""From a graph to its simplicial cliques, and from those to a verified strip-structure."""

from engine.decomposition.from_cliques import structure_of_cover
from engine.decomposition.from_root import structure_of_root
from engine.decomposition.structure import StripStructure
from engine.errors import NotClawFree
from engine.graph import Graph
from engine.progress import report
from engine.recognition.claw import obvious_claw
from engine.recognition.numbering import without_twins
from engine.recognition.root import find_root
from engine.recognition.simplicial import simplicial_cover
from engine.verification.certificates import verify_claw
from engine.verification.decomposition import verify_decomposition


def verified_structure(graph: Graph) -> StripStructure:
    structure = _structure(graph)
    report("verifying the decomposition")
    verify_decomposition(graph, structure)
    return structure


def _structure(graph: Graph) -> StripStructure:
    report("finding the cliques")
    claw = obvious_claw(graph)
    if claw is None:
        reduced = without_twins(graph)
        cover = simplicial_cover(reduced)
        claw = cover.claw
    if claw is not None:
        verify_claw(graph, claw)
        raise NotClawFree(claw)
    report("classifying the strips")
    root = find_root(reduced, cover)
    return structure_of_cover(reduced, cover) if root is None else structure_of_root(root)
