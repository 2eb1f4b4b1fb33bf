"""Where a table's edges start and which columns hold their ends, judged from its first rows.

What the rows leave open is refused with the flag that settles it; what was decided is noted.
"""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, field

from engine.errors import InvalidInput
from stripgraph.formats.lines import is_count, located, shown
from stripgraph.formats.options import Options
from stripgraph.formats.tables.cells import Row
from stripgraph.formats.tables.headings import named_ends, plain, possible_ends

MAX_TITLE_ROWS = 20

_ARROWS = {"-", "--", "->", "-->", "<->", "=>", "–", "—", "→"}
_NUMBER = re.compile(r"[-+]?(?:\d++(?:[.,]\d*+)?|[.,]\d++)(?:[eE][-+]?\d++)?")
_FIGURE = re.compile(r"[\W_]*+\d(?:[\W\d]|(?<=\d)[TZ])*+")


@dataclass
class Layout:
    rows: list[Row]  # the first rows of edges
    header: Row | None = None
    ends: tuple[int, int] = (0, 1)
    width: int = 2
    notes: list[str] = field(default_factory=list)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _is_figure(cell: str) -> bool:
    """A number, a date, a time or an amount."""
    return bool(_NUMBER.fullmatch(cell) or _FIGURE.fullmatch(cell))


def find_layout(rows: list[Row], comment: Row | None, spaced: bool, options: Options) -> Layout:
    """`comment` is the last one above the rows, which may be their header."""
    layout = Layout(rows)
    if options.skip_lines is None:
        _skip_title(layout, spaced, options)
    first = layout.rows[0]
    with located(first.line):
        width = _common_width(layout.rows)
        if options.header is not True and comment and _is_commented_header(comment, first, options):
            layout.header = comment
        elif _is_header(first, layout, spaced, options):
            layout.header, layout.rows = first, layout.rows[1:]
            if not named_ends(first.cells) and options.header is None and not options.columns:
                layout.notes.append(
                    f"line {first.line}, {shown(first.cells)}, was read as a header; "
                    "--no-header reads it as an edge"
                )
        layout.width = len(layout.header.cells) if layout.header else width
        layout.ends = _chosen_ends(layout, options) if options.columns else _likely_ends(layout)
    return layout


def _common_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return widths.most_common(1)[0][0] if widths else 2


def _names_columns(cells: list[str], options: Options) -> bool:
    """Whether the cells hold the headings that --columns asks for, or else well-known ones."""
    wanted = [plain(column) for column in options.column_pair if not is_count(column)]
    return set(wanted) <= set(map(plain, cells)) if wanted else named_ends(cells) is not None


def _is_commented_header(comment: Row, first: Row, options: Options) -> bool:
    return (
        len(comment.cells) == len(first.cells)
        and _names_columns(comment.cells, options)
        and list(map(plain, comment.cells)) != list(map(plain, first.cells))
        and not (options.columns and _names_columns(first.cells, options))
    )


def _skip_title(layout: Layout, spaced: bool, options: Options) -> None:
    rows = layout.rows
    count = None if options.header is False else _rows_above_header(rows, spaced, options)
    if count is None:
        count = _rows_unlike_edges(rows, spaced)
    for row in rows[:count]:
        layout.notes.append(f"line {row.line}, {shown(row.cells)}, was skipped as a title")
    layout.rows = rows[count:]


def _rows_above_header(rows: list[Row], spaced: bool, options: Options) -> int | None:
    """None if no well-known header is near the top, or if the rows above it could be edges."""
    for i, (row, below) in enumerate(itertools.pairwise(rows[:MAX_TITLE_ROWS])):
        width = len(row.cells)
        if _names_columns(row.cells, options) and (width == len(below.cells) or not spaced):
            alike = [above for above in rows[:i] if len(above.cells) == width]
            apart = not spaced or row.line > rows[i - 1].line + 1
            foreign = not _recur([*alike, row], rows[i + 1 :]) and len(alike) < 3
            return i if not alike or (apart and foreign) else None
    return None


def _rows_unlike_edges(rows: list[Row], spaced: bool) -> int:
    """Rows of words at the top, down to the last one that does not have the table's width."""
    lower = rows[len(rows) // 2 :]
    width, numeric = _common_width(lower), {0, 1} <= _numeric_columns(lower)
    count = 0
    for i, (row, below) in enumerate(itertools.pairwise(rows[:MAX_TITLE_ROWS])):
        cells = list(filter(None, row.cells))
        if is_number(cells[0]):
            break
        apart = numeric or below.line > row.line + 1
        if spaced:
            is_title = apart and len(cells) != width and not _recur([row], rows[i + 1 :])
        else:
            is_title = len(cells) == 1 and len(row.cells) < max(2, width)
        if is_title:
            count = i + 1
        elif not numeric:
            break
    return count


def _numeric_columns(rows: list[Row]) -> set[int]:
    columns = zip(*(row.cells for row in rows if len(row.cells) > 1), strict=False)
    return {i for i, column in enumerate(columns) if all(map(_is_figure, column))}


def _recur(rows: list[Row], later: list[Row]) -> bool:
    """Whether one of the first two cells of the rows comes again among those of later rows."""
    names = {cell for row in later for cell in row.cells[:2] if cell}
    return any(cell in names for row in rows for cell in row.cells[:2])


def _shape(cell: str) -> str:
    """'Node12' gives 'Aa9'."""
    kinds = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in cell
    )
    return "".join(kind for kind, _ in itertools.groupby(itertools.islice(kinds, 200)))


