"""Reads and writes on an open LadybugDB database. Rows travel as Arrow tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import ladybug
import numpy as np
import pyarrow as pa

from stripgraph_cypher import statement
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.progress import report
from stripgraph_graphdb import model
from stripgraph_graphdb.backend import READ_ONLY, Answer, Change, Columns, Node, Parameters
from stripgraph_graphdb.model import Kind, Link, Type

_TYPES = {
    "int": ("INT64", pa.int64()),
    "float": ("DOUBLE", pa.float64()),
    "bool": ("BOOL", pa.bool_()),
    "text": ("STRING", pa.large_string()),
    "ints": ("INT64[]", pa.list_(pa.int64())),
}
_INTERNAL = ("_ID", "_LABEL", "_SRC", "_DST")
_FEW = 100
_STORE_FAILURES = ("IO exception", "Buffer manager exception", "Storage exception")


class Session:
    def __init__(self, connection: ladybug.Connection) -> None:
        self._connection = connection

    def execute(self, text: str, /, **parameters: Any) -> Any:
        return self._connection.execute(text, parameters)

    def create_schema(self) -> None:
        self.execute(statement("embedded/begin"))
        for kind in model.STORE, *model.KINDS:
            columns = f"{model.ID} INT64{_declared(kind.properties)}"
            self.execute(statement("embedded/create_node_table", label=kind.label, columns=columns))
        for link in model.LINKS:
            columns = _declared(link.properties)
            self.execute(statement("embedded/create_link_table", **_slots(link), columns=columns))
        self.execute(statement("embedded/create_store"), format=model.FORMAT)
        self.execute(statement("embedded/commit"))

    def run(self, text: str, parameters: Parameters) -> Answer:
        try:
            # With a parameter, LadybugDB refuses several statements at once, as Neo4j does.
            result = self._connection.execute(text, {"stripgraph": 0, **parameters})
        except RuntimeError as error:
            if str(error).startswith(_STORE_FAILURES):
                raise
            raise _refusal(str(error)) from None
        except (ValueError, TypeError) as error:  # in converting a parameter
            raise InvalidInput(
                f"the embedded store cannot take a parameter ({error}): "
                "the items of a list must have one type"
            ) from None
        assert not isinstance(result, list)
        return Answer(result.get_column_names(), _rows(result))

    def nodes(
        self,
        kind: Kind,
        ids: range,
        properties: Sequence[str],
        where: tuple[str, Sequence[Any]] | None = None,
    ) -> list[list[Any]]:
        if not ids or (where and not where[1]):
            return [[] for _ in properties]
        columns = ", ".join(f"n.{name} AS c{i}" for i, name in enumerate([model.ID, *properties]))
        slots, arguments = {"label": kind.label, "columns": columns}, _bounds(ids)
        if where is None:
            result = self.execute(statement("embedded/nodes", **slots), **arguments)
        else:
            text = statement("embedded/nodes_where", **slots, property=where[0])
            result = self.execute(text, **arguments, values=list(where[1]))
        table = result.get_as_arrow()
        order = np.argsort(_integers(table.select([0]))[:, 0]).tolist()
        unordered = (column.to_pylist() for column in table.columns[1:])
        return [[values[i] for i in order] for values in unordered]

    def links(self, link: Link, tails: range) -> Array:
        columns = "".join(f", r.{name}" for name in link.properties)
        text = statement("embedded/links", **_slots(link), columns=columns)
        return _integers(self.execute(text, **_bounds(tails)).get_as_arrow())

    def links_at(self, link: Link, kind: Kind, ids: Array) -> Array:
        if not len(ids):
            return np.empty((0, 2), np.int64)
        other = link.head if kind is link.tail else link.tail
        name = "embedded/links_at_few" if len(ids) <= _FEW else "embedded/links_at"
        text = statement(name, label=kind.label, type=link.type, other=other.label)
        return _integers(self.execute(text, ids=ids.tolist()).get_as_arrow())

    def apply(self, change: Change) -> None:
        """One transaction, since each commit of a COPY costs a checkpoint."""
        self.execute(statement("embedded/begin"))
        for nodes in change.nodes:
            ids = {model.ID: np.arange(nodes.ids.start, nodes.ids.stop)}
            self._copy(nodes.kind.label, ids, nodes.kind.properties, nodes.columns)
        for links in change.links:
            ends = {"tail": links.tails, "head": links.heads}
            self._copy(links.link.type, ends, links.link.properties, links.columns)
        for kind, node, properties in change.updates:
            assignments = ", ".join(f"n.{name} = ${name}" for name in properties)
            text = statement("embedded/update", label=kind.label, assignments=assignments)
            self.execute(text, id=node, **properties)
        if change.dropped is not None:
            report("deleting the graph")
            for kind in reversed(model.KINDS):
                text = statement("embedded/delete_nodes", label=kind.label)
                self.execute(text, **_bounds(change.dropped.ids))
        self.execute(statement("embedded/commit"))

    def _copy(
        self, table: str, keys: dict[str, Array], types: Mapping[str, Type], columns: Columns
    ) -> None:
        report("writing to the store")
        count = len(next(iter(keys.values())))
        arrays = {name: _arrow(columns.get(name), kind, count) for name, kind in types.items()}
        keyed = {name: _arrow(ids, "int", count) for name, ids in keys.items()}
        self.execute(statement("embedded/copy", table=table), rows=pa.table(keyed | arrays))


def _declared(properties: Mapping[str, Type]) -> str:
    return "".join(f", {name} {_TYPES[kind][0]}" for name, kind in properties.items())


def _slots(link: Link) -> dict[str, str]:
    return {"type": link.type, "tail": link.tail.label, "head": link.head.label}


def _bounds(ids: range) -> dict[str, int]:
    return {"low": ids.start, "high": ids.stop}


def _arrow(column: Any, kind: Type, count: int) -> pa.Array:
    if isinstance(column, list | np.ndarray):
        return pa.array(column, _TYPES[kind][1])
    return pa.repeat(pa.scalar(column, _TYPES[kind][1]), count)


def _integers(table: pa.Table) -> Array:
    return np.column_stack([column.to_numpy() for column in table.columns]).astype(np.int64)


def _rows(result: ladybug.QueryResult) -> Iterator[Sequence[Any]]:
    while result.has_next():
        yield list(map(_value, result.get_next()))


def _value(value: Any) -> Any:
    """As on Neo4j: a relationship is its properties, and a path the list of its nodes."""
    if isinstance(value, list):
        return list(map(_value, value))
    if not isinstance(value, dict):
        return value
    if "_NODES" in value and "_RELS" in value:
        return _value(value["_NODES"])
    if "_LABEL" not in value:
        return {name: _value(item) for name, item in value.items()}
    if value["_ID"] is None:
        return None
    properties = {k: v for k, v in value.items() if k not in _INTERNAL and v is not None}
    if "_SRC" in value:
        return properties
    return Node(f"{value['_ID']['table']}:{value['_ID']['offset']}", properties)


def _refusal(cause: str) -> InvalidInput:
    if "read-only" in cause:
        return InvalidInput(READ_ONLY)
    if "multiple statements" in cause:
        return InvalidInput("the query holds several statements: run one at a time")
    return InvalidInput(f"the query failed: {cause}")
