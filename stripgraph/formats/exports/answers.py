"""An answer as a table for people: CSV, TSV, JSON or a workbook. Their text stays text."""

import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from stripgraph.formats.exports.table import text_cell
from stripgraph_engine.errors import TooLarge

Rows = Iterable[Sequence[Any]]

_SHEET_DIGITS = 15  # a spreadsheet rounds longer numbers


def _flat(cell: Any) -> Any:
    """A list of names as JSON, which `--candidates` reads as a list again."""
    return json.dumps(cell, ensure_ascii=False, default=str) if isinstance(cell, list) else cell


def _is_number(cell: Any) -> bool:
    return isinstance(cell, int | float | Decimal) and not isinstance(cell, bool)


def _delimited(columns: Sequence[str], rows: Rows, delimiter: str) -> Iterator[str]:
    def written(cell: Any) -> str:
        if cell is None:
            return ""
        return str(cell) if _is_number(cell) else text_cell(str(_flat(cell)))

    text = "".join(delimiter.join(map(written, row)) + "\n" for row in (columns, *rows))
    yield text if text.isascii() else "\ufeff" + text  # or Excel takes it for the local code page


def _json(columns: Sequence[str], rows: Rows) -> Iterator[str]:
    yield "["
    for position, row in enumerate(rows):
        record = dict(zip(columns, row, strict=True))
        yield f"{',' if position else ''}\n{json.dumps(record, ensure_ascii=False, default=str)}"
    yield "\n]\n"


def _workbook(columns: Sequence[str], rows: Rows) -> Iterator[bytes]:
    import xlsxwriter

    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.freeze_panes(1, 0)
        for r, row in enumerate((columns, *rows)):
            for c, cell in enumerate(row):
                if cell is not None and _write_cell(sheet, r, c, cell):
                    raise TooLarge(
                        f"row {r + 1:,}, column {c + 1} is past a workbook's limit of 1,048,576 "
                        "rows, 16,384 columns or 32,767 characters in a cell: write CSV or JSON"
                    )
    yield file.getvalue()


def _write_cell(sheet: Any, row: int, column: int, cell: Any) -> int:
    """Returns XlsxWriter's code, which is 0 if the cell fits."""
    if _is_number(cell) and (isinstance(cell, float) or abs(cell) < 10**_SHEET_DIGITS):
        return sheet.write_number(row, column, cell)
    text = str(_flat(cell))
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup
        return sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    return sheet.write_string(row, column, text)


WRITERS: dict[str, Callable[[Sequence[str], Rows], Iterator[str] | Iterator[bytes]]] = {
    "csv": partial(_delimited, delimiter=","),
    "tsv": partial(_delimited, delimiter="\t"),
    "json": _json,
    "xlsx": _workbook,
}
