"""Candidate occurrences, collected row by row into arrays.

A column named `weight` is the row's value, and every other column is a role. A cell of a role
holds a member, a list of members, or nothing. Only each distinct member is kept as an object.
"""

import dataclasses
import math
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.decimals import Decimals
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_graphdb.records import CandidateRows, Roles

WEIGHT = "weight"


class RowCollector:
    """Numbers members in the order in which they appear. `where` words a row's place, from 0.

    >>> collector = RowCollector(["lead", "crew"], weighted=True)
    >>> collector.add(["ann", ["bob", "eve"]], 2.5)
    >>> collector.add(["bob", None], 1)
    >>> rows = collector.rows()
    >>> rows.names, rows.members.tolist(), rows.roles.columns.tolist(), rows.values.tolist()
    (['ann', 'bob', 'eve'], [[0, 1, 2], [1]], [0, 1, 1, 0], [2.5, 1])
    """

    def __init__(
        self,
        roles: Sequence[str],
        *,
        weighted: bool,
        where: Callable[[int], str] = lambda row: f"row {row + 1:,}",
    ) -> None:
        self.numbers: dict[Hashable, int] = {}  # of the members
        self.where = where
        self._roles = tuple(roles)
        self._lists = [False] * len(roles)
        self._items, self._columns, self._starts = array("i"), array("i"), array("q", [0])
        self._values: list[int | float | Decimal] | None = [] if weighted else None

    def __len__(self) -> int:
        return len(self._starts) - 1

    def add(self, cells: Iterable[Any], weight: Any = None) -> None:
        """A cell for each role. Any hashable value is a member; only a `list` holds several."""
        numbers, items, columns = self.numbers, self._items, self._columns
        for column, cell in enumerate(cells):
            if type(cell) is list:
                self._lists[column] = True
                for member in cell:
                    if member is not None:
                        items.append(numbers.setdefault(member, len(numbers)))
                        columns.append(column)
            elif cell is not None:
                items.append(numbers.setdefault(cell, len(numbers)))
                columns.append(column)
        if len(items) == self._starts[-1]:
            raise InvalidInput(f"{self.where(len(self))} has no member: leave that row out")
        if self._values is not None:
            if fault := weight_fault(weight):
                raise InvalidInput(f"the weight in {self.where(len(self))} {fault}")
            self._values.append(weight)
        self._starts.append(len(items))

    def rows(self, names: Sequence[str] | None = None) -> CandidateRows:
        """`names` are those of the members in `numbers`, if the members are not their own names."""
        return CandidateRows(
            list(map(str, self.numbers)) if names is None else names,
            Family(np.array(self._starts, np.int64), np.array(self._items, np.int32)),
            Roles(self._roles, tuple(self._lists), np.array(self._columns, np.int32)),
            None if self._values is None else Decimals.of(self._values),
        )

    def rows_among(
        self,
        names: Sequence[str],
        graph: str,
        vertices: Array | None = None,
        shown: Sequence[str] | None = None,
    ) -> CandidateRows:
        """The rows over the vertices `names` of a graph, which messages call `graph`.

        `vertices` has the vertex of each member, or -1. Without it, members go by their names.
        `shown` is what a message calls each member.
        """
        rows = self.rows(shown)
        if vertices is None:
            known = {name: vertex for vertex, name in enumerate(names)}
            vertices = np.array([known.get(name, -1) for name in rows.names], np.int32)
        items = vertices[rows.members.items].astype(np.int32)
        if (items < 0).any():
            place = int(np.argmax(items < 0))
            raise InvalidInput(
                f"{self.where(int(rows.members.owners[place]))} has "
                f"{rows.names[rows.members.items[place]]!r} as "
                f"{self._roles[rows.roles.columns[place]]!r}, which is not a vertex of {graph}: "
                "leave that row out, or read the graph again if its data has changed"
            )
        return dataclasses.replace(rows, names=names, members=Family(rows.members.starts, items))


def weight_fault(weight: Any) -> str | None:
    """What keeps a value from being a weight, and the way out."""
    if type(weight) is int or (type(weight) is float and math.isfinite(weight)):
        return None
    if weight is None:
        return "is missing: give it a number, as with coalesce(…, 0), or leave that row out"
    if isinstance(weight, str):
        return f"is the text {weight!r}: give it as a number, or leave that row out"
    if isinstance(weight, bool) or not isinstance(weight, int | float | Decimal | np.number):
        return "is not a number: give it one, or leave that row out"
    if not Decimal(str(weight)).is_finite():
        return f"is {weight}: give it a finite number, or leave that row out"
    return None
