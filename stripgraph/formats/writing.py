"""The way out. A target is a path, "-" for standard output, or a binary stream.

A path is written atomically, and compressed if it ends in .gz, .bz2 or .xz.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from stripgraph.formats.exports.document import document_of, json_lines
from stripgraph.formats.loaded import Document
from stripgraph.formats.names import EXPORT_FORMATS, GRAPH_FORMATS, format_of_name, known_format
from stripgraph.formats.target import path_of, write
from stripgraph_engine.errors import InvalidInput

if TYPE_CHECKING:
    from stripgraph_engine.graphs.family import Array
    from stripgraph_engine.graphs.graph import Graph


def write_document(document: Document, target: Any, format: str | None = None) -> None:
    """Export a graph with its annotations in one of `EXPORT_FORMATS`; `read` gets it back whole.

    The format is by default the one that the path's ending names, and JSON for a stream.
    """
    from stripgraph.formats.exports.table import csv_lines
    from stripgraph.formats.exports.xml import graphml_lines

    writers = {"json": json_lines, "graphml": graphml_lines, "csv": csv_lines}
    write(target, writers[_format(target, format, EXPORT_FORMATS)](document))


def write_graph(graph: Graph, names: Sequence[str], target: Any, format: str | None = None) -> None:
    """Write a bare graph in one of `GRAPH_FORMATS`; graph6 and DIMACS number the vertices.

    The format is by default the one that the path's ending names, or else an edge list.
    """
    from stripgraph.formats import plain

    format = _format(target, format, GRAPH_FORMATS)
    if format in EXPORT_FORMATS:
        write_document(document_of(None, graph, names, {}), target, format)
    else:
        writers = {"edgelist": plain.edge_list, "graph6": plain.graph6_line, "dimacs": plain.dimacs}
        write(target, writers[format](graph, names))


def write_weighted_metis(
    graph: Graph, weights: Array | Sequence[int], target: Any, comment: str = ""
) -> None:
    """Write a graph with a weight on each vertex, as independent set solvers read it."""
    from stripgraph.formats import plain

    write(target, plain.weighted_metis(graph, list(weights), comment))


def _format(target: Any, format: str | None, choices: Sequence[str]) -> str:
    """The format asked for, or the one that the ending names, or the first of `choices`."""
    if format is not None:
        return known_format(format, choices)
    path = path_of(target)
    named = None if path is None else format_of_name(path)
    if named not in (None, *choices):
        raise InvalidInput(
            f"{path}: its ending means {named}, which is not written here: "
            f"use one of {', '.join(choices)}"
        )
    return named or choices[0]
