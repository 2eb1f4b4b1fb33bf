import itertools

import networkx as nx
import numpy as np
import pytest

from stripgraph_engine.definitions.problem import Candidates
from stripgraph_engine.errors import TooLarge, VerificationError
from stripgraph_engine.graphs.family import Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.methods.schedule import schedule
from stripgraph_engine.runtime.compiled import _Process
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.scheduling import footprints
from stripgraph_engine.verification.schedule import verify_schedule
from tests.engine.methods.checks import patterns
from tests.fuse import Fuse
from tests.oracles import copies, masks, to_arrays

K2 = Pattern.parse("K2")


def fewest_rounds(graph, occurrences):
    """By brute force; an occurrence is a bit mask."""
    near = [mask | 1 << v for v, mask in enumerate(masks(graph))]
    reach = {
        mask: np.bitwise_or.reduce([near[v] for v in range(graph.n) if mask >> v & 1]).item()
        for mask in occurrences
    }

    def fits(left, rounds, most):
        if not left:
            return True
        mask = min(left, key=lambda mask: sum(not used & reach[mask] for used in rounds))
        options = [*rounds, 0][:most]
        return any(
            fits(left - {mask}, [*rounds[:i], used | mask, *rounds[i + 1 :]], most)
            for i, used in enumerate(options)
            if not used & reach[mask]
        )

    return next(most for most in itertools.count() if fits(set(occurrences), [], most))


def test_patterns_agree_with_brute_force(both_modes):
    for seed, pattern in enumerate(patterns("K1 K2 K2 P3 K3 2K1 paw K2") * 5):
        n = 6 if pattern.name == "2K1" else 7 + seed % 5
        graph = to_arrays(nx.gnm_random_graph(n, n + seed % 4 + 12 * (pattern.size == 1), seed))
        found = schedule(graph, pattern, Deadline(), seed)
        assert found.size == found.lower_bound == fewest_rounds(graph, copies(graph, pattern))
        listed = [sum(1 << v for v in row) for row in found.occurrences.tolist()]
        assert sorted(listed) == sorted(copies(graph, pattern))


def test_rows_agree_with_brute_force():
    for seed in range(40):
        rng = np.random.default_rng(seed)
        graph = to_arrays(nx.gnm_random_graph(16, 6 + seed % 12, seed))
        rows = [rng.integers(16, size=rng.integers(1, 4)).tolist() for _ in range(13)]
        found = schedule(graph, Candidates(Family.of([*rows, rows[0][::-1]])), Deadline())
        wanted = {sum(1 << v for v in set(row)) for row in rows}
        assert found.size == found.lower_bound == fewest_rounds(graph, wanted)
        assert len(found.rows) == len(wanted)
        assert found.occurrences.tolist() == [list(dict.fromkeys(rows[i])) for i in found.rows]


@pytest.mark.parametrize(
    ("graph", "pattern", "rounds", "bound_by"),
    [
        (nx.petersen_graph(), "K2", 5, "load"),
        (nx.cycle_graph(7), "K2", 4, "exhaustion"),
        (nx.cycle_graph(5), "K2", 5, "clique"),
        (nx.grid_2d_graph(10, 10), "K2", 8, "clique"),
        (nx.mycielski_graph(5), "K1", 5, "exhaustion"),
        (nx.star_graph(200), "K2", 200, "load"),
        (nx.path_graph(4), "K3", 0, "load"),
        (nx.empty_graph(0), "K1", 0, "load"),
    ],
)
def test_known_values(graph, pattern, rounds, bound_by):
    found = schedule(to_arrays(graph), Pattern.parse(pattern), Deadline())
    assert (found.size, found.status, found.details["bound_by"]) == (rounds, "optimal", bound_by)


def test_links_that_are_not_scheduled_still_interfere():
    path = Pattern.parse("P4").graph
    assert schedule(path, Candidates(Family.of([[0, 1], [2, 3]])), Deadline()).size == 2


def test_wherever_time_runs_out_the_schedule_is_whole_and_the_bound_true(monkeypatch):
    monkeypatch.setattr(_Process, "mode", "never")
    graph = to_arrays(nx.grid_2d_graph(5, 5))
    results = [schedule(graph, K2, Fuse(polls)) for polls in (0, 3, 30, 60, 90, 150, 300, 10**9)]
    assert all(found.lower_bound <= 8 <= found.size for found in results)
    assert {found.status for found in results} == {"feasible", "optimal"}


def test_too_many_footprints_are_refused(monkeypatch):
    monkeypatch.setattr(footprints, "MAX_ENTRIES", 5)
    with pytest.raises(TooLarge, match="schedule fewer"):
        schedule(Pattern.parse("C7").graph, K2, Deadline())


@pytest.mark.parametrize(
    ("rows", "rounds", "bound", "fault"),
    [
        ("01 12 23 34", [0, 1, 0, 2], 0, "'a', 'b'. and .'c', 'd'. are both in round 0"),
        ("01 12 23 34", [0, 0, 1, 2], 0, "share a vertex"),
        ("01 12 23", [0, 1, 2], 0, "only 3 of the 4|has no round"),
        ("01 12 23 34 10", [0, 1, 2, 0, 3], 0, "twice"),
        ("01 12 23 34 04", [0, 1, 2, 0, 3], 0, "does not induce|not one of the rows"),
        ("01 12 23 34", [0, 1, 3, 0], 0, "a round is empty"),
        ("01 12 23 35", [0, 1, 2, 0], 0, "the graph lacks"),
        ("01 12 23 34", [0, 1, 2], 0, "one round"),
        ("01 12 23 34", [0, 1, 2, 0], 4, "lower bound 4"),
    ],
)
def test_the_checker_names_each_fault(rows, rounds, bound, fault):
    path = Graph.from_edges(5, list(itertools.pairwise(range(5))))
    links = Family.of(path.edges().tolist())
    claimed = Family.of([list(map(int, row)) for row in rows.split()])
    for subject in (K2, links):
        verify_schedule(path, subject, links, np.array([0, 1, 2, 0]), 3)
        with pytest.raises(VerificationError, match=fault):
            verify_schedule(path, subject, claimed, np.array(rounds), bound, "abcde")
