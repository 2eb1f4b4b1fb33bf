"""The names of the formats, and the file endings that stand for them."""

import os
from collections.abc import Sequence
from pathlib import PurePath

from stripgraph.formats.compression import ENDINGS
from stripgraph_engine.errors import InvalidInput

FORMATS = (
    "edgelist",
    "csv",
    "tsv",
    "dimacs",
    "pace",
    "metis",
    "mtx",
    "graph6",
    "sparse6",
    "graphml",
    "gml",
    "pajek",
    "json",
    "gexf",
    "dot",
    "sif",
    "tgf",
    "adjlist",
    "matrix",
    "counted",
    "bipartite",
    "apoc",
    "xlsx",
    "parquet",
)
EXPORT_FORMATS = ("json", "graphml", "csv")
GRAPH_FORMATS = ("edgelist", "graph6", "dimacs", *EXPORT_FORMATS)


_ALIASES = {
    **{name: name for name in FORMATS},
    "edges": "edgelist",
    "el": "edgelist",
    "tab": "tsv",
    "col": "dimacs",
    "clq": "dimacs",
    "gr": "pace",
    "graph": "metis",
    "matrixmarket": "mtx",
    "g6": "graph6",
    "s6": "sparse6",
    "net": "pajek",
    "paj": "pajek",
    "jsonl": "json",
    "ndjson": "json",
    "cyjs": "json",
    "gv": "dot",
    "xlsm": "xlsx",
}


def _uncompressed(path: str | os.PathLike[str]) -> PurePath:
    name = PurePath(path)
    return name.with_suffix("") if name.suffix.lower() in ENDINGS else name


def stem(path: str | os.PathLike[str]) -> str:
    """A file's name without its folder and its endings.

    >>> stem("data/routes.graphml.gz")
    'routes'
    """
    return _uncompressed(path).stem


def ending(path: str | os.PathLike[str]) -> str:
    """In lower case, without its dot, and not that of a compression."""
    return _uncompressed(path).suffix.lower().removeprefix(".")


def format_of_name(path: str | os.PathLike[str]) -> str | None:
    """The format that a file's ending suggests."""
    return _ALIASES.get(ending(path))


def known_format(name: str, choices: Sequence[str] = FORMATS) -> str:
    """The one of `choices` that `name` means, in any letter case or as a file ending."""
    format = _ALIASES.get(name.lower().strip(". ").replace("-", ""), "")
    if format not in choices:
        raise InvalidInput(f"unknown format {name!r}: --format takes {', '.join(choices)}")
    return format
