import numpy as np
import pytest

from stripgraph_engine.decomposition import decompose
from stripgraph_engine.definitions.structure import FUZZY_CIRCULAR_ARC, SMALL_ALPHA, SPOT
from stripgraph_engine.errors import InvalidInput, TooLarge
from stripgraph_engine.generators import FAMILIES, random_graph
from stripgraph_engine.recognition import recognize
from tests.oracles import is_claw_free


@pytest.mark.parametrize("family", FAMILIES)
def test_claw_free_at_every_size(family):
    for seed, size in enumerate([1, 2, 3, 5, 8, 13, 14, 15, *range(20, 120, 8)]):
        graph = random_graph(family, size, seed)
        assert is_claw_free(graph)
        assert 0.75 * size - 5 <= graph.n <= 1.25 * size + 30


@pytest.mark.parametrize("family", FAMILIES)
def test_a_seed_fixes_the_graph(family):
    first, again, other = (random_graph(family, 60, seed).edges().tolist() for seed in (7, 7, 8))
    assert first == again != other


@pytest.mark.parametrize(
    ("family", "inside", "outside"),
    [
        ("unit_interval", "proper_interval", "line"),
        ("proper_ring", "long_proper_circular_arc", "proper_interval"),
        ("fuzzy_ring", "fuzzy_circular_arc", "proper_circular_arc"),
        ("line", "line", "fuzzy_circular_arc"),
        ("hubs", "line", "fuzzy_circular_arc"),
        ("composed", "claw_free", "quasi_line"),
        ("grown", "claw_free", "line_of_multigraph"),
    ],
)
def test_each_family_is_in_its_class_and_no_smaller_one(family, inside, outside):
    for seed in range(3):
        verdicts = recognize(random_graph(family, 400, seed))
        assert verdicts[inside].holds and not verdicts[outside].holds


@pytest.mark.parametrize("family", ["unit_interval", "proper_ring", "fuzzy_ring", "composed"])
def test_connected_families(family):
    assert all(len(random_graph(family, 5 + 9 * seed, seed).components) == 1 for seed in range(20))


def test_composed_has_strips_of_every_shape():
    structure = decompose(random_graph("composed", 400, 1))
    assert set(structure.shapes.tolist()) == {SPOT, FUZZY_CIRCULAR_ARC, SMALL_ALPHA}


def test_hubs_has_large_cliques():
    plain, skewed = (random_graph(family, 5000).degrees.max() for family in ("line", "hubs"))
    assert skewed > 80 > 2 * plain


def test_numbers_hide_the_structure():
    edges = random_graph("unit_interval", 600).edges()
    assert np.diff(edges).mean() > 100


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (("ring", 10), InvalidInput, "use one of composed"),
        (("line", 0), InvalidInput, "size must be 1 or more"),
        (("line", 10, -1), InvalidInput, "seed must be 0 or more"),
        (("line", 10**12), TooLarge, "limit"),
        (("grown", 10**6), TooLarge, "'composed' goes on"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        random_graph(*arguments)
