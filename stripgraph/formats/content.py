"""The text that a source holds: its own, that of a file in its archive, or that of its table."""

import dataclasses
import io
import re
from dataclasses import dataclass

from stripgraph.formats.decoding import decode
from stripgraph.formats.detection import is_markup
from stripgraph.formats.lines import prefixed, shown
from stripgraph.formats.options import Options
from stripgraph.formats.source import Source
from stripgraph_engine.errors import InvalidInput

_FENCE = re.compile(r"(\s*+)```\w*+(?=\n)")
_WORKBOOK = "xl/workbook.xml"


@dataclass(frozen=True)
class Content:
    text: str
    name: str  # of the file, for what its ending says
    options: Options  # less those that were used on the way
    notes: tuple[str, ...] = ()
    doubt: str | None = None  # why its U+FFFD characters are in doubt, if they are
    table: str | None = None  # "xlsx" or "parquet", if the text was written from such a table
    member: str = ""  # as a prefix for messages, if it comes out of an archive


def content_of(file: Source, options: Options, in_archive: bool = False) -> Content:
    if file.packing is None:
        text, notes, doubt = decode(file.whole(long_lines=is_markup(file.head)), options.encoding)
        return Content(_body(text, options), file.name, options, tuple(notes), doubt)
    data = bytes(file.whole(long_lines=True))
    if file.packing == "parquet":
        from stripgraph.formats.packed import parquet

        options = dataclasses.replace(options, header=True, delimiter=",", skip_lines=0)
        return Content(_body(parquet.text_of(data), options), "", options, table="parquet")
    from stripgraph.formats.packed import archive

    members = archive.members_of(data, file.packing)
    if _WORKBOOK in members:
        from stripgraph.formats.packed import workbook

        text, notes = workbook.text_of(data, members, options.index)
        options = dataclasses.replace(options, delimiter=",", index=None)
        return Content(_body(text, options), "", options, tuple(notes), table="xlsx")
    if in_archive:
        raise InvalidInput("it is an archive inside an archive: unpack it")
    names = archive.graph_files(members)
    name, notes = archive.choose(names, options.index, "file")
    if len(names) > 1:
        options = dataclasses.replace(options, index=None)
    with prefixed(member := f"{shown(name)}: "):
        inner = content_of(Source(io.BytesIO(members[name]()), name, None), options, True)
    return dataclasses.replace(inner, notes=(*notes, *inner.notes), member=member)


def _body(text: str, options: Options) -> str:
    """Without a Markdown fence and the lines to skip. They stay blank, so numbers do not shift."""
    if skip_lines := options.skip_lines:
        *skipped, rest = text.split("\n", min(skip_lines, len(text)))
        text = "\n" * len(skipped) + (rest if len(skipped) == skip_lines else "")
    if (fence := _FENCE.match(text)) and text.rstrip().endswith("\n```"):
        text = fence[1] + text.rstrip()[fence.end() : -3]
    if not text or text.isspace():
        raise InvalidInput("the file is empty")
    return text
