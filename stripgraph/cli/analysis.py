"""The commands that run the engine on one graph, and store what it finds."""

from functools import partial
from typing import Annotated

from stripgraph.cli import views
from stripgraph.cli.options import (
    Common,
    GraphName,
    Method,
    Naming,
    Pattern,
    Reading,
    Seed,
    TimeLimit,
    Wanted,
    Workers,
    flag,
    need_usage,
)
from stripgraph.cli.output import Answer
from stripgraph.defaults import DEFAULT_TIME_LIMIT


def recognize(common: Common, reading: Reading, naming: Naming, graph: GraphName) -> Answer:
    """Decide nine classes of claw-free graphs, with certificates."""
    with common.connect() as db:
        opened = naming.open(db, graph, reading)
        return Answer(db.recognize(opened), views.recognition, opened.notes)


def decompose(common: Common, reading: Reading, naming: Naming, graph: GraphName) -> Answer:
    """Find the strips and cliques of a claw-free graph."""
    with common.connect() as db:
        opened = naming.open(db, graph, reading)
        return Answer(db.decompose(opened), views.decomposition, opened.notes)


def solve(
    common: Common,
    reading: Reading,
    workers: Workers,
    naming: Naming,
    graph: GraphName,
    pattern: Pattern,
    k: Wanted = None,
    method: Method = "auto",
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
) -> Answer:
    """Find a maximum induced matching of a pattern.

    That is the most induced copies of the pattern that share no vertex and are joined by no edge.
    At the time limit, or on Ctrl-C, the best solution and bound so far are kept.
    """
    with common.connect() as db, workers.executor() as executor:
        opened = naming.open(db, graph, reading)
        solution = db.solve(opened, pattern, k, method, time_limit, seed, executor=executor)
    return Answer(solution, views.solution, opened.notes)


def pack(
    common: Common,
    reading: Reading,
    workers: Workers,
    naming: Naming,
    graph: GraphName,
    pattern: Pattern,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
) -> Answer:
    """Find the most vertex-disjoint copies of a connected pattern.

    The copies need not be induced, and edges may join them.
    """
    with common.connect() as db, workers.executor() as executor:
        opened = naming.open(db, graph, reading)
        solution = db.pack(opened, pattern, time_limit, seed, executor=executor)
    return Answer(solution, views.solution, opened.notes)


def kernelize(
    common: Common,
    reading: Reading,
    naming: Naming,
    graph: GraphName,
    pattern: Annotated[str, flag("--pattern", "-p", value="H", help="A connected graph: K3, P4.")],
    k: Annotated[int, flag("-k", value="K", min=0, help="The number of occurrences asked for.")],
    trace: Annotated[bool, flag("--trace", help="List each step, with what it removed.")] = False,
    metis: Annotated[
        str | None,
        flag("--metis", value="FILE", help="Write the Weighted Independent Set instance here."),
    ] = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> Answer:
    """Decide whether there are K occurrences, or shrink the question.

    What the rules leave is an equivalent instance, which is stored as a graph of its own.
    """
    need_usage(metis != "-", "--metis takes the path of a file")
    with common.connect() as db:
        opened = naming.open(db, graph, reading)
        kernel = db.kernelize(opened, pattern, k, time_limit, metis=metis)
    written = {} if metis is None else {"metis": {"file": metis, "threshold": kernel.threshold}}
    show = partial(views.kernel, every_step=trace)
    return Answer(kernel.to_dict() | written, show, opened.notes)
