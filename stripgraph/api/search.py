"""What `solve`, `pack` and `schedule` are asked, checked before any work is done."""

from collections.abc import Hashable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any, TypedDict, Unpack

from stripgraph import formats
from stripgraph.arguments.counts import check_count, check_time_limit, several
from stripgraph.arguments.patterns import check_pattern
from stripgraph.arguments.rows import RowSource
from stripgraph.arguments.weights import Weighing
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.methods.dispatch import check_k
from stripgraph_engine.methods.registry import METHODS
from stripgraph_engine.runtime.compiled import clock
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_graphdb.records import RunKind


class Keywords(TypedDict, total=False):
    """The keywords of all three calls. Each is the flag of the same name."""

    columns: Any  # of a graph that is a table: those with an edge's ends
    # In place of a pattern: rows, from Python, a file or (on a Database) a read-only query.
    candidates: Any
    cypher: str | None
    parameters: Mapping[str, Any] | None
    key: str | None  # the property that names a node
    # Where the answer goes.
    output: Any  # a path for it as a table
    write_property: str | None
    no_store: bool


class Question(Keywords, total=False):
    """The keywords of `solve` and `pack`."""

    edge_weight: str | None
    vertex_weight: str | None
    merge: str | None  # "sum", "max" or "min", for a pair that is listed with two weights
    require: Iterable[Iterable[Hashable]] | None  # occurrences that must be in the solution
    exclude: Iterable[Hashable] | None  # vertices that none may use
    start: Any  # an earlier result, or on a Database its run
    proof: bool  # whether to add a checkable proof of the bound


@dataclass(frozen=True, eq=False)
class Search:
    """The checked arguments of one call. Its clock starts when it is made."""

    kind: RunKind
    pattern: Pattern | None
    rows: RowSource | None  # if there is no pattern
    columns: Any
    weighing: Weighing
    k: int | None
    method: str
    seed: int
    executor: Executor | None
    require: list[list[Hashable]]
    exclude: list[Hashable]
    start: Any
    proof: bool
    output: Any
    write_property: str | None
    no_store: bool
    time_limit: float | None
    deadline: Deadline
    started: float

    @staticmethod
    def of(
        kind: RunKind,
        pattern: object,
        k: object = None,
        method: str = "auto",
        time_limit: object = None,
        seed: object = 0,
        executor: Executor | None = None,
        **question: Unpack[Question],
    ) -> "Search":
        limit = check_time_limit(time_limit)
        started, deadline = clock(), Deadline(limit)
        known = Keywords if kind == "schedule" else Question
        for name in sorted(question.keys() - known.__annotations__):
            raise TypeError(f"{kind}() got an unexpected keyword argument {name!r}")
        search = Search(
            kind=kind,
            rows=_rows(pattern, question),
            pattern=None if pattern is None else check_pattern(pattern),
            columns=question.get("columns"),
            weighing=Weighing(
                question.get("edge_weight"), question.get("vertex_weight"), question.get("merge")
            ),
            k=None if k is None else check_count("k", k),
            method=method,
            seed=check_count("the seed", seed),
            executor=executor,
            require=_occurrences(question.get("require")),
            exclude=_listed(question.get("exclude")),
            start=question.get("start"),
            proof=bool(question.get("proof")),
            output=question.get("output"),
            write_property=question.get("write_property"),
            no_store=bool(question.get("no_store")),
            time_limit=limit,
            deadline=deadline,
            started=started,
        )
        search._check()
        return search

    def _check(self) -> None:
        if self.kind == "pack" and self.pattern is not None and not self.pattern.is_connected:
            raise InvalidInput(f"pack needs a connected pattern, and {self.pattern.name} is not")
        if self.proof and self.pattern is not None and not self.pattern.is_connected:
            raise InvalidInput(
                f"--proof needs a connected pattern, and {self.pattern.name} is not: leave it out"
            )
        if not isinstance(self.method, str) or self.method not in METHODS:
            raise InvalidInput(f"unknown method {self.method!r}: use one of {', '.join(METHODS)}")
        if self.executor is not None and not isinstance(self.executor, Executor):
            raise InvalidInput(
                "executor must be a concurrent.futures.Executor, not "
                f"{type(self.executor).__name__}; for a Dask client, pass client.get_executor()"
            )
        if self.rows is not None and self.weighing:
            raise InvalidInput(
                "a row is worth what its column `weight` says, so --edge-weight and "
                "--vertex-weight go only with a pattern"
            )
        if self.rows is not None and self.method not in ("auto", "packing"):
            raise InvalidInput(f"method {self.method!r} needs a pattern: for rows, use 'auto'")
        if self.no_store and self.write_property is not None:
            raise InvalidInput("--no-store writes nothing, so it does not go with --write-property")
        check_k(self.k, bool(self.weighing))
        if self.output is not None:
            formats.check_table_target(self.output)

    @property
    def takes_weights(self) -> bool:
        """Whether a graph's weights could bear on this question."""
        return self.rows is None and self.kind != "schedule" and self.k is None

    def after_reading(self) -> "Search":
        """Rows can take longer to fetch than to solve, so the limit counts from their arrival."""
        return self if self.rows is None else replace(self, deadline=Deadline(self.time_limit))

    def seconds(self) -> float:
        """Since the call began, less the time spent compiling."""
        return round(clock() - self.started, 6)


def _rows(pattern: object, question: Question) -> RowSource | None:
    candidates, cypher = question.get("candidates"), question.get("cypher")
    if sum(way is not None for way in (pattern, candidates, cypher)) != 1:
        raise InvalidInput("give exactly one of a pattern, `candidates` and `cypher`")
    parameters, key = question.get("parameters"), question.get("key")
    if cypher is None and (parameters or key is not None):
        raise InvalidInput("`parameters` and `key` go with `cypher`")
    return None if pattern is not None else RowSource(candidates, cypher, parameters, key)


def _listed(values: Any) -> list[Any]:
    return [] if values is None else several(values)


def _occurrences(rows: Any) -> list[list[Hashable]]:
    listed = _listed(rows)
    for row in listed:
        if isinstance(row, str) or not isinstance(row, Iterable):
            raise InvalidInput(
                f"`require` is a list of occurrences, such as [('a', 'b')], and {row!r} is not one"
            )
    return list(map(list, listed))
