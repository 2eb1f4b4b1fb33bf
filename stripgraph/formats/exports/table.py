"""An export as one CSV table, with a row for each vertex, each edge and each piece of its JSON."""

import re
from collections.abc import Iterator

from stripgraph.formats.building import Declared
from stripgraph.formats.exports.embedding import KEY, embedded, restored, vertex_columns
from stripgraph.formats.lines import count_of, shown
from stripgraph.formats.loaded import Document, Loaded
from stripgraph.formats.tables.cells import Splitter, quoted
from stripgraph_engine.errors import InvalidInput

PIECE = 30_000  # characters; a spreadsheet's cell holds 32,767

# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_NOT_TEXT = re.compile(
    r"[-=+@'\s＝＋－＠]|(?!(?:0|[1-9]\d{0,10})\Z)(?!.*--)[$€£(]?[.\d][-+\d.,/:%e )]*+(?:[ap]m)?\Z"
    r"|(?:true|false)\Z|#[a-z/0]+[!?a]\Z"
    r"|(?:\d+[- /]?)?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[- /]?\d+\Z"
    r"|\d+[- /]?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\Z",
    re.IGNORECASE,
)


def csv_lines(document: Document) -> Iterator[str]:
    written, payload = embedded(document)
    cells = {name: text_cell(text) for name, text in written.items()}
    columns = vertex_columns(document["annotations"])
    if not all(map(str.isascii, cells.values())):
        yield "\ufeff"  # or Excel takes UTF-8 for the local code page
    yield ",".join(["record", "source", "target", *columns, KEY]) + "\n"
    for name, cell in cells.items():
        found = (
            text_cell(str(values[name])) if name in values else "" for values in columns.values()
        )
        yield ",".join(["vertex", cell, "", *found, "\n"])
    gap = "," * (len(columns) + 1)
    for source, target in document["edges"]:
        yield f"edge,{cells[source]},{cells[target]}{gap}\n"
    for number, start in enumerate(range(0, len(payload), PIECE)):
        piece = quoted("'" + payload[start : start + PIECE] + "'")
        yield f"annotations,{number},{gap}{piece}\n"


def text_cell(text: str) -> str:
    """An apostrophe in front keeps it text. Reading takes that apostrophe off again."""
    text = "'" + text if _NOT_TEXT.match(text) else text
    return quoted(text) if re.search(r'[\s",;|{]', text) else text


def delimiter_of(text: str) -> str | None:
    """That of an export, which a spreadsheet may have changed. None if the text is no export."""
    first = text[:100_000].lstrip().partition("\n")[0].lower().replace('"', "")
    headings = {"record", "source", "target", KEY}
    return next((mark for mark in ",;\t" if headings <= set(first.split(mark))), None)


def parse(text: str, delimiter: str) -> Loaded:
    rows = Splitter(delimiter, trim=str.lstrip).rows(text)
    headings = [cell.lower().strip() for cell in next(rows).cells]
    graph, pieces = Declared(), {}
    for row in rows:
        cells = {
            heading: cell.removeprefix("'")
            for heading, cell in zip(headings, row.cells, strict=False)
            if cell
        }
        record, source = cells.pop("record", "").lower(), cells.pop("source", None)
        try:
            if record == "vertex":
                graph.add_node(source, cells)
            elif record == "edge":
                graph.add_edge(source, cells.get("target"), row.line)
            elif record == "annotations":
                pieces[count_of(source or "", "its number")] = cells.get(KEY, "").removesuffix("'")
            else:
                raise InvalidInput(f"expected vertex, edge or annotations, not {shown(record)}")
        except InvalidInput as error:
            raise InvalidInput(f"line {row.line}: {error}") from None
    loaded = graph.build("csv", None)
    if not pieces or not graph.nodes.keys() >= set(loaded.names):
        return loaded.noting("the export has lost its rows of annotations or of vertices")
    payload = "".join(pieces[number] for number in sorted(pieces))
    return restored(loaded, payload, list(graph.nodes.values()))
