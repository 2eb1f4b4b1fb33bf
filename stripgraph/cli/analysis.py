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
    opened,
)
from stripgraph.cli.output import Answer
from stripgraph.defaults import DEFAULT_TIME_LIMIT


def recognize(common: Common, reading: Reading, naming: Naming, graph: GraphName) -> Answer:
    """Decide nine classes of claw-free graphs, with certificates."""
    from stripgraph.database import analysis

    with opened(common, graph, naming, reading) as subject:
        return Answer(analysis.recognize(subject), views.recognition, subject.remarks)


def decompose(common: Common, reading: Reading, naming: Naming, graph: GraphName) -> Answer:
    """Find the strips and cliques of a claw-free graph."""
    from stripgraph.database import analysis

    with opened(common, graph, naming, reading) as subject:
        return Answer(analysis.decompose(subject), views.decomposition, subject.remarks)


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
    from stripgraph.api.search import Search
    from stripgraph.database import analysis

    search = Search.of(pattern, k=k, method=method, time_limit=time_limit, seed=seed)
    with opened(common, graph, naming, reading) as subject, workers.executor() as executor:
        solution = analysis.solve(subject, search.on(executor))
    return Answer(solution, views.solution, subject.remarks)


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
    from stripgraph.api.search import Search
    from stripgraph.database import analysis

    search = Search.of(pattern, induced=False, time_limit=time_limit, seed=seed)
    with opened(common, graph, naming, reading) as subject, workers.executor() as executor:
        solution = analysis.solve(subject, search.on(executor))
    return Answer(solution, views.solution, subject.remarks)


def kernelize(
    common: Common,
    reading: Reading,
    naming: Naming,
    graph: GraphName,
    pattern: Annotated[str, flag("--pattern", "-p", value="Kh", help="A complete graph: K2, K3.")],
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
    from stripgraph.api import operations
    from stripgraph.database import analysis

    need_usage(metis != "-", "--metis takes the path of a file")
    search = operations.kernel_search(pattern, k, time_limit)
    with opened(common, graph, naming, reading) as subject:
        kernel, threshold = analysis.kernelize(subject, search, metis)
    written = {} if metis is None else {"metis": {"file": metis, "threshold": threshold}}
    show = partial(views.kernel, every_step=trace)
    return Answer(kernel.to_dict() | written, show, subject.remarks)
