"""`batch`: one task on many graphs."""

import sys
from contextlib import ExitStack
from typing import TYPE_CHECKING, Annotated, Any

from stripgraph.cli.options import (
    PATTERN,
    Common,
    LineGraph,
    Method,
    Reading,
    Seed,
    TimeLimit,
    Wanted,
    Workers,
    flag,
    need_usage,
    positional,
)
from stripgraph.cli.output import Answer, count, say, table
from stripgraph.cli.progress import end_progress
from stripgraph.defaults import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from stripgraph.batch.journal import Journal


def batch(
    common: Common,
    reading: Reading,
    workers: Workers,
    sources: Annotated[
        list[str] | None,
        positional("SOURCE...", "graph6 streams, other files, folders, stored graphs, or -."),
    ] = None,
    stored: Annotated[bool, flag("--stored", help="Also take every stored graph.")] = False,
    task: Annotated[
        str | None,
        flag(
            "--task",
            value="T",
            help="recognize, decompose, solve or pack. [default: solve if there is a pattern, "
            "else recognize]",
        ),
    ] = None,
    pattern: Annotated[str | None, PATTERN] = None,
    k: Wanted = None,
    method: Method = "auto",
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    line_graph: LineGraph = False,
    output: Annotated[
        str | None,
        flag("--output", "-o", value="FILE", help="Append here, and skip what it has already."),
    ] = None,
) -> Answer | None:
    """Recognize or solve many graphs, with a line of JSON for each.

    With --output, the same command resumes after an interruption. The time limit is for each
    graph. Nothing is written to the store.
    """
    from stripgraph.arguments.patterns import check_pattern
    from stripgraph.batch.inputs import Inputs
    from stripgraph.batch.journal import Journal
    from stripgraph.batch.runner import run_batch
    from stripgraph.batch.task import TASKS, Task

    task = task or ("recognize" if pattern is None else "solve")
    output = None if output == "-" else output
    need_usage(sources or stored, "give a SOURCE, - for standard input, or --stored")
    need_usage(task in TASKS, f"unknown task {task!r}: use one of {', '.join(TASKS)}")
    need_usage(
        (pattern is None) != (task in ("solve", "pack")), "--pattern goes with solve and pack"
    )
    need_usage(task == "solve" or (k is None and method == "auto"), "-k and --method go with solve")
    checked = None if pattern is None else check_pattern(pattern)
    job = Task(task, checked, k, method, time_limit, seed, line_graph)
    results: list[dict[str, Any]] = []
    with ExitStack() as stack:
        store = stack.enter_context(common.store())
        inputs = Inputs(store, sources or [], stored, reading.given(), skip=output)
        executor = stack.enter_context(workers.executor())
        if output is not None:
            journal = stack.enter_context(Journal.in_file(output, job))
        elif common.json:
            journal = Journal(results.append)
        else:
            journal = Journal.in_stream(sys.stdout)
            if sys.stdout.isatty():
                end_progress()
        run_batch(job, inputs, journal, executor)
    return _answer(journal, output, results if common.json else None)


def _answer(journal: "Journal", output: str | None, results: list[Any] | None) -> Answer:
    summary = journal.summary()
    failure = None
    if journal.failed:
        failure = f"{journal.failed:,} of {count(journal.graphs, 'graph')} failed; {journal.error}"
    if output is None:
        return Answer(summary | {"results": results}, lambda _: None, failure=failure)
    return Answer(summary | {"output": output}, _show_summary, failure=failure)


def _show_summary(summary: dict[str, Any]) -> None:
    resumed = f", {summary['resumed']:,} of them from an earlier run" if summary["resumed"] else ""
    say(f"{summary['output']} has the results of {count(summary['graphs'], 'graph')}{resumed}")
    if summary["counts"]:
        say("")
        table(["result", "graphs"], summary["counts"].items())
