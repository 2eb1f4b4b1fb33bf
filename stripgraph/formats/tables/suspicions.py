"""Signs, in a table that was read without error, that it may not mean what it seems to."""

import unicodedata

from stripgraph.formats.lines import is_count, shown
from stripgraph.formats.tables.cells import Row
from stripgraph_engine.errors import InvalidInput

MAX_COMPARED = 100_000  # names; a longer list was not typed


def check_counts_line(first: Row, names: list[str], listed: int) -> None:
    """Many programs open a list with the numbers of its vertices and edges."""
    if len(first.cells) != 2 or not all(map(is_count, first.cells)):
        return
    n, m = map(int, first.cells)
    others = (name for name in names if name != first.cells[1])
    if m == listed - 1 > 1 and all(is_count(name) and int(name) <= n for name in others):
        raise InvalidInput(
            f"line {first.line}: {shown(first.cells)} may be an edge, or count the vertices and "
            "edges: use --no-header to read it as an edge, or --header to pass over it"
        )


def odd_names(names: list[str]) -> list[str]:
    """Notes on names that may be slips of the hand. They stay as typed all the same."""
    if not names:
        return ["the table has no edges"]
    words = [name for name in names if not is_count(name) or name[0] == "0" != name]
    if 0 < len(words) < min(7, len(names) / 2):
        return [f"the vertices are plain numbers, except for {', '.join(map(shown, words))}"]
    if len(words) > MAX_COMPARED:
        return []
    seen: dict[str, str] = {}
    for name in words:
        other = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().strip(" ."), name)
        if other != name and len(name) > 1:
            return [f"names that look alike, as {shown(other)} and {shown(name)}, are kept apart"]
    return []
