import pytest

from stripgraph_engine.errors import TooLarge
from stripgraph_engine.kernel import behaviour_graph, kernelize, weighted_instance
from tests.engine.kernel.instances import Layout, complete, pairs, random_layout
from tests.engine.kernel.weights import heaviest, unreduced_instance, weighted_answer


@pytest.mark.parametrize("name", ["K2", "K3", "K4"])
def test_the_weight_alone_decides(name):
    for seed in range(40):
        layout = random_layout(seed, size=8)
        best = layout.optimum(name)
        assert weighted_answer(layout, name, best), seed
        assert not weighted_answer(layout, name, best + 1), seed


def test_instances_of_kernels_are_equivalent_also_when_decided():
    answers = set()
    for seed in range(40):
        layout = random_layout(seed, size=10)
        best = layout.optimum("K2")
        for k in (best, best + 1):
            kernel = kernelize(layout.problem("K2", k))
            instance = weighted_instance(kernel)
            assert instance.weights.min() > 0
            assert (heaviest(instance) >= instance.target) == (k == best), seed
            answers.add(kernel.answer)
    assert answers == {True, False, None}


def test_type_two_joins_a_spot_to_both_boundaries_of_a_stripe():
    layout = Layout().stripe(2, pairs("01"), {"x": [0], "y": [1]}).spot("x", "y")
    assert [weighted_answer(layout, "K3", k) for k in (1, 2)] == [True, False]


def test_type_three_takes_a_triangle_of_spots():
    layout = Layout().spot("x", "y").spot("y", "z").spot("z", "x")
    assert [weighted_answer(layout, "K3", k) for k in (1, 2)] == [True, False]


def test_a_strip_without_ends_is_one_vertex():
    instance = unreduced_instance(Layout().stripe(5, pairs("01 12 23 34")), "K2", 2)
    assert (instance.graph.n, int(instance.weights[0])) == (1, instance.target)


def test_a_huge_instance_is_refused(monkeypatch):
    monkeypatch.setattr(behaviour_graph, "MAX_EDGES", 1000)
    layout = Layout()
    for x, y in complete(range(8)):
        layout.spot(x, y)
    with pytest.raises(TooLarge, match="more than 1,000 edges"):
        unreduced_instance(layout, "K3", 3)
