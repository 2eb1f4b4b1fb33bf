"""True twins: vertices with the same closed neighbourhood."""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.prefetch import prefetch

MASK = (1 << 31) - 1


def twin_leaders(graph: Graph) -> Array:
    """The least twin of each vertex, by hashing and then comparing, in expected linear time.

    >>> twin_leaders(Graph.from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])).tolist()
    [0, 0, 2, 3]
    """
    leaders = np.arange(graph.n, dtype=np.int32)
    table = np.full((1 << (2 * graph.n).bit_length(), 2), -1, np.int32)
    _match(graph.indptr, graph.indices, np.empty(graph.n, np.int32), table, leaders)
    return leaders


@compiled
def _match(indptr: Array, indices: Array, codes: Array, table: Array, leaders: Array) -> None:
    """`table` is an open hash table with rows (hash of N[v], v)."""
    for v in range(len(leaders)):
        low, high = indptr[v], indptr[v + 1]
        code = 0
        for i in range(low, high + 1):
            mixed = (int(indices[i]) if i < high else v) * 2654435761 + 40503 & MASK
            code += mixed * (mixed ^ mixed >> 15) >> 16 & MASK
        codes[v] = code & MASK
    for v in range(len(leaders)):
        if v + 24 < len(leaders):  # a twin's row is three steps away in memory
            prefetch(table, codes[v + 24] & len(table) - 1)
            prefetch(indptr, table[codes[v + 12] & len(table) - 1, 1])
            prefetch(indices, indptr[table[codes[v + 6] & len(table) - 1, 1]])
        low, high, code = indptr[v], indptr[v + 1], int(codes[v])
        slot = code & len(table) - 1
        while table[slot, 1] >= 0:
            u = table[slot, 1]
            if table[slot, 0] == code and indptr[u + 1] - indptr[u] == high - low:
                j, agreed = indptr[u], 0
                for i in range(low, high):  # the rows must agree but for u and v themselves
                    if indices[i] == u:
                        agreed += 2
                        continue
                    j += indices[j] == v
                    agreed += indices[j] == indices[i]
                    j += 1
                if agreed > high - low:
                    leaders[v] = u
                    break
            slot = slot + 1 & len(table) - 1
        if leaders[v] == v:
            table[slot, 0], table[slot, 1] = code, v
