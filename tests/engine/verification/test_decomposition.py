import dataclasses

import numpy as np
import pytest

from stripgraph_engine.decomposition import decompose
from stripgraph_engine.definitions.structure import (
    FUZZY_CIRCULAR_ARC,
    SMALL_ALPHA,
    SPOT,
    StripStructure,
)
from stripgraph_engine.errors import VerificationError
from stripgraph_engine.generators import random_graph
from stripgraph_engine.graphs.family import Family
from stripgraph_engine.verification.decomposition import verify_decomposition
from tests.engine.shapes import circulant, complete, lettered, union


def by_hand(strip_of, cliques, ends, shapes):
    strips = len(shapes)
    return StripStructure(
        np.array(strip_of, np.int32),
        Family.of(cliques),
        np.array(ends, np.int32),
        np.array(shapes, np.int8),
        np.zeros(strips, np.int32),
        np.zeros((len(strip_of), 2), np.int32),
        np.zeros((strips, 2, 2), np.int32),
    )


PATH = lettered("ab bc cd")
PATH_STRUCTURE = {
    "strip_of": [0, 1, 2, 2],
    "cliques": [[0, 1], [1, 2]],
    "ends": [[0, -1], [0, 1], [1, -1]],
    "shapes": [SMALL_ALPHA, SPOT, SMALL_ALPHA],
}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"strip_of": [0, 1, 2]}, "do not cover"),
        ({"strip_of": [0, 1, 2, 3]}, "do not cover"),
        ({"strip_of": [0, 1, 2, 0]}, "edge between 'c' and 'd' lies in no strip"),
        ({"strip_of": [0, 1, 2, 1]}, "called a spot"),
        ({"cliques": [[0, 1], [1, 2, 3]]}, "not adjacent to all the rest of clique 1"),
        ({"cliques": [[0, 1], [1, 2, 2]]}, "repeats a vertex"),
        ({"cliques": [[0, 1], [1, 2, 4]]}, "not in the graph"),
        ({"cliques": [[0, 1], [1, 2], []]}, "clique 2 is empty"),
        ({"cliques": [[0, 1], [1]]}, "shares no vertex"),
        ({"cliques": [[0, 1, 2], [1, 2]]}, "'c' lies in clique 0, where its strip does not end"),
        ({"ends": [[0, -1], [0, 1], [2, -1]]}, "not listed"),
        ({"ends": [[0, 0], [0, 1], [1, -1]]}, "ends twice"),
        ({"ends": [[-1, 0], [0, 1], [1, -1]]}, "no first"),
        ({"shapes": [SPOT, SPOT, SMALL_ALPHA]}, "called a spot"),
        ({"shapes": [SMALL_ALPHA] * 3}, "'b' lies in both boundaries"),
        ({"shapes": [7, SPOT, SMALL_ALPHA]}, "unknown shape"),
        ({"shapes": [FUZZY_CIRCULAR_ARC, SPOT, SMALL_ALPHA]}, "arc of 'a'"),
    ],
)
def test_each_rule_of_a_strip_structure(change, message, both_modes):
    verify_decomposition(PATH, by_hand(**PATH_STRUCTURE))
    with pytest.raises(VerificationError, match=message):
        verify_decomposition(PATH, by_hand(**PATH_STRUCTURE | change), "abcd")


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (circulant(10, [1]), "five independent"),
        (circulant(1000, [1]), "five independent"),
        (circulant(100, range(1, 20)), "five independent"),
        (lettered("ab ac ad"), "0 is the centre of a claw"),
        (union(complete(2), complete(2)), "not connected"),
    ],
)
def test_a_graph_that_is_not_one_small_stripe(graph, message, both_modes):
    with pytest.raises(VerificationError, match=message):
        verify_decomposition(graph, by_hand([0] * graph.n, [], [[-1, -1]], [SMALL_ALPHA]))


def test_the_ends_count_towards_claws_and_independent_sets():
    claw = by_hand([0, 0, 0, 1], [[1, 3]], [[0, -1]] * 2, [SMALL_ALPHA] * 2)
    with pytest.raises(VerificationError, match="centre of a claw"):
        verify_decomposition(lettered("ab bc bd"), claw)
    wide = by_hand([0] * 8 + [1], [[7, 8]], [[0, -1]] * 2, [SMALL_ALPHA] * 2)
    with pytest.raises(VerificationError, match="five independent"):
        verify_decomposition(lettered("ab bc cd de ef fg gh hi"), wide)


def test_the_arcs_of_the_ends_are_checked():
    graph = random_graph("composed", 200)
    structure = decompose(graph)
    stripes = (structure.shapes == FUZZY_CIRCULAR_ARC) & (structure.ends[:, 1] >= 0)
    assert stripes.any()
    for stripe in np.flatnonzero(stripes):
        end_arcs = structure.end_arcs.copy()
        end_arcs[stripe, 0] = end_arcs[stripe, 1]
        with pytest.raises(VerificationError, match="arc"):
            verify_decomposition(graph, dataclasses.replace(structure, end_arcs=end_arcs))
