"""A sheet of an xlsx workbook as the text of a table, through calamine."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook

from stripgraph.formats.lines import shown
from stripgraph.formats.packed.archive import Members, choose
from stripgraph.formats.tables.spelling import spelled
from stripgraph.naming import limits
from stripgraph_engine.errors import InvalidInput

_PLACE = re.compile(rb"""\sr\s*+=\s*+["']([A-Za-z]*+)(\d*+)""")
_STRINGS = re.compile(rb"""uniqueCount\s*+=\s*+["'](\d{1,30})""")


def text_of(data: bytes, members: Members, index: int | None) -> tuple[str, list[str]]:
    """The sheet, with a line for each of its rows, and a note if there was a choice."""
    for read in members.values():
        _check_extent(read())
    with _undamaged():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        filled = [name for name in book.sheet_names if book.get_sheet_by_name(name).height]
    name, notes = choose(filled, index, "sheet")
    with _undamaged():
        sheet = book.get_sheet_by_name(name)
        rows, (top, _) = sheet.to_python(), sheet.start or (0, 0)
    return "\n" * top + spelled(rows), notes


def _check_extent(xml: bytes) -> None:
    """calamine takes memory for every cell up to the farthest, and for each promised string."""
    places = _PLACE.findall(xml)
    letters = max((found.upper() for found, _ in places), key=lambda s: (len(s), s), default=b"")
    columns = sum(26**i * (letter - ord("@")) for i, letter in enumerate(letters[9::-1]))
    rows = max((int(digits[:30] or 0) for _, digits in places), default=0)
    limits.check_cells(max([rows * columns, *map(int, _STRINGS.findall(xml))]))


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        raise InvalidInput(
            f"the workbook is damaged ({shown(error)}): save the sheet as CSV"
        ) from None