def _is_header(first: Row, layout: Layout, spaced: bool, options: Options) -> bool:
    if options.header is not None:
        return options.header
    if not all(map(is_count, options.column_pair)):
        return True
    cells = first.cells
    rest = [row for row in layout.rows[1:] if row.cells != cells]
    if len(cells) > 2 and cells == ["", *map(str, range(len(cells) - 1))]:
        return True  # as pandas numbers columns
    if len(cells) < 2 or _is_figure(cells[0]) or _recur([first], rest):
        return False
    numeric = _numeric_columns(rest)
    if any(map(_is_figure, cells)):
        if len(rest) < 2 or not {0, 1} <= numeric or not cells[0]:
            return False
    elif _has_headings(cells, rest, numeric):
        return True
    else:
        shapes = {_shape(cell) for row in rest for cell in row.cells[:2]}
        alike = all(_shape(cell) in shapes for cell in cells[:2])
        symbols = all(len(cell) == 1 or "9" in _shape(cell) for cell in cells[:2])
        if not rest or (alike and symbols and cells[:2] != ["u", "v"]):
            return False
        if spaced and alike:
            note = f"line {first.line}, {shown(cells)}, was read as an edge; --header skips it"
            layout.notes.append(note)
            return False
    raise InvalidInput(
        f"{shown(cells)} may be a header or an edge: say which with --header or --no-header"
    )


def _has_headings(cells: list[str], rest: list[Row], numeric: set[int]) -> bool:
    """Whether a first row of words is plainly no edge."""
    stem = cells[0].rstrip("0123456789")
    if stem != cells[0] and any(row.cells[0].rstrip("0123456789") == stem for row in rest):
        return False  # node1 node2, above node3 node4
    if named_ends(cells) or {0, 1} <= numeric:
        return True
    below = {cell for row in rest for cell in row.cells}
    known = len(possible_ends(cells)) < len(cells) and below.isdisjoint(cells)
    return len(cells) > 2 and (known or bool(numeric))


def _chosen_ends(layout: Layout, options: Options) -> tuple[int, int]:
    headings = layout.header.cells if layout.header else []
    ends = []
    for column in options.column_pair:
        exact = [i for i, heading in enumerate(headings) if heading == column]
        found = exact or [i for i, name in enumerate(headings) if plain(name) == plain(column)]
        if is_count(column) and int(column) > 0:
            found = [int(column) - 1]
        if len(found) != 1:
            known = f"the header is {shown(headings)}" if headings else "there is no header"
            raise InvalidInput(
                f"--columns asks for {column!r}, but {'several' if found else 'no'} columns have "
                f"that name: {known}, and numbers count from 1"
            )
        ends += found
    if ends[0] == ends[1]:
        raise InvalidInput("--columns names the same column twice")
    return ends[0], ends[1]


def _likely_ends(layout: Layout) -> tuple[int, int]:
    if layout.header and (named := named_ends(layout.header.cells)):
        return named
    rows = [row.cells for row in layout.rows if len(row.cells) == layout.width]
    columns = [set(column) - {""} for column in zip(*rows, strict=True)]
    filled = [i for i in range(layout.width) if not rows or columns[i] - _ARROWS]
    if layout.header and "weight" in map(plain, layout.header.cells) and layout.width == 2:
        raise InvalidInput(
            f"only one column of {shown(layout.header.cells)} holds vertices; if both do, "
            "use --columns 1,2"
        )
    if len(filled) <= 2:
        return (filled[0], filled[1]) if len(filled) == 2 else (0, 1)
    if layout.header:
        ends = [i for i in possible_ends(layout.header.cells) if i in filled]
        words = [i for i in ends if rows and not all(map(_is_figure, columns[i]))]
        ends = words if len(words) == 2 and columns[words[0]] & columns[words[1]] else ends
    else:
        if len(rows) == layout.width and set().union(*columns) == {"0", "1"}:
            raise InvalidInput(
                "this looks like an adjacency matrix, which is read from Matrix Market and Pajek "
                "files only; if it is a list of edges, use --columns 1,2"
            )
        ends = filled[:2] if _lead_with_ends([columns[i] for i in filled]) else filled
    if len(ends) != 2:
        example = layout.header.cells if layout.header else rows[0]
        raise InvalidInput(
            f"it is not clear which columns of {shown(example)} hold the ends of an edge: "
            "give two names or numbers with --columns, as in --columns 1,2"
        )
    layout.notes.append(
        f"the edges were read from columns {ends[0] + 1} and {ends[1] + 1} of {layout.width}; "
        "--columns chooses others"
    )
    return ends[0], ends[1]


def _lead_with_ends(columns: list[set[str]]) -> bool:
    """Whether the first two columns look more like the ends of edges than any other two."""

    def kind(column: set[str]) -> str:
        if all(cell.lstrip("-").isdigit() for cell in column):
            return "whole"
        return "fraction" if all(map(is_number, column)) else "text"

    first, second, *others = columns
    if kind(first) != kind(second) and not first & second:
        return all(kind(other) == "fraction" for other in others) and "fraction" not in map(
            kind, columns[:2]
        )
    shared = len(first & second)
    words = [other for other in others if kind(other) == "text"]
    return all(max(len(other & first), len(other & second)) <= shared for other in words)
