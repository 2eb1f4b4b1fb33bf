"""The sizes past which input is refused, quickly and before memory is spent on it.

The limit on patterns is `stripgraph_engine.graphs.pattern.MAX_PATTERN_VERTICES`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from stripgraph_engine.errors import TooLarge

if TYPE_CHECKING:
    from stripgraph_engine.graphs.graph import Graph

MAX_VERTICES = 20_000_000
MAX_EDGES = 100_000_000  # as listed, so loops and repeats count; also of a line graph
MAX_LINE_LENGTH = 64 * 2**20  # bytes; GML, DOT, XML and JSON may be all on one line
MAX_NESTING = 100  # levels of GML, DOT, XML or JSON
MAX_CELLS = 50_000_000  # of a sheet, from its first row and column to its last
MAX_BYTES = 2 * 2**30  # of one graph's file, after decompression
MAX_EXPANSION = 200  # decompressed bytes for each compressed byte, once past EXPANSION_GRACE
EXPANSION_GRACE = 64 * 2**20
MAX_WEIGHT = 10**300  # so that a sum of weights is still a finite float
MAX_WEIGHT_PLACES = 350  # enough for the smallest float


def check_vertices(count: int) -> None:
    if count > MAX_VERTICES:
        raise TooLarge(f"the graph has {count:,} vertices; the limit is {MAX_VERTICES:,}")


def check_edges(count: int) -> None:
    if count > MAX_EDGES:
        raise TooLarge(f"the graph has {count:,} edges; the limit is {MAX_EDGES:,}")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise TooLarge(f"the table spans {count:,} cells; the limit is {MAX_CELLS:,}")


def check_line_length(length: int) -> None:
    if length > MAX_LINE_LENGTH:
        raise TooLarge(f"the line is longer than the limit of {MAX_LINE_LENGTH:,} bytes")


def check_size(size: int, compressed: int) -> None:
    """Refuse a text of `size` bytes that came out of `compressed` bytes."""
    if size > MAX_BYTES:
        raise TooLarge(f"the text is larger than the limit of {MAX_BYTES:,} bytes")
    if size > max(EXPANSION_GRACE, MAX_EXPANSION * compressed):
        raise TooLarge(
            f"the file expands past the limit of {MAX_EXPANSION} times its compressed size; "
            "if it really is a graph, decompress it first"
        )


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise TooLarge(f"the file is nested deeper than the limit of {MAX_NESTING} levels")


def check_line_graph(root: Graph) -> None:
    """Refuse a root whose line graph is too large to build and store. O(n) time."""
    from stripgraph_engine.graphs.line_graph import line_graph_edges

    edges = line_graph_edges(root)
    if root.m > MAX_VERTICES or edges > MAX_EDGES:
        raise TooLarge(
            f"the line graph would have {root.m:,} vertices and {edges:,} edges; the limits are "
            f"{MAX_VERTICES:,} and {MAX_EDGES:,}. Use `pack` on the graph itself: it finds "
            "vertex-disjoint copies of a pattern without building the line graph"
        )
