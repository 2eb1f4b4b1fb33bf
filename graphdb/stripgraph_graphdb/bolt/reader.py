"""Reads from Neo4j, in windows of ids so that no answer fills the server's heap."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import neo4j
import numpy as np
from neo4j.exceptions import ClientError
from neo4j.graph import Node as BoltNode
from neo4j.graph import Path, Relationship

from stripgraph_cypher import statement
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array
from stripgraph_graphdb import model
from stripgraph_graphdb.backend import READ_ONLY, Answer, Node, Parameters
from stripgraph_graphdb.model import Kind, Link

WINDOW_IDS = 20_000
WINDOW_ROWS = 100_000
_NO_LIMIT = 2**62


class Reader:
    def __init__(self, session: neo4j.Session) -> None:
        self.session = session

    def run(self, text: str, parameters: Parameters) -> Answer:
        """The server itself refuses a write in a session that is for reading."""
        with _refusals():
            result = self.session.run(text, dict(parameters))
            return Answer(list(result.keys()), _rows(result))

    def value(self, text: str, /, **parameters: Any) -> Any:
        return self.session.run(text, parameters).value()[0]

    def nodes(
        self,
        kind: Kind,
        ids: range,
        properties: Sequence[str],
        where: tuple[str, Sequence[Any]] | None = None,
    ) -> list[list[Any]]:
        columns = ", ".join(f"n.{name}" for name in [model.ID, *properties])
        if where is None:
            step = 1 if kind is model.CERTIFICATE else WINDOW_IDS  # one may hold megabytes
            windows = self._windows(statement("neo4j/nodes", columns=columns), ids, step)
        elif where[0] == model.ID:
            text = statement("neo4j/nodes_at", columns=columns)
            windows = (self.value(text, ids=some) for some in _chunks(where[1]))
        else:
            text = statement("neo4j/nodes_where", columns=columns, property=where[0])
            windows = (
                rows
                for some in _chunks(where[1])
                for rows in self._windows(text, ids, len(ids), values=some)
            )
        rows = sorted((row for window in windows for row in window), key=lambda row: row[0])
        return [[row[i + 1] for row in rows] for i in range(len(properties))]

    def links(self, link: Link, tails: range) -> Array:
        columns = "".join(f", coalesce(r.{name}, -1)" for name in link.properties)
        text = statement("neo4j/links", type=link.type, columns=columns)
        width = 2 + len(link.properties)
        windows = self._windows(text, tails, WINDOW_IDS)
        parts = [np.array(rows, np.int64).reshape(-1, width) for rows in windows]
        return np.concatenate([np.empty((0, width), np.int64), *parts])

    def links_at(self, link: Link, kind: Kind, ids: Array) -> Array:
        other = link.head if kind is link.tail else link.tail
        text = statement("neo4j/links_at", type=link.type, other=other.label)
        parts = [np.empty((0, 2), np.int64)]
        for some in _chunks(ids.tolist()):
            rows = self.session.run(text, ids=some).values()
            near = np.repeat([row[0] for row in rows], [len(row[1]) for row in rows])
            far = [node for row in rows for node in row[1]]
            parts.append(np.column_stack([near, far]).astype(np.int64))
        return np.concatenate(parts)

    def _windows(
        self, text: str, ids: range, step: int, **parameters: Any
    ) -> Iterator[list[list[Any]]]:
        """The rows of all the ids. A window that overflows is read again, narrower."""
        low, widest = ids.start, step
        while low < ids.stop:
            high = min(low + step, ids.stop)
            limit = WINDOW_ROWS if high - low > 1 else _NO_LIMIT
            rows = self.value(text, low=low, high=high, limit=limit, **parameters)
            if len(rows) == limit:
                step = max(1, (high - low) // 4)
                continue
            yield rows
            low = high
            if len(rows) < WINDOW_ROWS // 4:
                step = min(2 * step, widest)


def _chunks(values: Sequence[Any]) -> Iterator[Sequence[Any]]:
    return (values[i : i + WINDOW_IDS] for i in range(0, len(values), WINDOW_IDS))


@contextmanager
def _refusals() -> Iterator[None]:
    """Faults of a query's text, as opposed to those of the server."""
    try:
        yield
    except ClientError as error:
        code = error.code or ""
        if code.endswith("AccessMode") or "READ" in str(error.message).split():
            raise InvalidInput(READ_ONLY) from None
        if code.split(".")[2] in ("Statement", "Procedure", "Schema"):
            raise InvalidInput(f"the query failed: {error.message}") from None
        raise


def _rows(result: neo4j.Result) -> Iterator[Sequence[Any]]:
    with _refusals():
        for record in result:
            yield list(map(_value, record))


def _value(value: Any) -> Any:
    """A relationship is its properties, and a path the list of its nodes."""
    if isinstance(value, BoltNode):
        return Node(value.element_id, dict(value.items()))
    if isinstance(value, Path):
        return list(map(_value, value.nodes))
    if isinstance(value, dict | Relationship):
        return {name: _value(item) for name, item in value.items()}
    return list(map(_value, value)) if type(value) is list else value
