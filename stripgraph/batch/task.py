"""What a batch does to one graph. This is the part that workers run."""

import hashlib
import json
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from stripgraph.api import functions as api
from stripgraph.api import operations
from stripgraph.api.search import Search
from stripgraph.defaults import TASKS
from stripgraph.naming.edge_names import named_line_graph
from stripgraph.naming.labelled import Labelled
from stripgraph_engine.errors import InvalidInput, StripgraphError
from stripgraph_engine.graphs.pattern import Pattern

Line = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Item:
    """Graph number `index` of `source`, or the reason why it could not be read."""

    source: str
    index: int
    graph: Labelled | None
    error: str | None = None

    @cached_property
    def digest(self) -> str:
        """Of its place and its content. The path to its folder may change between runs."""
        graph = self.graph
        place = [self.source.replace("\\", "/").rpartition("/")[2], self.index]
        digest = hashlib.sha256(json.dumps([place, graph and list(graph.names)]).encode())
        if graph is not None:
            digest.update(graph.graph.indptr.tobytes() + graph.graph.indices.tobytes())
        return digest.hexdigest()[:20]


@dataclass(frozen=True, eq=False)
class Task:
    """A command with its arguments. Those that are wrong for every graph are refused at once."""

    command: str
    pattern: Pattern | None
    k: int | None
    method: str
    time_limit: float
    seed: int
    line_graph: bool

    def __post_init__(self) -> None:
        if self.command not in TASKS:
            raise InvalidInput(f"unknown task {self.command!r}: use one of {', '.join(TASKS)}")
        if (self.pattern is None) == (self.command in ("solve", "pack")):
            raise InvalidInput("a pattern goes with the tasks solve and pack, and with no other")
        if self.pattern is not None:
            self._search()

    @cached_property
    def digest(self) -> str:
        pattern = self.pattern and self.pattern.name
        settings = [
            self.command,
            pattern,
            self.k,
            self.method,
            float(self.time_limit),
            self.seed,
            self.line_graph,
        ]
        return hashlib.sha256(json.dumps(settings).encode()).hexdigest()[:8]

    def key(self, item: Item) -> str:
        """By this a resumed batch knows the lines that it has."""
        return f"{self.digest}-{item.digest}"

    def run_all(self, items: Sequence[Item]) -> tuple[list[Line], float]:
        """The lines of `items`, and the seconds that they took."""
        started = time.monotonic()
        return list(map(self.run, items)), time.monotonic() - started

    def run(self, item: Item) -> Line:
        line = {"source": item.source, "index": item.index, "key": self.key(item)}
        if item.graph is None:
            return line | {"error": item.error}
        try:
            graph = named_line_graph(item.graph) if self.line_graph else item.graph
            line |= {"vertices": graph.graph.n, "edges": graph.graph.m}
            return line | self._result(graph).to_dict()
        except StripgraphError as error:
            return line | {"error": str(error)}

    def _result(self, graph: Labelled) -> Any:
        if self.command == "recognize":
            return api.recognize(graph)
        if self.command == "decompose":
            return api.decompose(graph)
        return operations.solution(graph, self._search())

    def _search(self) -> Search:
        return Search.of(
            self.pattern,
            induced=self.command == "solve",
            k=self.k,
            method=self.method,
            time_limit=self.time_limit,
            seed=self.seed,
        )
