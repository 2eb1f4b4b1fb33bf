"""A search for the occurrences that cost less than one unit, at given prices for the cliques.

Each one that is found raises the prices of its footprint until it costs one unit. Prices only
rise, so after a single pass no occurrence is cheap, and their sum bounds the optimum. A partial
occurrence that costs a unit is not extended, so a hub with a price of one unit is never entered.
Where the search still takes too long, it raises a price at its first vertex until it ends.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph, adjacent
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.plan import Plan, search_plan
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.runtime.deadline import Deadline

_PER_ROOT = 3  # occurrences kept for each first vertex


def cheap_occurrences(
    graph: Graph,
    pattern: Pattern,
    cover: Family | None,
    prices: Array,
    unit: int,
    effort: int,
    deadline: Deadline,
) -> Array:
    """Some cheap occurrences of a connected pattern; `prices` is valid unless time ran out.

    Without a cover the prices are those of the vertices, and the copies need not be induced.
    The search looks at about `effort` candidates.
    """
    expect_work(100 * graph.m)
    plan = search_plan(pattern)
    # Steps that must take a later vertex than this one, which is no cheaper once they are sorted.
    followers = np.ones(len(plan.vertex), np.int64)
    for step in range(len(plan.vertex) - 1, 0, -1):
        if plan.above[step] >= 0:
            followers[plan.above[step]] += followers[step]
    names, floors, induced = np.arange(graph.n, dtype=np.int32), np.zeros(graph.n, np.int64), True
    if cover is None:
        names, induced = np.argsort(prices, kind="stable").astype(np.int32), False
        graph = Graph.from_edges(graph.n, np.argsort(names).astype(np.int32)[graph.edges()])
        cover, floors = Family(np.arange(graph.n + 1), names), prices[names]
    out = np.empty((_PER_ROOT * graph.n, pattern.size), np.int32)
    count = _search(
        graph.indptr,
        graph.indices,
        plan,
        followers,
        induced,
        cover.starts,
        cover.items,
        prices,
        floors,
        unit,
        effort // (len(graph.indices) + 1) + 4 * pattern.size,
        out,
        deadline.flag,
    )
    return names[out[:count]]


@compiled
def _search(
    indptr: Array,
    indices: Array,
    plan: Plan,
    followers: Array,
    induced: bool,
    cover_starts: Array,
    cover: Array,
    prices: Array,
    floors: Array,
    unit: int,
    allowance: int,
    out: Array,
    stop: Array,
) -> int:
    n, h = len(floors), len(plan.vertex)
    image, cursor = np.zeros(h, np.int64), np.zeros(h + 1, np.int64)
    # The cliques met before each step are `footprint[:reach[step]]`, and they cost `spent[step]`.
    spent, reach = np.zeros(h + 1, np.int64), np.zeros(h + 1, np.int64)
    footprint, met = np.zeros(len(prices), np.int64), np.zeros(len(prices), np.int64)
    used, touched = np.zeros(n, np.int64), np.zeros(n, np.int64)
    depth = found = kept = effort = 0
    bump = unit
    while depth >= 0 and not stop[0]:
        chosen, cost = -1, 0
        if depth and effort < 0:
            dearest = footprint[0]
            for i in range(reach[1]):
                dearest = footprint[i] if prices[footprint[i]] > prices[dearest] else dearest
            rise = max(0, min(bump, unit - spent[1]))
            prices[dearest] += rise
            for step in range(1, h + 1):
                spent[step] += rise
            bump, effort = 2 * rise, h * (indptr[image[0] + 1] - indptr[image[0]])
        if depth == h:
            rise = max(0, unit - spent[h] + reach[h] - 1) // reach[h]
            for i in range(reach[h]):
                prices[footprint[i]] += rise
            for step in range(h + 1):
                spent[step] += rise * reach[step]
            if kept < _PER_ROOT:
                for step in range(h):
                    out[found, plan.vertex[step]] = image[step]
                found, kept = found + 1, kept + 1
        else:
            first = indptr[image[plan.parent[depth]]] if depth else 0
            count = indptr[image[plan.parent[depth]] + 1] - first if depth else n
            above = image[plan.above[depth]] if plan.above[depth] >= 0 else -1
            while cursor[depth] < count and chosen < 0:
                v = int(indices[first + cursor[depth]]) if depth else cursor[depth]
                cursor[depth] += 1
                effort -= 1
                if spent[depth] + followers[depth] * floors[v] >= unit:
                    break
                if v <= above or used[v] or (induced and touched[v] != plan.needed[depth]):
                    continue
                cost = spent[depth]
                for i in range(cover_starts[v], cover_starts[v + 1]):
                    cost += 0 if met[cover[i]] else prices[cover[i]]
                fits = cost < unit and indptr[v + 1] - indptr[v] >= plan.degree[depth]
                for j in range(1, plan.needed[depth]):
                    fits = fits and adjacent(indptr, indices, v, image[plan.earlier[depth, j]])
                if fits:
                    chosen = v
        change = 1 if chosen >= 0 else -1
        if chosen >= 0:
            image[depth], cursor[depth + 1], spent[depth + 1] = chosen, 0, cost
            reach[depth + 1] = reach[depth]
            degree = indptr[chosen + 1] - indptr[chosen]
            effort -= degree if induced else 1
            if not depth:
                kept, bump, effort = 0, unit // 64, max(effort, 0) + allowance * (degree + 1)
        elif depth:
            chosen = image[depth - 1]
        if chosen >= 0:
            used[chosen] += change
            for i in range(indptr[chosen], indptr[chosen + 1] if induced else indptr[chosen]):
                touched[indices[i]] += change
            for i in range(cover_starts[chosen], cover_starts[chosen + 1]):
                met[cover[i]] += change
                if change > 0 and met[cover[i]] == 1:
                    footprint[reach[depth + 1]] = cover[i]
                    reach[depth + 1] += 1
        depth += change
    return found
