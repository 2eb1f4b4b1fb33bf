"""The way in: open a source, decode it, find its format and hand it to that format's parser."""

from __future__ import annotations

import dataclasses
import importlib
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from stripgraph.formats.decoding import decode
from stripgraph.formats.detection import ONE_LINE_EACH, detect, is_line_stream, is_markup
from stripgraph.formats.loaded import Loaded
from stripgraph.formats.names import known_format
from stripgraph.formats.options import Options
from stripgraph.formats.source import Source, opened
from stripgraph_engine.errors import InvalidInput

if TYPE_CHECKING:
    from stripgraph.formats.tables.candidates import CandidateTable

_FENCE = re.compile(r"(\s*+)```\w*+(?=\n)")
_TABLE_OPTIONS = ("columns", "header", "delimiter")
# The module that parses each format, and the options that only some formats have.
_PARSERS = {
    **dict.fromkeys(("edgelist", "csv", "tsv"), ("tables.edges", _TABLE_OPTIONS)),
    **dict.fromkeys(("dimacs", "pace"), ("dimacs", ())),
    **dict.fromkeys(ONE_LINE_EACH, ("nauty", ("index",))),
    "metis": ("metis", ()),
    "mtx": ("matrix_market", ()),
    "graphml": ("graphml", ("vertex_names", "index")),
    "gml": ("gml", ("vertex_names", "index")),
    "pajek": ("pajek", ("vertex_names", "index")),
    "json": ("node_link", ("vertex_names",)),
}


def read(
    source: Any,
    format: str | None = None,
    *,
    encoding: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    skip_lines: int | None = None,
    vertex_names: str | None = None,
    index: int | None = None,
    edge_weight: str | None = None,
    vertex_weight: str | None = None,
    merge: str | None = None,
) -> Loaded:
    """Read one graph from a path, "-" for standard input, or a binary stream.

    Every option is detected when None, and has a flag of the same name:

    - `format`: one of `FORMATS`.
    - `encoding`: of the text, such as "cp1252".
    - `columns`: the two columns of a table that hold the ends of an edge, by name or by number
      from 1: "from,to" or (1, 3).
    - `header`: whether the first row of a table names its columns (--header, --no-header).
    - `delimiter`: of a table: one character, "tab" or "space".
    - `skip_lines`: how many lines at the top to pass over, such as a title.
    - `vertex_names`: the attribute that names a vertex in GML, GraphML, Pajek and JSON: "id",
      "label" or another.
    - `index`: which graph of a file with several, counted from 1.

    Weights are read only on request:

    - `edge_weight`, `vertex_weight`: a column or an attribute; "weight" where a format names none.
    - `merge`: "sum", "max" or "min", for a pair that is listed again with another weight.

    Raises InvalidInput or TooLarge, with the file and the line in the message.
    """
    options = Options(
        encoding,
        columns,
        header,
        delimiter,
        skip_lines,
        vertex_names,
        index,
        edge_weight,
        vertex_weight,
        merge,
    )
    format = None if format is None else known_format(format)
    with opened(source) as file:
        return next(_graphs(file, format, options, every=False))


def read_stream(source: Any, format: str | None = None, **options: Any) -> Iterator[Loaded]:
    """The graphs of a graph6 or sparse6 source, each read when it is asked for.

    A source in another format yields its one graph. The options are those of `read`.
    """
    chosen = Options(**options)
    format = None if format is None else known_format(format)
    with opened(source) as file:
        if chosen == Options() and is_line_stream(file.head, format or file.format):
            from stripgraph.formats import nauty

            yield from nauty.parse_each(file.lines())
        else:
            yield from _graphs(file, format, chosen, every=chosen.index is None)


def read_candidates(
    source: Any, among: Sequence[str] | None = None, graph: str = "the graph", **options: Any
) -> CandidateTable:
    """The rows of a table as candidate occurrences: a column `weight`, and a role in each other.

    With `among`, the members are numbered as those vertices, of a graph that messages call
    `graph`. The options are `encoding`, `header`, `delimiter` and `skip_lines`, as for `read`.
    """
    from stripgraph.formats.tables import candidates

    chosen = Options(**options)
    with opened(source) as file:
        text, notes, doubt = decode(file.whole(long_lines=is_markup(file.head)), chosen.encoding)
        if doubt and "\ufffd" in text:
            raise InvalidInput(doubt)
        text = _body(text, chosen.skip_lines or 0)
        table = candidates.parse(text, file.format or "", chosen, among, graph)
        return dataclasses.replace(table, notes=(*notes, *table.notes))


def _graphs(file: Source, format: str | None, options: Options, every: bool) -> Iterator[Loaded]:
    """The chosen graph of a file, or with `every` all those of a graph6 or sparse6 file."""
    text, notes, doubt = decode(file.whole(long_lines=is_markup(file.head)), options.encoding)
    text = _body(text, options.skip_lines or 0)
    found = format or detect(text, file.format, options)
    module, own_options = _PARSERS[found]
    parser = importlib.import_module(f"stripgraph.formats.{module}")
    if every and found in ONE_LINE_EACH and not (options.edge_weight or options.vertex_weight):
        yield from parser.parse_each(text.split("\n"))
        return
    for name in (*_TABLE_OPTIONS, "vertex_names", "index"):
        if getattr(options, name) is not None and name not in own_options:
            notes.append(f"--{name.replace('_', '-')} does not apply to the format {found}")
    if found == "metis" and found not in (format, file.format):
        notes.append(
            "the counts fit METIS, so it was read as that; --format edgelist says it is not"
        )
    try:
        loaded = parser.parse(text, found, options)
    except InvalidInput as error:
        if doubt and "\ufffd" in str(error):
            raise InvalidInput(doubt) from None
        raise
    _check_names(loaded.names, doubt)
    _check_weights(loaded, options)
    yield dataclasses.replace(loaded, notes=(*notes, *loaded.notes))


def _body(text: str, skip_lines: int) -> str:
    """Without a Markdown fence and the lines to skip. They stay blank, so numbers do not shift."""
    if skip_lines:
        *skipped, rest = text.split("\n", min(skip_lines, len(text)))
        text = "\n" * len(skipped) + (rest if len(skipped) == skip_lines else "")
    if (fence := _FENCE.match(text)) and text.rstrip().endswith("\n```"):
        text = fence[1] + text.rstrip()[fence.end() : -3]
    if not text or text.isspace():
        raise InvalidInput("the file is empty")
    return text


def _check_weights(loaded: Loaded, options: Options) -> None:
    """An export has only the weights that it names, and some formats have none."""
    from stripgraph.naming.weights import unknown_weight

    for side, name, found in (
        ("edge", options.edge_weight, loaded.edge_weights),
        ("vertex", options.vertex_weight, loaded.vertex_weights),
    ):
        if name is not None and name not in found:
            raise unknown_weight(side, name, found)


def _check_names(names: list[str], doubt: str | None) -> None:
    """Bytes that could not be decoded matter only if they are in a name."""
    for start in range(0, len(names), 2**16):
        joined = "".join(names[start : start + 2**16])
        if doubt and "\ufffd" in joined:
            raise InvalidInput(doubt)
        try:
            joined.encode()
        except UnicodeEncodeError as error:
            half = joined[error.start]
            raise InvalidInput(f"a vertex's name holds {half!a}, half of a character") from None
