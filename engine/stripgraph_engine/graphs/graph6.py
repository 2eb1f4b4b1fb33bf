"""The graph6 encoding: the upper triangle of the adjacency matrix, six bits to a character."""

import numpy as np

from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph


def sextets(text: str) -> Array:
    """The six-bit values of the characters of a graph6 or sparse6 string."""
    values = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.int32) - 63
    illegal = np.flatnonzero((values < 0) | (values > 63))
    if len(illegal):
        at = int(illegal[0])
        raise InvalidInput(
            f"illegal byte {text[at]!r} (0x{ord(text[at]):02x}) at position {at + 1}: "
            "graph6 uses only the characters from '?' to '~'"
        )
    return values.astype(np.uint8)


def split_order(values: Array) -> tuple[int, Array]:
    """The declared number of vertices, and the values after it."""
    marks = 0
    while marks < min(2, len(values)) and values[marks] == 63:
        marks += 1
    end = marks + (1, 3, 6)[marks]
    if len(values) < end:
        raise InvalidInput("the graph6 string ends before its number of vertices")
    n = 0
    for value in values[marks:end].tolist():
        n = n << 6 | value
    return n, values[end:]


def bits(values: Array) -> Array:
    return np.unpackbits(values[:, None], axis=1)[:, 2:].ravel()


def decode(text: str) -> Graph:
    """
    >>> decode("Cl").edges().tolist()
    [[0, 1], [0, 3], [1, 2], [2, 3]]
    """
    n, body = split_order(sextets(text))
    pairs = n * (n - 1) // 2
    if len(body) != (pairs + 5) // 6:
        raise InvalidInput(
            f"a graph6 string for {n} vertices needs {(pairs + 5) // 6} characters "
            f"after the vertex count, but this one has {len(body)}"
        )
    places = np.flatnonzero(bits(body)[:pairs])
    first = np.arange(n) * (np.arange(n) - 1) // 2
    v = np.searchsorted(first, places, "right") - 1
    return Graph.from_edges(n, np.column_stack([places - first[v], v]))


def encode(graph: Graph) -> str:
    n = graph.n
    marks = 0 if n < 63 else 1 if n < 258_048 else 2
    head = [63] * marks + [n >> 6 * i & 63 for i in reversed(range((1, 3, 6)[marks]))]
    u, v = graph.edges().astype(np.int64).T
    places = v * (v - 1) // 2 + u
    body = np.zeros((n * (n - 1) // 2 + 5) // 6, np.uint8)
    np.bitwise_or.at(body, places // 6, (32 >> places % 6).astype(np.uint8))
    return (np.concatenate([np.array(head, np.uint8), body]) + 63).tobytes().decode()
