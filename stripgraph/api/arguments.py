"""Checks of what callers pass in. They run before any work is done or anything is stored."""

import dataclasses
import math
import numbers
import os
import time
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

from stripgraph.naming.labelled import Labelled, is_path
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs import graph6
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.methods.registry import METHODS
from stripgraph_engine.runtime.deadline import Deadline

MAX_COUNT = 2**31 - 1


@dataclass(frozen=True, eq=False)
class Search:
    """The checked arguments of `solve` or `pack`. Its clock starts when it is made."""

    pattern: Pattern
    induced: bool  # False for `pack`
    k: int | None
    method: str
    seed: int
    executor: Executor | None
    deadline: Deadline
    started: float

    @staticmethod
    def of(
        pattern: object,
        *,
        induced: bool = True,
        k: object = None,
        method: str = "auto",
        time_limit: object = None,
        seed: object = 0,
        executor: Executor | None = None,
    ) -> "Search":
        started, deadline = time.monotonic(), Deadline(check_time_limit(time_limit))
        checked = check_pattern(pattern)
        if not induced and not checked.is_connected:
            raise InvalidInput(f"pack needs a connected pattern, and {checked.name} is not")
        if not isinstance(method, str) or method not in METHODS:
            raise InvalidInput(f"unknown method {method!r}: use one of {', '.join(METHODS)}")
        if executor is not None and not isinstance(executor, Executor):
            raise InvalidInput(
                f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}; "
                "for a Dask client, pass client.get_executor()"
            )
        k = None if k is None else check_count("k", k)
        seed = check_count("the seed", seed)
        return Search(checked, induced, k, method, seed, executor, deadline, started)

    def on(self, executor: Executor | None) -> "Search":
        return dataclasses.replace(self, executor=executor)

    def seconds(self) -> float:
        return round(time.monotonic() - self.started, 6)


def check_count(what: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InvalidInput(f"{what} must be a whole number, not {value!r}")
    if not 0 <= int(value) <= MAX_COUNT:
        raise InvalidInput(f"{what} must be from 0 to {MAX_COUNT:,}, not {value}")
    return int(value)


def check_time_limit(value: object) -> float | None:
    """Seconds, or None for no limit, which None, 0 and infinity all ask for."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise InvalidInput(f"the time limit must be 0 (none) or more seconds, not {value!r}")
    return float(value) if 0 < float(value) < math.inf else None


def check_pattern(pattern: Any) -> Pattern:
    """The pattern that a name, a `g6:` string, a file or a graph stands for. A name beats a file.

    >>> check_pattern("k2+p3").name
    'K2+P3'
    """
    if isinstance(pattern, Pattern):
        return pattern
    if not is_path(pattern):
        if not hasattr(pattern, "nodes"):
            raise InvalidInput(f"a pattern is a name, a file or a networkx graph, not {pattern!r}")
        return Pattern.of(Labelled.of(pattern).graph)
    if isinstance(pattern, str):
        try:
            return Pattern.parse(pattern)
        except InvalidInput:
            if not os.path.isfile(pattern):
                raise
    from stripgraph.formats import read

    return Pattern.of(read(pattern).graph)


def pattern_argument(pattern: Pattern) -> str:
    """The text that `check_pattern` reads as this pattern."""
    is_graph6 = pattern.name == graph6.encode(pattern.graph)
    return f"g6:{pattern.name}" if is_graph6 else pattern.name


def pattern_named(name: str) -> Pattern:
    """The pattern of a result, whose name is either one like `K3` or a bare graph6 string."""
    try:
        return Pattern.parse(name)
    except InvalidInput:
        return Pattern.of(graph6.decode(name))
