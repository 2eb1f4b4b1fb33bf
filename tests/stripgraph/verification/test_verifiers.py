"""The public verifiers accept our results, and name the fault of a tampered one."""

import copy
import json
import random

import networkx as nx
import pytest

import stripgraph as sg
from tests.running import RADIOS


@pytest.fixture(scope="module")
def graph():
    return sg.read_graph(RADIOS)


@pytest.fixture(scope="module")
def results(graph):
    return {
        "recognition": sg.recognize(graph).to_dict(),
        "decomposition": sg.decompose(graph).to_dict(),
        "matching": sg.solve(graph, "K2").to_dict(),
        "packing": sg.pack(graph, "P3").to_dict(),
        "kernel": sg.kernelize(graph, "K2", k=3).to_dict(),
    }


def test_true_results_pass(graph, results):
    assert [sg.verify(graph, result) for result in results.values()] == [None] * 5


def test_tuples_survive_the_way_through_json():
    graph = nx.line_graph(nx.petersen_graph())
    for result in (sg.recognize(graph), sg.decompose(graph), sg.solve(graph, "K2")):
        assert sg.verify(graph, json.loads(json.dumps(result.to_dict()))) is None


def drop_an_occurrence(result):
    result["occurrences"].pop()
    result["size"] -= 1
    result["upper_bound"] -= 1


def move_a_vertex(result):
    first, second = sorted(result["strips"], key=lambda strip: -len(strip["vertices"]))[:2]
    second["vertices"].append(first["vertices"].pop())


TAMPERINGS = {
    "size": ("matching", lambda r: r.update(size=r["size"] + 1)),
    "status": ("matching", lambda r: r.update(upper_bound=r["size"] + 1)),
    "answer": ("matching", lambda r: r.update(k=1, answer=False)),
    "pattern": ("matching", lambda r: r.update(pattern="2K1")),
    "vertex": ("matching", lambda r: r["occurrences"][0].__setitem__(0, "nobody")),
    "not maximal": ("matching", drop_an_occurrence),
    "not maximal packing": ("packing", drop_an_occurrence),
    "packing as matching": ("packing", lambda r: r.update(induced=True)),
    "lost strip": ("decomposition", lambda r: r["strips"].pop()),
    "moved vertex": ("decomposition", move_a_vertex),
    "clique": ("decomposition", lambda r: r["cliques"][0]["vertices"].pop()),
    "false no": ("recognition", lambda r: r["classes"].update(claw_free={"holds": False})),
    "false yes": ("recognition", lambda r: r["classes"].update(line={"holds": True})),
    "witness": ("kernel", lambda r: r.update(original_k=40)),
}


@pytest.mark.parametrize("fault", TAMPERINGS)
def test_a_tampered_result_fails(graph, results, fault):
    kind, tamper = TAMPERINGS[fault]
    result = copy.deepcopy(results[kind])
    tamper(result)
    with pytest.raises(sg.VerificationError):
        sg.verify(graph, result)


def places(value):
    """Each container inside a JSON value, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_malformed_json_raises_nothing_but_a_verification_error(graph, results):
    rng, refused = random.Random(0), 0
    for _ in range(300):
        result = copy.deepcopy(rng.choice(list(results.values())))
        container, key = rng.choice(list(places(result)))
        container[key] = rng.choice([None, -1, 2**31 - 1, 2**70, 0.5, "x", [], [[]], {}, True])
        try:
            sg.verify(graph, result)
        except sg.VerificationError:
            refused += 1
    assert refused > 200


def test_bare_occurrences_models_and_claws():
    path, star = nx.path_graph(5), nx.star_graph(3)
    sg.verify_matching(path, "K2", [(0, 1), (3, 4)])
    sg.verify_packing(path, "K2", [(0, 1), (2, 3)])
    sg.verify_claw(star, (0, 1, 2, 3))
    model = sg.recognize(path)["fuzzy_circular_arc"].model
    sg.verify_model(path, model)
    with pytest.raises(sg.VerificationError, match="joins two occurrences"):
        sg.verify_matching(path, "K2", [(0, 1), (2, 3)])
    with pytest.raises(sg.VerificationError):
        sg.verify_claw(star, (1, 0, 2, 3))
    with pytest.raises(sg.VerificationError):
        sg.verify_model(nx.cycle_graph(5), model)
