"""How a search is to run: its method, limit, seed and workers."""

import dataclasses
import time
from concurrent.futures import Executor
from dataclasses import dataclass

from stripgraph.arguments.counts import check_count, check_time_limit
from stripgraph.arguments.patterns import check_pattern
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.methods.registry import METHODS
from stripgraph_engine.runtime.deadline import Deadline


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
