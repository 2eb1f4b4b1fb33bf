import weakref

import numpy as np

from stripgraph_engine.graphs.numbering import without_twins
from tests.engine.shapes import blown_up, circulant


def test_callers_share_the_numbering_but_not_the_cells_that_they_write():
    graph = blown_up(circulant(7, [1]), 2)
    first, second = without_twins(graph), without_twins(graph)
    assert first.n == 7 and first.near is second.near
    assert not np.shares_memory(first.bits.word, second.bits.word)


def test_a_numbering_is_forgotten_with_its_graph():
    graph = circulant(7, [1])
    near = weakref.ref(without_twins(graph).near)
    assert near() is not None
    del graph
    assert near() is None
