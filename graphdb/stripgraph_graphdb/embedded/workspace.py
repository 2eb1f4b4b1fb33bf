"""Cypher on the embedded store: LadybugDB, in memory, filled with the rows that a query can meet.

LadybugDB never sees the store's file, so no query can harm it. What a writing query has changed is
written back to the chunks, in the transaction that read them.
"""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from stripgraph_cypher import statement
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.runtime.progress import report
from stripgraph_graphdb import is_embedded_database, model
from stripgraph_graphdb.backend import Answer, Parameters
from stripgraph_graphdb.embedded.chunks import Chunks, Keys, by_graph
from stripgraph_graphdb.embedded.database import Database, with_multiplicity
from stripgraph_graphdb.embedded.scope import scope_of
from stripgraph_graphdb.embedded.tables import (
    HEAD,
    OURS,
    OVERVIEW,
    PARTS,
    TAIL,
    Additions,
    Column,
    Sheet,
    Table,
)
from stripgraph_graphdb.statements import Statement

# What would act on the workspace alone, and be gone with it.
_FLEETING = re.compile(
    r"(create|drop) (graph|type)\b|(use|attach|detach|begin|commit|rollback|checkpoint)\b"
)


@dataclass(frozen=True)
class Contents:
    """What a workspace holds. Two that are equal answer every query alike."""

    tables: Mapping[str, Table]
    additions: Additions
    sheets: Mapping[Sheet, Keys]  # those that are filled, node tables first
    digests: Mapping[Sheet, object]


class Workspace:
    def __init__(self, chunks: Chunks, contents: Contents) -> None:
        self.contents = contents
        self._database = Database()
        try:
            self._declare()
            self._fill(chunks)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._database.close()

    @contextmanager
    def reading(self, query: Statement, parameters: Parameters) -> Iterator[Answer]:
        self._database.execute(statement("embedded/begin_read_only"))
        try:
            with self._database.answering(query.embedded_text, parameters) as answer:
                yield answer
        finally:
            with suppress(RuntimeError):  # a query that failed has ended the transaction
                self._database.execute(statement("embedded/rollback"))

    def write(self, chunks: Chunks, query: Statement, parameters: Parameters) -> Answer:
        before = {sheet: self._graphs(sheet, self.contents.tables) for sheet in self._ours()}
        with self._database.answering(query.embedded_text, parameters) as answer:
            answer = Answer(answer.columns, iter(list(answer.rows)))
        tables = self._database.tables()
        additions = self._additions(tables, query.text)
        for sheet, old in before.items():
            added = {column.name for column in additions.columns.get(sheet.table, ())}
            new = self._graphs(sheet, tables)
            for key in old.keys() - new.keys():
                chunks.remove(sheet, key)
            for key, rows in new.items():
                if key not in old or not rows.equals(old[key]):
                    chunks.replace(sheet, key, at_rest(sheet, rows, added))
        if not chunks.read_span(Sheet.of(model.STORE), range(1)):
            raise InvalidInput(
                f"the query would delete the {model.STORE.label} node, which the store needs: "
                "nothing was changed. Give its nodes a label, or use `stripgraph delete`"
            )
        self._write_theirs(chunks, tables, additions)
        chunks.set_additions(additions)
        return answer

    def _declare(self) -> None:
        additions, tables = self.contents.additions, self.contents.tables.values()
        for text in additions.macros:
            self._database.execute(text)
        serial = {f"{t.name}_{c.name}_serial" for t in tables for c in t.columns}
        for counter in additions.counters:
            if counter.name not in serial:  # a column's default may use it
                self._database.set_counter(counter)
        for table in sorted(tables, key=lambda table: not table.key):
            self._database.declare(table)
        for counter in additions.counters:
            if counter.name in serial:
                self._database.set_counter(counter)

    def _fill(self, chunks: Chunks) -> None:
        ids: dict[str, pa.ChunkedArray] = {}
        for sheet, keys in self.contents.sheets.items():
            if not (rows := chunks.read(sheet, keys)):
                continue
            report("loading what the query needs")
            if not sheet.tail:
                ids[sheet.table] = rows[self.contents.tables[sheet.table].key]
            elif not sheet.is_ours or chunks.is_mixed(sheet, keys):  # its end may be deleted
                for end, table in (TAIL, sheet.tail), (HEAD, sheet.head):
                    if table in OURS:
                        known = ids.get(table, pa.array([], pa.int64()))
                        rows = rows.filter(pc.is_in(rows[end], known))
            if rows:
                self._database.fill(sheet, rows)
        for text in self.contents.additions.indexes:
            self._database.execute(text)

    def _ours(self) -> list[Sheet]:
        return [sheet for sheet in self.contents.sheets if sheet.is_ours]

    def _graphs(self, sheet: Sheet, tables: Mapping[str, Table]) -> dict[int, pa.Table]:
        return by_graph(sheet, self._database.rows(sheet, tables))

    def _additions(self, tables: Mapping[str, Table], text: str) -> Additions:
        known, columns = self.contents, {}
        for name in OURS:
            theirs = {column.name for column in known.additions.columns.get(name, ())}
            ours = [c.name for c in known.tables[name].columns if c.name not in theirs]
            table = tables.get(name, Table(name, ()))
            if table.sheets != OURS[name].sheets or set(ours) - {c.name for c in table.columns}:
                raise InvalidInput(
                    f"the table {name} is stripgraph's, and can only gain properties: "
                    "nothing was changed"
                )
            columns[name] = [column for column in table.columns if column.name not in ours]
        kept = {table.name: table.multiplicity for table in known.additions.tables}
        own = [
            with_multiplicity(table._replace(multiplicity=kept.get(name, "")), text)
            for name, table in tables.items()
            if name not in OURS
        ]
        database = self._database
        return Additions(own, columns, database.counters(), database.macros(), database.indexes())

    def _write_theirs(self, chunks: Chunks, tables: Mapping[str, Table], now: Additions) -> None:
        old = {sheet for table in self.contents.additions.tables for sheet in table.sheets}
        new = {sheet for table in now.tables for sheet in table.sheets}
        for sheet in old - new:
            chunks.remove(sheet, None)
        for sheet in new:
            if sheet in self.contents.sheets or sheet not in old:
                chunks.replace(sheet, None, self._database.rows(sheet, tables))


