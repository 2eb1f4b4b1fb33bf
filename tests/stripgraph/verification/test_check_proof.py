"""The checker accepts what the format justifies, and never a bound below the optimum."""

import ast
import itertools
import random
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

from stripgraph.verification import check_proof
from stripgraph.verification.check_proof import Checker, Question, Refused, TooCostly
from stripgraph_engine.graphs.pattern import Pattern
from tests import oracles

TRIANGLE = [((0, 1), 1), ((1, 2), 1), ((0, 2), 1)]
HALVES = {"scale": 2, "prices": [[0, 1], [1, 1], [2, 1]]}
NOTHING = {"kind": "prices", "scale": 1, "prices": []}


def of_rows(rows):
    n = 1 + max(v for members, _ in rows for v in members)
    return Question([{}] * n, [0] * n, 0, False, rows=rows)


def of_graph(graph, pattern, induced):
    edges = [dict.fromkeys(graph[v], 0) for v in range(len(graph))]
    return Question(edges, [0] * len(graph), 1, induced, check_proof.pattern_named(pattern))


def proof_of(question, step, **keys):
    cliques = [[v] for v in range(len(question.edges))]
    return {"format": 1, "unit": 1, "cliques": cliques, "step": step} | keys


def bound(question, step, **keys):
    return Checker(question).bound(proof_of(question, step, **keys), int)


def test_it_imports_only_the_standard_library():
    tree = ast.parse(Path(check_proof.__file__).read_text())
    modules = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    modules += [node.names[0].name for node in ast.walk(tree) if isinstance(node, ast.Import)]
    assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names


@pytest.mark.parametrize(
    "step",
    [
        {"kind": "prices", **HALVES},
        NOTHING | {"groups": [[[0, 1, 2], 2, 1]]},
        {"kind": "order", "scale": 1, "prices": [[0, 1], [1, 1]], "order": [2, 0, 1], "bound": 1},
        {
            "kind": "split",
            "paid": [],
            "parts": [{"cliques": [0, 1, 2], "step": {"kind": "prices", **HALVES}}],
        },
        {
            "kind": "branch",
            "footprint": [0, 1],
            "with": NOTHING,
            "without": NOTHING | {"prices": [[2, 1]]},
        },
    ],
)
def test_each_kind_of_step_bounds_a_triangle(step):
    assert bound(of_rows(TRIANGLE), step) == 1


def test_decimals_count_in_the_unit():
    question = of_rows([((0,), Fraction("0.1")), ((1,), Fraction("0.2"))])
    step = {"kind": "split", "paid": [[0, 1], [1, 2]], "parts": []}
    assert bound(question, step, unit=10) == Fraction("0.3")
    with pytest.raises(Refused, match="unit"):
        bound(question, step)


@pytest.mark.parametrize(
    ("step", "fault"),
    [
        (NOTHING, "costs less"),
        ({"kind": "hold"}, "no kind of step"),
        ({"kind": "prices"}, "lacks 'prices'"),
        (NOTHING | {"prices": [0, 1]}, "malformed"),
        (NOTHING | {"prices": [[0, 1], [1, 1], [2, 1], [3, -3]]}, "whole number"),
        (NOTHING | {"prices": [[0, 0.5], [1, 0.5], [2, 0.5]]}, "whole number"),
        (NOTHING | {"prices": [[0, 10**1000]]}, "whole number"),
        (NOTHING | {"prices": [[0, 0], [0, 1], [1, 1]]}, "two amounts"),
        (NOTHING | {"scale": 0}, "whole number"),
        (NOTHING | {"groups": [[[0, 1], 3, 9]]}, "costs less"),
        ({"kind": "split", "paid": [[0, 1]], "parts": []}, "neither paid"),
        (
            {
                "kind": "split",
                "paid": [],
                "parts": [{"cliques": [c], "step": NOTHING} for c in range(3)],
            },
            "two parts",
        ),
        ({"kind": "order", **HALVES, "order": [0, 1, 2], "bound": 0}, "does not rule out"),
        ({"kind": "order", **HALVES, "order": [0, 1], "bound": 1}, "lacks a clique"),
        ({"kind": "order", **HALVES, "order": [0, 1, 2, 0], "bound": 1}, "twice"),
        ({"kind": "branch", "footprint": [], "with": NOTHING, "without": NOTHING}, "empty"),
    ],
)
def test_a_fault_is_named(step, fault):
    with pytest.raises(Refused, match=fault):
        bound(of_rows(TRIANGLE), step)


@pytest.mark.parametrize(("induced", "clique"), [(True, [0, 1, 2]), (False, [0, 1])])
def test_a_false_clique_is_refused(induced, clique):
    question = of_graph(nx.path_graph(3), "K1", induced)
    with pytest.raises(Refused, match="clique 0"):
        bound(question, NOTHING | {"prices": [[0, 1], [1, 1]]}, cliques=[clique, [2]])


