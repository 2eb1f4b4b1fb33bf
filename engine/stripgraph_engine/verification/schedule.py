"""The check of a schedule: each occurrence is there once, and each round is an induced matching.

To see that no occurrence of a pattern is left out, the checker counts them by a search of its own.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.errors import VerificationError
from stripgraph_engine.graphs.equal_sets import first_equal
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph, adjacent
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.runtime.compiled import borrowing, expect_work, inlined
from stripgraph_engine.verification.faults import Names, forbid, namer, need, within

NONE = -1


def verify_schedule(
    graph: Graph,
    subject: Pattern | Family,
    occurrences: Family,
    rounds: Array,
    lower_bound: int | None = None,
    names: Names = None,
) -> None:
    """`subject` is the pattern, or the rows that were to be scheduled. Rounds count from 0."""
    name = namer(names)

    def shown(rows: Family, row: int) -> str:
        return f"[{', '.join(map(name, rows[row]))}]"

    need(len(rounds) == len(occurrences), "not every occurrence has one round")
    need(within(occurrences.items, 0, graph.n), "an occurrence has a vertex that the graph lacks")
    need(within(rounds, 0, len(rounds)) and np.bincount(rounds).all(), "a round is empty")
    size = int(rounds.max(initial=-1)) + 1
    need((lower_bound or 0) <= size, f"the lower bound {lower_bound} is above the {size} rounds")
    first = first_equal(occurrences)
    forbid(first != np.arange(len(first)), lambda i: f"{shown(occurrences, i)} is there twice")
    if isinstance(subject, Pattern):
        need((occurrences.sizes == subject.size).all(), "an occurrence has not the pattern's size")
        rows = occurrences.items.reshape(-1, subject.size)
        wrong = ~are_copies(graph, subject, rows, induced=True)
        forbid(wrong, lambda i: f"{shown(occurrences, i)} does not induce the pattern")
        total = _embeddings(graph, subject) // _embeddings(subject.graph, subject)
        need(total == len(rows), f"only {len(rows):,} of the {total:,} occurrences have a round")
    else:
        first = first_equal(Family.joined(occurrences, subject))[len(occurrences) :]
        forbid(first >= len(occurrences), lambda i: f"the row {shown(subject, i)} has no round")
        unasked = np.bincount(first, minlength=len(occurrences)) == 0
        forbid(unasked, lambda i: f"{shown(occurrences, i)} is not one of the rows")
    ordered, owner = occurrences.take(np.argsort(rounds)), np.full(graph.n, NONE)
    expect_work(graph.degrees[ordered.items].sum())
    rounds = np.sort(rounds).astype(np.int64)
    a, b = _first_conflict(
        graph.indptr, graph.indices, ordered.starts, ordered.items, rounds, owner
    )
    if a != NONE:
        raise VerificationError(
            f"{shown(ordered, a)} and {shown(ordered, b)} are both in round {rounds[a]}, and they "
            "share a vertex or are joined by an edge"
        )


def are_copies(graph: Graph, pattern: Pattern, rows: Array, induced: bool) -> Array:
    """Which rows of vertices are a copy of the pattern, in its order."""
    fits = np.ones(len(rows), bool)
    expect_work(rows.size * pattern.size)
    rows = np.ascontiguousarray(rows, np.int32)
    _compare(graph.indptr, graph.indices, _matrix(pattern), rows, induced, fits)
    return fits


def _matrix(pattern: Pattern) -> Array:
    matrix = np.zeros((pattern.size, pattern.size), bool)
    matrix[pattern.graph.rows.owners, pattern.graph.indices] = True
    return matrix


class _Steps(NamedTuple):
    """The vertices of the pattern, in the order in which they are placed."""

    is_edge: Array  # (h, h)
    neighbour: Array  # an earlier step that is adjacent, or NONE
    twin: Array  # the latest earlier step with the same other neighbours, or NONE
    image: Array
    tried: Array  # how many candidates


def _embeddings(graph: Graph, pattern: Pattern) -> int:
    """The maps that make the pattern an induced subgraph, and keep its twins in rising order."""
    matrix, order = _matrix(pattern), [0]
    while len(order) < pattern.size:
        placed_neighbours = matrix[order].sum(axis=0)
        placed_neighbours[order] = -1
        order.append(int(placed_neighbours.argmax()))
    matrix = np.ascontiguousarray(matrix[order][:, order])
    neighbour, twin, image, tried = np.full((4, pattern.size), NONE)
    for step in range(1, pattern.size):
        neighbour[step] = np.flatnonzero(matrix[step, :step]).max(initial=NONE)
        differences = (matrix[:step] != matrix[step]).sum(axis=1)
        twin[step] = np.flatnonzero(differences == 2 * matrix[step, :step]).max(initial=NONE)
    expect_work((graph.degrees.astype(float) ** min(pattern.size - 1, 4)).sum())
    return int(_count(graph.indptr, graph.indices, _Steps(matrix, neighbour, twin, image, tried)))


@borrowing
def _count(indptr: Array, indices: Array, steps: _Steps) -> int:
    count, step, steps.tried[0] = 0, 0, 0
    while step >= 0:
        first, end, neighbour = 0, len(indptr) - 1, steps.neighbour[step]
        if neighbour != NONE:
            first, end = indptr[steps.image[neighbour]], indptr[steps.image[neighbour] + 1]
        candidate = first + steps.tried[step]
        steps.tried[step] += 1
        if candidate == end:
            step -= 1
            continue
        steps.image[step] = candidate if neighbour == NONE else indices[candidate]
        if not _fits(indptr, indices, steps, step):
            continue
        if step == len(steps.image) - 1:
            count += 1
        else:
            step += 1
            steps.tried[step] = 0
    return count


@inlined
def _fits(indptr: Array, indices: Array, steps: _Steps, step: int) -> bool:
    v = steps.image[step]
    if steps.twin[step] != NONE and v < steps.image[steps.twin[step]]:
        return False
    for earlier in range(step):
        u = steps.image[earlier]
        if u == v or adjacent(indptr, indices, u, v) != steps.is_edge[step, earlier]:
            return False
    return True


@borrowing
def _compare(
    indptr: Array, indices: Array, is_edge: Array, rows: Array, induced: bool, fits: Array
) -> None:
    for row in range(len(rows)):
        for j in range(len(is_edge)):
            for i in range(j):
                u, v = rows[row, i], rows[row, j]
                is_wrong = adjacent(indptr, indices, u, v) != is_edge[i, j]
                if u == v or (is_wrong and (induced or is_edge[i, j])):
                    fits[row] = False


@borrowing
def _first_conflict(
    indptr: Array, indices: Array, starts: Array, members: Array, rounds: Array, owner: Array
) -> tuple[int, int]:
    """Two occurrences of a round that conflict, or NONE twice. They are sorted by round."""
    opening = 0  # the first occurrence of the round
    for row in range(len(rounds)):
        if rounds[row] != rounds[opening]:
            opening = row
        for v in members[starts[row] : starts[row + 1]]:
            if owner[v] >= opening:
                return owner[v], row
            for u in indices[indptr[v] : indptr[v + 1]]:
                if owner[u] >= opening:
                    return owner[u], row
        for v in members[starts[row] : starts[row + 1]]:
            owner[v] = row
    return NONE, NONE
