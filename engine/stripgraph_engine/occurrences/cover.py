"""Cliques that cover every vertex and edge of a graph.

Two occurrences share a vertex or are joined by an edge exactly when both meet a clique of such a
cover. The C(r) of a strip-structure cover all edges between strips; the rest is covered greedily.
"""

import numpy as np

from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph, adjacent
from stripgraph_engine.runtime.compiled import compiled
from stripgraph_engine.runtime.deadline import Deadline


def clique_cover(graph: Graph, structure: StripStructure | None, deadline: Deadline) -> Family:
    """For each vertex, the cliques that hold it; they are numbered from 0. Raises `Expired`.

    >>> clique_cover(Graph.from_edges(4, [(0, 1), (1, 2), (0, 2), (2, 3)]), None, Deadline()).sizes
    array([1, 1, 2, 1])
    """
    homes, given = np.full((graph.n, 2), -1, np.int32), 0
    if structure is not None:
        homes = np.where(structure.sides, structure.ends[structure.strip_of], homes)
        given = len(structure.cliques)
        homes[np.append(structure.cliques.sizes, 0)[homes] < 2] = -1  # these cover no edge
    order = np.argsort(-graph.degrees, kind="stable")
    pairs = np.empty((graph.n + len(graph.indices), 2), np.int32)
    while (count := _grow(graph.indptr, graph.indices, homes, order, pairs, deadline.flag)) < 0:
        pairs = np.empty((4 * len(pairs), 2), np.int32)
    deadline.check()
    housed, side = np.nonzero(homes >= 0)
    vertices = np.concatenate([housed, pairs[:count, 0]])
    cliques = np.concatenate([homes[housed, side], given + pairs[:count, 1]])
    return Family.from_pairs(graph.n, vertices, cliques)


@compiled
def _grow(
    indptr: Array, indices: Array, homes: Array, order: Array, pairs: Array, stop: Array
) -> int:
    """Grow a maximal clique from each edge that none holds yet.

    Writes (vertex, clique) rows to `pairs`, and returns their number, or -1 if they do not fit.
    """
    n = len(order)
    newest = np.full(n, -1, np.int64)  # each vertex's rows, as a linked list
    older = np.empty(len(pairs), np.int64)
    seen = np.full(len(pairs), -1, np.int64)  # the vertex at which a clique was last met
    candidates, pending = np.empty(n, np.int64), np.empty(n, np.int64)
    served = np.full(n, -1, np.int64)  # v, once the edge to v is covered
    count = cliques = 0
    for v in order:
        row = newest[v]
        while row >= 0:
            seen[pairs[row, 1]] = v
            row = older[row]
        waiting = 0
        for i in range(indptr[v], indptr[v + 1]):
            u = indices[i]
            for side in range(2):
                home = homes[v, side]
                if home >= 0 and (homes[u, 0] == home or homes[u, 1] == home):
                    served[u] = v
            row = newest[u]
            while row >= 0 and served[u] != v:
                if seen[pairs[row, 1]] == v:
                    served[u] = v
                row = older[row]
            if served[u] != v:
                pending[waiting] = u
                waiting += 1
        alone = indptr[v] == indptr[v + 1] and homes[v, 0] < 0 and homes[v, 1] < 0
        while (waiting or alone) and not stop[0]:
            member, left, alone = v, 0, False
            while member >= 0:
                if count == len(pairs):
                    return -1
                pairs[count, 0], pairs[count, 1] = member, cliques
                older[count], newest[member], served[member] = newest[member], count, v
                count += 1
                if member == v:
                    member = pending[waiting - 1] if waiting else -1
                    for i in range(indptr[v], indptr[v + 1]):
                        candidates[left] = indices[i]
                        left += 1
                    continue
                kept, chosen = 0, -1
                for i in range(left):
                    u = candidates[i]
                    if adjacent(indptr, indices, member, u):
                        candidates[kept] = u
                        kept += 1
                        if chosen < 0 or served[chosen] == v:
                            chosen = u
                member, left = chosen, kept
            cliques += 1
            while waiting and served[pending[waiting - 1]] == v:
                waiting -= 1
    return count