def contents_for(
    chunks: Chunks, query: Statement, parameters: Parameters, graphs: Sequence[str] | None
) -> Contents:
    """What the query can meet, or what it can meet of the `graphs` if they are given."""
    additions = chunks.additions()
    tables = sorted([*OURS.values(), *additions.tables], key=lambda table: not table.key)
    scope = scope_of(query, parameters, tables)
    sheets = [sheet for table in tables if table.name in scope.tables for sheet in table.sheets]
    divided = [sheet for sheet in sheets if sheet.is_ours and sheet.table not in OVERVIEW]
    keys = None
    if graphs is not None:
        keys = {key for name in graphs for key in chunks.keys_named(Sheet.of(model.GRAPH), name)}
    elif scope.graphs is not None and not any(map(chunks.is_mixed, divided)):
        keys = {k for sheet in divided for g in scope.graphs for k in chunks.keys_named(sheet, g)}
    filled = {sheet: keys if sheet in divided else None for sheet in sheets}
    declared = {table.name: table for table in tables}
    for sheet in filled:
        if sheet.is_ours:
            declared[sheet.table] = _with_open_columns(chunks, sheet, filled[sheet], additions)
    for name, added in additions.columns.items():
        declared[name] = declared[name]._replace(columns=[*declared[name].columns, *added])
    digests = {sheet: chunks.digest(sheet, filled[sheet]) for sheet in filled}
    return Contents(declared, additions, filled, digests)


def write(chunks: Chunks, query: Statement, parameters: Parameters) -> Answer:
    if fleeting := _FLEETING.match(query.outline):
        raise InvalidInput(
            f"the embedded store has no use for {fleeting[0].upper()}: it is one graph database, "
            "and each query is one transaction"
        )
    if re.match(r"copy \(", query.outline):
        for _, file in query.operands:
            if os.path.isfile(path := os.path.expanduser(file)) and is_embedded_database(path):
                raise InvalidInput(f"{file} is a store, and would be overwritten: choose another")
    with closing(Workspace(chunks, contents_for(chunks, query, parameters, None))) as workspace:
        return workspace.write(chunks, query, parameters)


def at_rest(sheet: Sheet, rows: pa.Table, added: set[str]) -> pa.Table:
    """One graph's rows without what other graphs lent them: empty columns, and floats for integers.

    The columns that a user has `added` stay as they are.
    """
    declared, columns = PARTS[sheet.table].properties, {}
    for name, values in zip(rows.column_names, rows.columns, strict=True):
        if name in added:
            columns[name] = values
        elif values.null_count < len(values):
            is_open = declared.get(name, "number") == "number" and values.type == pa.float64()
            columns[name] = _whole(values) if is_open else values
    return pa.table(columns)


def _whole(floats: pa.ChunkedArray) -> pa.ChunkedArray:
    try:
        return floats.cast(pa.int64())
    except pa.ArrowInvalid:
        return floats


def _with_open_columns(chunks: Chunks, sheet: Sheet, keys: Keys, additions: Additions) -> Table:
    """It has the weights of all graphs, each with the type that the graphs in scope give it."""
    table = OURS[sheet.table]
    columns = {column.name.lower(): column for column in table.columns}
    added = {column.name.lower() for column in additions.columns.get(table.name, ())}
    for types in chunks.open_types(sheet), chunks.open_types(sheet, keys):
        floats = {name.lower() for name, type in types.items() if type == "DOUBLE"}
        for name, type in types.items():
            if name.lower() not in added:
                columns[name.lower()] = Column(name, "DOUBLE" if name.lower() in floats else type)
    return table._replace(columns=list(columns.values()))
