import multiprocessing
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import pytest

from stripgraph_engine.errors import NotApplicable
from stripgraph_engine.methods import color_coding
from stripgraph_engine.methods.color_coding import signatures
from stripgraph_engine.methods.color_coding.trials import Trials
from stripgraph_engine.methods.dispatch import solve
from stripgraph_engine.runtime.deadline import Deadline
from tests.engine.kernel.instances import Layout, complete, pairs, random_layout


def cycle(length):
    layout = Layout()
    for i in range(length):
        layout.spot(i, (i + 1) % length)
    return layout


@pytest.mark.parametrize("name", ["K1", "K2", "P3", "K3", "P4", "paw"])
def test_trials_find_the_optimum_and_never_more(name):
    steps = Counter()
    for seed in range(40):
        layout = random_layout(seed, size=16)
        best = layout.optimum(name)
        found = solve(layout.problem(name, best, seed=seed), "color-coding")
        assert found.answer(best) is True, seed
        steps[found.details["decided_by"]] += 1
        missed = color_coding.solve(layout.problem(name, best + 1), miss_probability=0.3)
        assert missed.size <= best <= missed.upper_bound, seed
    assert steps["trials"] > 0 and steps["greedy"] == 0


def test_a_miss_is_not_a_no():
    matching = solve(cycle(8).problem("K2", 3), "color-coding")
    assert (matching.answer(3), matching.status) == (None, "feasible")
    assert 0 < matching.details["miss_probability"] <= 1e-6
    assert matching.details["trials"] > 1


def test_single_trials_miss_no_more_often_than_stated():
    paths = [[i, (i + 1) % 9, (i + 2) % 9] for i in range(9)]
    trials = Trials.of(paths, 3, (0, 0))
    hits = sum(trials.run(range(i, i + 1), Deadline())[0] is not None for i in range(1000))
    assert hits / 1000 == pytest.approx(trials.chance, abs=0.04)  # all nine need their own colour


def test_the_seed_fixes_the_trials():
    def outcome(seed):
        matching = solve(cycle(30).problem("K2", 6, seed=seed), "color-coding")
        return matching.occurrences.tobytes(), matching.details["trials"]

    assert outcome(1) == outcome(1)
    assert len({outcome(seed) for seed in range(5)}) > 1


def test_pieces_that_do_not_fit_share_an_element():
    for edges, answer in [("01 12", True), ("01 12 02", None)]:
        layout = Layout().stripe(3, pairs(edges), {"x": [0], "y": [2]}).pendant("x").pendant("y")
        assert solve(layout.problem("K2", 2), "color-coding").answer(2) is answer


def test_an_interior_gives_way_to_both_ends():
    layout = Layout().stripe(4, pairs("01 12 23"), {"x": [0], "y": [3]}).pendant("x").pendant("y")
    matching = solve(layout.problem("K2", 2), "color-coding")
    assert (matching.size, matching.details["decided_by"]) == (2, "trials")


def test_worker_processes_give_the_serial_result():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        for length in (17, 18):
            serial, parallel = (
                solve(cycle(length).problem("K2", 6, executor=each), "color-coding")
                for each in (None, executor)
            )
            assert serial.occurrences.tolist() == parallel.occurrences.tolist()
            assert serial.details == parallel.details


def test_too_many_occurrences_name_fpt(monkeypatch):
    monkeypatch.setattr(signatures, "MOST_OCCURRENCES", 50)
    layout = Layout()
    for x, y in complete(range(8)):
        layout.spot(x, y)
    assert solve(layout.problem("K2", 2), "color-coding").details["decided_by"] == "greedy"
    with pytest.raises(NotApplicable, match=r"more than 50 occurrences.*'fpt'"):
        solve(layout.problem("K2", 3), "color-coding")
