"""Which format a text is in. A signature in the content comes first, then the file's name."""

import re

from stripgraph.formats.options import Options
from stripgraph_engine.errors import InvalidInput, TooLarge

ONE_LINE_EACH = ("graph6", "sparse6")

_HEAD = 2**20
_FLAGS = re.IGNORECASE | re.MULTILINE
# Comments and a title may come first, but no quoted name that a signature could hide in.
_LINES_ABOVE = r'\A(?:(?>[ \t]*+(?:[%#]|c\s|\*network).*+|[^"\n]*+)\n){0,9999}?[ \t]*+'
_SIGNATURES = {
    "graphml": r"\A\s*+<(?:\?xml|!--|!doctype|(?:\w+:)?graphml|html)",
    "json": r'\A\s*+(?:\{\s*+(?:"[^"\n]*+"\s*+:|\}\s*+\Z)|\[\s*+[\[{]\s*+["\d])',
    "mtx": r"\A\s*+%+ ?MatrixMarket",
    "gml": r'\A(?:\s*+(?:#.*+|(?:creator|version|comment)\s++(?:"[^"]*+"|\S++)))*+\s*+graph\s*+\[',
    "pajek": _LINES_ABOVE + r"\*[ \t]*+vertices[ \t]++\d",
    "dimacs": _LINES_ABOVE + r"p[ \t]++(?:edges?|col|clq|sp|max|min|cnf)[ \t]++\d++[ \t]++\d",
    "pace": _LINES_ABOVE + r"p[ \t]++(?:tww?|td|tdp|ds|vc|cep|ocr|hs)[ \t]++\d++[ \t]++\d",
}
_NAUTY = re.compile(r"\s*+(?:>>(?:graph|sparse)6<<|:[?-~]++[ \t]*+$)", re.MULTILINE)
_ONE_WORD_EACH = re.compile(r'(?:\s*+[:&?-~][^\s,;"]*+[ \t]*+$)++\s*+\Z', re.MULTILINE)
_METIS_HEADER = re.compile(r"(?:\s*+%.*+)*+\s*+(\d{1,9})[ \t]++\d++[ \t\d]*+$", re.MULTILINE)


def detect(text: str, by_name: str | None, options: Options) -> str:
    head = text[:_HEAD]
    if _is_graph6(head, by_name):
        return "sparse6" if head.lstrip().startswith((":", ">>s")) else "graph6"
    for format, signature in _SIGNATURES.items():
        if re.search(signature, head, _FLAGS):
            return format
    if (options.columns, options.header, options.delimiter) != (None, None, None):
        return by_name if by_name in ("csv", "tsv") else "edgelist"
    return by_name or ("metis" if _is_metis(text) else "edgelist")


def is_markup(head: bytes) -> bool:
    """Whether a file that starts so is JSON, XML or GML, whose lines mean nothing."""
    start = head[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    return any(re.match(_SIGNATURES[name], start, _FLAGS) for name in ("graphml", "json", "gml"))


def is_line_stream(head: bytes, format: str | None) -> bool:
    """Whether a file that starts so is graph6 or sparse6 in plain ASCII, or has nothing in it."""
    if not head.isascii() or b"\0" in head or head.lstrip().startswith(b"```"):
        return False
    text = head[:_HEAD].decode().replace("\r", "\n")
    return format in ONE_LINE_EACH or (format is None and not text) or _is_graph6(text, format)


def _is_graph6(head: str, by_name: str | None) -> bool:
    """Lines of one word are no table, so even a damaged one is best reported as graph6."""
    if _NAUTY.match(head):
        return True
    if by_name not in (None, "metis", *ONE_LINE_EACH) or not _ONE_WORD_EACH.match(head):
        return False
    first = head.split(maxsplit=1)[0]
    n = ord(first[0]) - 63
    fits = n == 63 or len(first) == 1 + (n * (n - 1) // 2 + 5) // 6
    return fits or not ("|" in first or first[0] in "[{")


def _is_metis(text: str) -> bool:
    """METIS has no signature, but an edge list hardly ever meets its counts and its symmetry."""
    header = _METIS_HEADER.match(text)
    if not header or not 0 < int(header[1]) <= text.count("\n"):
        return False
    from stripgraph.formats import metis

    try:
        loaded = metis.parse(text, "metis", Options())
    except (InvalidInput, TooLarge):
        return False
    return loaded.repeats_merged == loaded.graph.m > 0 == loaded.loops_dropped
