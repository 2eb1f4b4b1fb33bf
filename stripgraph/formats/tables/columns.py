"""The two columns of a table that hold the ends of its edges."""

import itertools

from stripgraph.formats.lines import is_count, is_number, shown
from stripgraph.formats.tables.cells import is_figure
from stripgraph.formats.tables.headings import named_ends, plain, possible_ends
from stripgraph_engine.errors import InvalidInput

_ARROWS = {"-", "--", "->", "-->", "<->", "=>", "–", "—", "→"}


def chosen_ends(headings: list[str], wanted: list[str]) -> tuple[int, int]:
    """The columns that --columns names. `headings` is empty if there is no header."""
    ends = []
    for column in wanted:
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


def likely_ends(
    headings: list[str], rows: list[list[str]], width: int
) -> tuple[tuple[int, int], list[str]]:
    """The columns, judged from some rows of the full width, and a note if there was a choice."""
    if named := named_ends(headings):
        return named, []
    if width == 2 and "weight" in map(plain, headings):
        raise InvalidInput(
            f"only one column of {shown(headings)} holds vertices; if both do, use --columns 1,2"
        )
    columns = [{row[i] for row in rows} - {""} for i in range(width)]
    filled = [i for i in range(width) if (headings and headings[i]) or columns[i] - _ARROWS]
    if len(filled) <= 2:
        return (filled[0], filled[1]) if len(filled) == 2 else (0, 1), []
    if headings:
        ends = _sharing_names(sorted(set(possible_ends(headings)) & set(filled)), columns)
    elif len(rows) == width and set().union(*columns) == {"0", "1"}:
        raise InvalidInput(
            "this looks like an adjacency matrix, which is read from Matrix Market and Pajek "
            "files only; if it is a list of edges, use --columns 1,2"
        )
    else:
        ends = filled[:2] if _lead_with_ends([columns[i] for i in filled]) else filled
    if len(ends) != 2:
        raise InvalidInput(
            f"it is not clear which columns of {shown(headings or rows[0])} hold the ends of an "
            "edge: give two names or numbers with --columns, as in --columns 1,2"
        )
    first, second = ends
    note = f"the edges were read from columns {first + 1} and {second + 1} of {width}"
    return (first, second), [f"{note}; --columns chooses others"]


def _sharing_names(candidates: list[int], columns: list[set[str]]) -> list[int]:
    """The only two columns of words that have a word in common, or else all the candidates."""
    words = [i for i in candidates[:50] if not all(map(is_figure, columns[i]))]
    pairs = [[i, j] for i, j in itertools.combinations(words, 2) if columns[i] & columns[j]]
    return pairs[0] if len(pairs) == 1 else candidates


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
