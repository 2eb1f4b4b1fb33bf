"""Occurrences that are given as rows: of a query, of a table, or of Python objects."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from stripgraph import formats
from stripgraph.arguments.graphs import found, is_file
from stripgraph.naming.labelled import Labelled, is_path
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Family
from stripgraph_graphdb.candidates import WEIGHT, RowCollector
from stripgraph_graphdb.records import CandidateRows

MEMBERS = "members"  # the one role of rows that are bare sequences
_TABLE_OPTIONS = {"encoding", "header", "delimiter", "skip_lines", "index"}


@dataclass(frozen=True, eq=False)
class RowSource:
    """Either `candidates`, or a query, which only a Database can run."""

    candidates: Any = None
    cypher: str | None = None
    parameters: Mapping[str, Any] | None = None
    key: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)  # for reading a file

    @property
    def described(self) -> dict[str, Any]:
        """What a stored run remembers of where its rows came from."""
        if self.cypher is not None:
            return {
                "cypher": self.cypher,
                "parameters": dict(self.parameters or {}),
                "key": self.key,
            }
        return {"candidates": os.fspath(self.candidates)} if is_path(self.candidates) else {}

    def read(self, graph: Labelled | None, called: str = "the graph") -> CandidateRows:
        """The rows over the vertices of `graph`, or with None over their own members."""
        if self.cypher is not None:
            raise InvalidInput("a query needs a store: connect, and call the Database's method")
        if is_file(self.candidates):
            for name in sorted(self.options.keys() - _TABLE_OPTIONS):
                flag = name.replace("_", "-")
                raise InvalidInput(f"--{flag} does not apply to a table of candidates")
            names = None if graph is None else list(map(str, graph.names))
            return formats.read_candidates(
                self.candidates, among=names, graph=called, **self.options
            )
        rows = _collected(self.candidates)
        return rows if graph is None else among(rows, graph, called)


def notes_of(rows: CandidateRows | None) -> tuple[str, ...]:
    """How they were read, which only the rows of a file have to tell."""
    return getattr(rows, "notes", ())


def among(rows: CandidateRows, graph: Labelled, called: str) -> CandidateRows:
    """The same rows over the vertices of a graph. Names that read alike, as 7 and "7", match."""
    vertices = found(graph, rows.names)[rows.members.items]
    for place in np.flatnonzero(vertices < 0)[:1].tolist():
        raise InvalidInput(
            f"row {rows.members.owners[place] + 1:,} of the candidates has "
            f"{rows.names[rows.members.items[place]]!r} as "
            f"{rows.roles.names[rows.roles.columns[place]]!r}, which is not a vertex of {called}: "
            "leave that row out, or add the vertex to the graph"
        )
    members = Family(rows.members.starts, vertices)
    return replace(rows, names=graph.names, members=members, sources=None)


def _collected(candidates: Any) -> CandidateRows:
    columns, records = _records(candidates)
    roles = [column for column in columns if column != WEIGHT]
    collector = RowCollector(list(map(str, roles)), weighted=WEIGHT in columns)
    for record in records:
        where = collector.where(len(collector))
        for column in record.keys() - columns:
            raise InvalidInput(f"{where} has the role {column!r}: give it to the first row too")
        try:
            collector.add([record.get(role) for role in roles], record.get(WEIGHT))
        except TypeError:
            raise InvalidInput(f"{where} has a member that is not hashable") from None
    return collector.rows(list(collector.numbers))  # type: ignore[arg-type]


def _records(candidates: Any) -> tuple[list[Any], Iterable[Mapping[Any, Any]]]:
    """The columns of any form of `candidates`, and each row by column."""
    if hasattr(candidates, "to_pylist"):  # Arrow
        return list(candidates.column_names), candidates.to_pylist()
    if hasattr(candidates, "itertuples"):  # pandas
        plain = candidates.astype(object).where(candidates.notna(), None)
        return list(candidates.columns), plain.to_dict("records")
    if isinstance(candidates, Mapping):
        rows = zip(_members(candidates), candidates.values(), strict=True)
        return [MEMBERS, WEIGHT], ({MEMBERS: members, WEIGHT: weight} for members, weight in rows)
    if not isinstance(candidates, Iterable):
        raise InvalidInput(
            "candidates are sequences of vertices, a mapping from those to weights, a table or a "
            f"file, not {type(candidates).__name__}"
        )
    listed = candidates.tolist() if isinstance(candidates, np.ndarray) else list(candidates)
    if listed and all(isinstance(row, Mapping) for row in listed):
        return list(listed[0]), listed
    return [MEMBERS], ({MEMBERS: members} for members in _members(listed))


def _members(rows: Iterable[Any]) -> Iterator[list[Any]]:
    for number, row in enumerate(rows, 1):
        if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
            raise InvalidInput(
                f"row {number:,} of the candidates is {row!r}: give a sequence of vertices, "
                "such as ('a', 'b')"
            )
        yield list(row)