@pytest.mark.parametrize("induced", [True, False])
@pytest.mark.parametrize(
    "name", ["K1", "K2", "P3", "K4", "P4", "C4", "C5", "paw", "diamond", "claw", "g6:DqK"]
)
def test_it_lists_the_copies_that_brute_force_finds(name, induced):
    pattern, graph = Pattern.parse(name), nx.gnp_random_graph(11, 0.5, seed=4)
    assert check_proof.pattern_named(pattern.name) == list(map(set, pattern.graph.rows.tolist()))
    checker = Checker(of_graph(graph, pattern.name, induced))
    found = checker.copies([frozenset([v]) for v in graph], 1, NOTHING)
    expected = oracles.copies(oracles.to_arrays(graph), pattern, induced)
    assert {sum(1 << v for v in footprint) for footprint, _ in found} == expected != set()


def test_a_pattern_of_many_vertices_is_read_from_graph6():
    pattern = Pattern.of(Pattern.parse("C70").graph)
    assert check_proof.pattern_named(pattern.name) == check_proof.pattern_named("C70")


def test_a_hub_that_is_paid_in_full_is_not_listed():
    question = of_graph(nx.star_graph(2_000), "claw", False)  # a billion claws
    step = {"kind": "split", "paid": [[0, 1]], "parts": []}
    assert Checker(question, work=0).bound(proof_of(question, step), int) == 1


def test_costly_proofs_are_refused(monkeypatch):
    question = of_graph(nx.complete_graph(30), "K2", False)
    step = {"kind": "order", "scale": 1, "prices": [[v, 1] for v in range(30)]}
    step |= {"order": list(range(30)), "bound": 15}
    with pytest.raises(TooCostly, match="operations"):
        Checker(question, work=100_000).bound(proof_of(question, step), int)
    monkeypatch.setattr(check_proof, "MAX_STATES", 1_000)
    with pytest.raises(TooCostly, match="1,000 states"):
        bound(question, step)
    monkeypatch.setattr(check_proof, "MAX_HELD", 100)
    with pytest.raises(TooCostly, match="100 cliques"):
        bound(question, step)
    for _ in range(5_000):
        step = {"kind": "split", "paid": [], "parts": [{"cliques": [0, 1, 2], "step": step}]}
    with pytest.raises(TooCostly, match="nested"):
        bound(of_rows(TRIANGLE), step)


def best(rows):
    if not rows:
        return 0
    (members, value), *rest = rows
    return max(best(rest), value + best([row for row in rest if not set(row[0]) & set(members)]))


def random_rows(rng, n):
    return [(rng.sample(range(n), rng.randint(1, 3)), rng.randint(-1, 4)) for _ in range(8)]


def random_step(rng, rows, n, depth=0):
    def some(count):
        return rng.sample(range(n), count)

    def amounts(count, most):
        return [[c, rng.randint(0, most)] for c in some(count)]

    kind = rng.choice(["prices", "order", "split", "branch"][: 4 if depth < 2 else 2])
    if kind == "branch":
        cases = {case: random_step(rng, rows, n, depth + 1) for case in ("with", "without")}
        return {"kind": kind, "footprint": rng.choice(rows)[0], **cases}
    if kind == "split":
        cliques, cut = some(n - rng.randint(0, 1)), rng.choice([0, 0, 1, 2])
        parts = [
            {"cliques": part, "step": random_step(rng, rows, n, depth + 1)}
            for part in (cliques[:cut], cliques[cut:])
        ]
        return {"kind": kind, "paid": amounts(2, 3), "parts": parts}
    step = {"kind": kind, "scale": rng.randint(1, 2), "prices": amounts(n, 7)}
    if kind == "order":
        return step | {"order": some(n), "bound": best(rows) + rng.randint(-2, 1)}
    return step | {"groups": [[some(rng.randint(2, n)), rng.randint(1, 3), rng.randint(0, 4)]]}


def test_no_random_proof_passes_with_a_bound_below_the_optimum():
    rng, accepted = random.Random(0), 0
    for _ in range(3_000):
        rows = random_rows(rng, 5)
        try:
            shown = bound(of_rows(rows), random_step(rng, rows, 5))
        except Refused:
            continue
        assert shown >= best(rows)
        accepted += 1
    assert accepted > 200


def test_an_order_passes_exactly_from_the_optimum_up():
    rng = random.Random(1)
    for _, below in itertools.product(range(150), (False, True)):
        rows = [*random_rows(rng, 9), ([0], 1)]
        step = {"kind": "order", "scale": 2, "prices": [[c, rng.randint(8, 11)] for c in range(9)]}
        step |= {"order": rng.sample(range(9), 9), "bound": best(rows) - below}
        if below:
            with pytest.raises(Refused, match="does not rule out"):
                bound(of_rows(rows), step)
        else:
            assert bound(of_rows(rows), step) == best(rows)
