"""Local processes, and a real Dask scheduler with two worker processes on loopback."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pytest
from distributed import Client

import stripgraph as sg
from stripgraph import executors
from tests.product.running import launch, read_lines, wait_until, write_edges, write_graph6


def optima(path):
    return [(line["index"], line["size"], line["status"]) for line in read_lines(path)]


@pytest.fixture(scope="module")
def graphs(tmp_path_factory):
    """A stream, and what a serial run finds in it."""
    found = [nx.gnm_random_graph(10, 14, seed) for seed in range(120)]
    path = write_graph6(tmp_path_factory.mktemp("graphs") / "in.g6", found)
    return path, [(i, sg.solve(g, "K2").size, "optimal") for i, g in enumerate(found, 1)]


@pytest.fixture(scope="module")
def hard_components():
    """Cubic graphs, on which the reductions leave work for the workers."""
    return nx.disjoint_union_all(nx.random_regular_graph(3, 70, seed) for seed in range(2))


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dask")
    common = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *common]
            process = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        options = "--scheduler-file", "scheduler.json", "--no-nanny", "--nthreads", "1"
        workers = {name: start("worker", *options, "--name", name) for name in ("one", "two")}
        file = str(folder / "scheduler.json")
        client = stack.enter_context(Client(scheduler_file=file, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(address=client.scheduler.address, client=client, workers=workers)


def tasks_run(cluster):
    return cluster.client.run(lambda dask_worker: dask_worker.state.executed_count)


def test_local_processes_find_the_serial_optima(cli, graphs):
    cli.json("batch", graphs[0], "--pattern", "K2", "--jobs", 2, "-o", "out")
    assert optima("out") == graphs[1]


def test_a_cluster_finds_the_serial_optima_on_both_workers(cli, graphs, cluster):
    before = tasks_run(cluster)
    cli.json("batch", graphs[0], "--pattern", "K2", "--scheduler", cluster.address, "-o", "out")
    assert optima("out") == graphs[1]
    assert [count > before[worker] for worker, count in tasks_run(cluster).items()] == [True] * 2


@pytest.mark.parametrize(("command", "pattern"), [("solve", "K2"), ("pack", "P4")])
def test_one_graph_gets_the_same_optimum_everywhere(
    cli, cluster, hard_components, command, pattern
):
    arguments = command, write_edges("in.txt", hard_components), "--pattern", pattern
    places = [(), ("--jobs", 2), ("--scheduler", cluster.address)]
    results = [cli.json(*arguments, *place) for place in places]
    assert {(r["size"], r["status"]) for r in results} == {(results[0]["size"], "optimal")}


def test_the_work_of_a_killed_worker_is_done_again(cli, graphs, cluster):
    """The worker is frozen first, so that it is sure to hold tasks when it is killed."""
    victim, client = cluster.workers["one"], cluster.client
    arguments = "-", "--format", "graph6", "-p", "K2", "--scheduler", cluster.address, "-o", "out"
    with launch("batch", *arguments, "--json", stdin=subprocess.PIPE) as process:
        wait_until(Path("out").exists)
        victim.send_signal(signal.SIGSTOP)
        process.stdin.write(graphs[0].read_text())
        process.stdin.close()
        wait_until(
            lambda: client.run_on_scheduler(
                lambda dask_scheduler: len(
                    dask_scheduler.workers[dask_scheduler.aliases["one"]].processing
                )
            )
        )
        victim.kill()
        assert process.wait(120) == 0, process.stderr.read()
        assert json.load(process.stdout)["failed"] == 0
    assert optima("out") == graphs[1]


def test_a_scheduler_that_is_down_gets_one_message(cli, graphs, monkeypatch):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        message = cli.error("batch", graphs[0], "--scheduler", address, "-o", "out")
    assert f"cannot reach a Dask scheduler at {address}" in message
    assert not Path("out").exists()
