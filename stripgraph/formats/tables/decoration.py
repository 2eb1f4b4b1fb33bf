"""What people and programs put around the rows of a table. Taking it off keeps the line numbers."""

import re

from stripgraph.formats.tables.dialect import first_lines

_EXCEL_HINT = re.compile(r'\A(\s*+)"?sep=([^"\n])"?$', re.IGNORECASE | re.MULTILINE)
_BRACKETED = re.compile(r"^[ \t]*+[(\[]([^()\[\]\n]*+)[)\]][ \t,;]*+$", re.MULTILINE)
_CURLY = re.compile(r"(?:^|[\t,;])“[^“”]*+”(?:$|[\s,;])")


def undecorated(text: str) -> tuple[str, str | None]:
    """The bare table, and the delimiter if a first line `sep=;` names it as for Excel."""
    delimiter = None
    if hint := _EXCEL_HINT.match(text):
        text, delimiter = hint[1] + text[hint.end() :], hint[2]
    lines = first_lines(text)
    if lines and all(map(_BRACKETED.match, lines)):
        text = _BRACKETED.sub(r"\1", text)
    if lines and all(line.count(";") == 1 and line.endswith(";") for line in lines):
        text = re.sub(r"(?m);$", "", text)
    if any(map(_CURLY.search, lines)) and not any('"' in line for line in lines):
        text = text.replace("“", '"').replace("”", '"')
    return text, delimiter
