"""A table of candidate occurrences: a column `weight`, and a role in each other column.

A cell holds a name, a list of names in square brackets, or nothing. The first row names the
columns, unless its cells are plainly members too.
"""

import itertools
import json
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from stripgraph.formats.lines import is_count, is_number, located, shown
from stripgraph.formats.options import Options
from stripgraph.formats.tables.cells import Row, Splitter
from stripgraph.formats.tables.decoration import undecorated
from stripgraph.formats.tables.dialect import first_lines, splitter_for
from stripgraph.naming import limits
from stripgraph.naming.weights import exact
from stripgraph_engine.errors import InvalidInput
from stripgraph_graphdb.candidates import WEIGHT, RowCollector
from stripgraph_graphdb.records import CandidateRows

_SAMPLE_ROWS = 2_000


@dataclass(frozen=True, eq=False)
class CandidateTable(CandidateRows):
    notes: tuple[str, ...] = ()


def parse(
    text: str, format: str, options: Options, among: Sequence[str] | None, graph: str
) -> CandidateTable:
    rows = _rows(text, format, options)
    sample = list(itertools.islice(rows, _SAMPLE_ROWS))
    if not sample:
        raise InvalidInput("the file has comments but no rows")
    with located(sample[0].line):
        headings, sample, notes = _headings(sample, options.header, among)
        weight, roles = _columns(headings)
    lines, weights = array("i"), []
    collector = RowCollector(
        [headings[i] for i in roles], weighted=False, where=lambda row: f"line {lines[row]}"
    )
    width, known = len(headings), set(among or ())
    for row in itertools.chain(sample, rows):
        if len(row.cells) > width:
            raise InvalidInput(
                f"line {row.line} has {len(row.cells)} columns, not {width}: put quotes around "
                "a cell that holds the delimiter, and write weights with a decimal point"
            )
        cells = row.cells + [""] * (width - len(row.cells))
        if cells != headings:  # files joined end to end repeat their header
            lines.append(row.line)
            collector.add([_members(cells[i], known) for i in roles])
            if weight is not None:
                weights.append(cells[weight])
    limits.check_vertices(len(collector.numbers))
    found = collector.rows() if among is None else collector.rows_among(among, graph)
    values = None if weight is None else exact(weights, lambda i: f"line {lines[i]}: the weight")
    return CandidateTable(found.names, found.members, found.roles, values, notes=tuple(notes))


def _rows(text: str, format: str, options: Options) -> Iterator[Row]:
    """A name may start with #, so a comment is a line with a space after its mark."""
    text, declared = undecorated(text)
    lines = first_lines(text)
    delimiter = options.separator or declared or _delimiter_of_header(lines, format)
    for row in splitter_for(text, format, delimiter).rows(text):
        if not row.marked or text[row.start : row.start + 99].lstrip().lstrip("#%/")[:1].strip():
            yield row


def _delimiter_of_header(lines: list[str], format: str) -> str | None:
    for line, mark in itertools.product(lines[:20], "\t;,|"):
        if WEIGHT in Splitter(mark).split(line.lower().replace('"', "")) and mark in line:
            return mark
    if format == "csv" and not any(mark in line for line in lines for mark in "\t;,|"):
        return ","  # one column, whose names may have spaces
    return None


def _headings(
    rows: list[Row], header: bool | None, among: Sequence[str] | None
) -> tuple[list[str], list[Row], list[str]]:
    """The names of the columns, the rows below them, and notes on what was decided."""
    for i, row in enumerate(rows[:20] if header is not False else ()):
        if WEIGHT in map(str.lower, row.cells) and all(len(r.cells) < 2 for r in rows[:i]):
            titles = [f"line {title.line} was skipped as a title" for title in rows[:i]]
            return row.cells, rows[i + 1 :], titles
    first = rows[0]
    if header or (header is None and not _holds_members(first.cells, rows[1:], among)):
        certain = header or among is not None
        note = f"line {first.line}, {shown(first.cells)}, was read as the names of the roles"
        return first.cells, rows[1:], [] if certain else [note]
    width = max(len(row.cells) for row in rows)
    last = [row.cells[-1] for row in rows]
    are_whole = all(map(is_count, last)) and any(is_count(row.cells[0]) for row in rows)
    if header is None and among is None and all(map(is_number, last)) and not are_whole:
        raise InvalidInput(
            "the last column may hold members or weights: add a first line that names the "
            "columns, such as a,b,weight"
        )
    return [f"member_{i + 1}" for i in range(width)], rows, []


def _holds_members(first: list[str], rest: list[Row], among: Sequence[str] | None) -> bool:
    if among is not None:
        return not set(among).isdisjoint(first) or first[0].startswith("[")
    below = {cell for row in rest for cell in row.cells if cell}
    stems = {cell.rstrip("0123456789") for cell in below if cell[-1].isdigit()}
    return any(
        cell in below
        or is_number(cell)
        or (cell[-1].isdigit() and cell.rstrip("0123456789") in stems)
        for cell in first
        if cell
    )


def _columns(headings: list[str]) -> tuple[int | None, list[int]]:
    """That of the weights, and those of the roles. Unnamed and first, pandas numbers the rows."""
    keys = [WEIGHT if name.lower() == WEIGHT else name for name in headings]
    name, count = Counter(keys).most_common(1)[0]
    if count > 1 or "" in keys[1:]:
        fault = (
            f"two columns are called {shown(name)}"
            if name and count > 1
            else "a column has no name"
        )
        raise InvalidInput(f"{fault}: give each column a name of its own")
    roles = [i for i, key in enumerate(keys) if key not in ("", WEIGHT)]
    if not roles:
        raise InvalidInput("no column holds members: add one beside the weights")
    return keys.index(WEIGHT) if WEIGHT in keys else None, roles


def _members(cell: str, known: set[str]) -> Any:
    """A list is as JSON writes it, or as Python and Neo4j Browser print it."""
    if cell[:1] != "[" or cell[-1] != "]" or cell in known:
        return cell or None
    with suppress(ValueError, RecursionError):
        items = json.loads(cell, parse_int=str, parse_float=str)
        if all(item is None or isinstance(item, str) for item in items):
            return items
    row = next(Splitter(",", "'").rows(cell[1:-1]), None)
    return [item for item in row.cells if item] if row else []
