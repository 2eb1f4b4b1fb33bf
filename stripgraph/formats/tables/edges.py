"""The edges of a table. Plain blocks of lines are split at once, and the others row by row."""

import itertools
import re
from collections import deque
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from stripgraph.formats.building import build
from stripgraph.formats.exports import table as export
from stripgraph.formats.lines import BLOCK, counted, is_count, is_number, line_end, shown
from stripgraph.formats.loaded import Loaded
from stripgraph.formats.options import SPACES, Options
from stripgraph.formats.tables.cells import COMMENT_MARKS, Row, Splitter
from stripgraph.formats.tables.decoration import undecorated
from stripgraph.formats.tables.dialect import splitter_for
from stripgraph.formats.tables.headings import named_ends
from stripgraph.formats.tables.layout import Layout, find_layout
from stripgraph.formats.tables.numbering import numbered
from stripgraph.formats.tables.suspicions import check_counts_line, odd_names
from stripgraph.formats.tables.weights import attributes_of, weight_column
from stripgraph.formats.weighing import Listed, Weighing
from stripgraph.naming import limits
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.runtime.progress import report

SAMPLE_ROWS = 2_000

_MARKED_WORD = re.compile(rf"({'|'.join(COMMENT_MARKS)})\w")


def parse(text: str, format: str, options: Options) -> Loaded:
    if not options.columns and (delimiter := export.delimiter_of(text)):
        return export.parse(text, delimiter, options)
    text, declared = undecorated(text)
    splitter = splitter_for(text, format, options.separator or declared)
    sample = list(itertools.islice(_thinned(splitter.rows(text)), SAMPLE_ROWS))
    marks = _marks_of_names(sample)
    rows = [row for row in sample if not _is_comment(row, marks)]
    if not rows:
        if sample and named_ends(_uncommented(sample[-1]).cells):
            return build([], np.zeros(0, np.int32), format, odd_names([]))
        raise InvalidInput("the file has comments but no edges")
    above = [row for row in sample if row.line < rows[0].line]
    comment = _uncommented(above[-1]) if above else None
    layout = find_layout(rows, comment, splitter.delimiter == SPACES, options)
    weighing = Weighing(options)
    table = _Table(text, splitter, layout, marks, weighing.edges, options.columns is not None)
    for row in above:
        if not layout.header and _could_be_edge(row) and len(row.cells) == layout.width:
            table.doubtful.append(row.line)
    names, ends = numbered(table.blocks(), len(text))
    if options.header is None and options.skip_lines is None and not layout.header:
        check_counts_line(layout.rows[0], names, len(ends) // 2)
    notes = layout.notes + table.notes() + odd_names(names)
    return build(names, ends, format, notes, _says_directed(layout) or None, weighing)


def _thinned(rows: Iterator[Row]) -> Iterator[Row]:
    """Of a long run of comments, the first ones and the last."""
    for marked, group in itertools.groupby(rows, key=lambda row: row.marked):
        run = iter(group)
        yield from itertools.islice(run, 100 if marked else None)
        yield from deque(run, maxlen=1)


def _marks_of_names(sample: list[Row]) -> tuple[str, ...]:
    """The comment marks that start names in the second column too, as hashtags do."""
    rows = [row for row in sample if _could_be_edge(row) or not row.marked]
    found = (_MARKED_WORD.match(row.cells[1]) for row in rows if len(row.cells) > 1)
    return tuple({word[1] for word in found if word})


def _is_comment(row: Row, marks: tuple[str, ...]) -> bool:
    return row.marked and not (row.cells[0].startswith(marks) and _could_be_edge(row))


def _could_be_edge(row: Row) -> bool:
    return len(row.cells) > 1 and bool(_MARKED_WORD.match(row.cells[0]))


def _uncommented(row: Row) -> Row:
    first = row.cells[0].lstrip("#%/ ")
    return row._replace(cells=[first, *row.cells[1:]] if first else row.cells[1:])


def _says_directed(layout: Layout) -> bool:
    """Gephi's column `Type`."""
    return any(cell.lower() == "directed" for row in layout.rows[:100] for cell in row.cells[2:])


class _Table:
    def __init__(
        self,
        text: str,
        splitter: Splitter,
        layout: Layout,
        marks: tuple[str, ...],
        weights: Listed,
        lenient: bool,
    ) -> None:
        self._text, self._splitter, self._layout = text, splitter, layout
        self._marks, self._lenient = marks, lenient
        self._heading = layout.header.cells if layout.header else None
        # Files joined end to end repeat their header.
        self._repeated = None if layout.header and layout.header.marked else self._heading
        self.doubtful: list[int] = []  # comments that could be edges
        for row in layout.rows[:100]:
            for name, cell in attributes_of(text, row).items():
                weights.offer(name, cell)
        self._weights, self._in_braces = weights, weights.key in weights.offered
        self._column = None
        if not self._in_braces:
            self._column = weight_column(layout, weights, splitter.delimiter)

    def blocks(self) -> Iterator[list[str]]:
        """The ends of the edges, by name."""
        text, edges = self._text, 0
        line, start = self._layout.rows[0][:2] if self._layout.rows else (0, len(text))
        while start < len(text):
            end = line_end(text, min(start + BLOCK, len(text) - 1))
            names = None if self._in_braces else self._plain(text[start:end], line)
            if names is None:
                names, end = self._row_by_row(start, end, line)
            yield names
            line, start = line + text.count("\n", start, end + 1), end + 1
            edges += len(names) // 2
            limits.check_edges(edges)
            if start < len(text):
                report("reading the edges", start, len(text))

    def _plain(self, block: str, line: int) -> list[str] | None:
        (first, second), width = self._layout.ends, self._layout.width
        cells = (
            self._splitter.grid(block, width)
            if max(first, second, self._column or 0) < width
            else None
        )
        if cells is None:
            return None
        sources, targets = cells[first :: width + 1], cells[second :: width + 1]
        names = sources * 2
        names[::2], names[1::2] = sources, targets
        repeats_header = self._repeated and self._repeated[first] in sources
        if repeats_header or not all(names):
            return None
        if self._column is not None:
            self._weights.cells += cells[self._column :: width + 1]
            self._weights.places.extend(range(line, line + len(sources)))
        return names

    def _row_by_row(self, start: int, end: int, line: int) -> tuple[list[str], int]:
        """The names in the rows that start up to `end`, and where the last of these rows ends."""
        (first, second), width = self._layout.ends, self._layout.width
        names: list[str] = []
        for row in self._splitter.rows(self._text, start, line):
            if row.start > end:
                return names, row.start - 1
            cells = row.cells
            if _is_comment(row, self._marks) and not self._is_name(row):
                if _could_be_edge(row) and len(cells) == width:
                    self.doubtful.append(row.line)
            elif cells != self._repeated:
                if len(cells) <= max(first, second) or not cells[first] or not cells[second]:
                    raise self._incomplete(row)
                if len(cells) != width and not self._lenient:
                    self._check_width(row)
                names += cells[first], cells[second]
                if self._weights.name is not None:
                    self._weights.add(self._weight(row), row.line, self._weights.name)
        return names, len(self._text)

    def _weight(self, row: Row) -> str | None:
        if self._column is None:
            return attributes_of(self._text, row).get(self._weights.key or "")
        extra = row.cells[max(self._layout.width, self._column + 1) :]
        if extra and is_count(extra[0]) and (self._heading or self._splitter.delimiter == ","):
            raise InvalidInput(
                f"line {row.line}: {self._quoted(row)} has more columns than the others, so its "
                "weight is in doubt: write it with a decimal point, and with no mark for thousands"
            )
        return row.cells[self._column] if self._column < len(row.cells) else None

    def _is_name(self, row: Row) -> bool:
        """A table with a header has no comments, but for a known edge that was switched off."""
        if self._splitter.delimiter == SPACES or not self._heading or not _could_be_edge(row):
            return False
        known = row.cells[0].lstrip("#%/") in self._first_cells
        return len(row.cells) == self._layout.width and not known

    @cached_property
    def _first_cells(self) -> set[str]:
        return {cell for row in self._layout.rows for cell in row.cells}

    def _quoted(self, row: Row) -> str:
        return shown(self._text[row.start : line_end(self._text, row.start)].strip())

    def _incomplete(self, row: Row) -> InvalidInput:
        first, second = (column + 1 for column in self._layout.ends)
        advice = "to keep a vertex with no edge, name it twice"
        if row.line == self._layout.rows[0].line:
            advice = f"--skip-lines {row.line} passes over it; --delimiter or --format may help too"
        return InvalidInput(
            f"line {row.line}: an edge needs a name in columns {first} and {second}, "
            f"but the line is {self._quoted(row)}; {advice}"
        )

    def _check_width(self, row: Row) -> None:
        """Cells more or fewer than the others have may be names that the delimiter split."""
        cells, width = row.cells, self._layout.width
        spaced = self._splitter.delimiter == SPACES
        if len(cells) < width and not spaced and self._heading:
            return
        if spaced and len(cells) > width and cells[width].startswith(COMMENT_MARKS):
            return
        if not self._heading and self._layout.ends == (0, 1):
            longer = cells if len(cells) > width else self._widest
            if all(is_number(c) and not (is_count(c) and is_count(longer[0])) for c in longer[2:]):
                return  # only some edges have a weight
        raise InvalidInput(
            f"line {row.line}: {self._quoted(row)} has {len(cells)} columns, where "
            f"{'the header has' if self._heading else 'most lines have'} {width}; put quotes "
            "around names that hold the delimiter, pass over a title with --skip-lines, or use "
            "--columns 1,2 to ignore the other columns"
        )

    @cached_property
    def _widest(self) -> list[str]:
        return max((row.cells for row in self._layout.rows), key=len)

    def notes(self) -> list[str]:
        if not self.doubtful:
            return []
        return [
            f"{counted(len(self.doubtful), 'line')} skipped as comments, from line "
            f"{self.doubtful[0]}; put quotes around a name that starts with # or %"
        ]
