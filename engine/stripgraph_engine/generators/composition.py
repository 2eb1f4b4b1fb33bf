"""Random compositions of strips: the decomposition theorem (thm:prelim:main) read backwards.

Strips (J, Z) of every kind are laid side by side. Each vertex of Z is sent to a vertex r of a
random strip-graph and deleted, and the boundaries that arrive at r are joined into the clique C(r).
"""

import itertools
from dataclasses import dataclass

import numpy as np

from stripgraph_engine.generators import thickening
from stripgraph_engine.generators.growth import grow
from stripgraph_engine.graphs.family import Array, Family, offsets
from stripgraph_engine.graphs.graph import Graph

SPOT_SHARE, LINEAR_SHARE, GROWN_SHARE, XX_SHARE = 0.4, 0.33, 0.222, 0.048
NEW_CLIQUE_SHARE = 0.6  # of the two-ended strips; the others close a cycle of the strip-graph
MOST_POINTS = 14  # of a linear stripe
MOST_GROWN = 200  # different grown stripes in one graph


@dataclass(frozen=True, eq=False)
class _Strips:
    """Strips with consecutive vertex numbers."""

    sizes: Array  # of each J
    edges: Array
    ends: Array  # (strips, 2): the vertices of Z, then -1 if there is only one

    @staticmethod
    def one(graph: Graph, ends: list[int]) -> "_Strips":
        return _Strips(np.array([graph.n]), graph.edges(), np.array([[*ends, -1][:2]]))

    @staticmethod
    def joined(parts: list["_Strips"]) -> "_Strips":
        firsts = itertools.accumulate((int(part.sizes.sum()) for part in parts), initial=0)
        placed = list(zip(parts, firsts, strict=False))
        return _Strips(
            np.concatenate([part.sizes for part in parts]),
            np.concatenate([part.edges + first for part, first in placed]),
            np.concatenate([_moved(part.ends, first) for part, first in placed]),
        )

    def take(self, rows: Array) -> "_Strips":
        """Fresh copies of the strips numbered `rows`."""
        firsts = offsets(self.sizes)
        shift = offsets(self.sizes[rows])[:-1] - firsts[rows]
        strip_of_edge = np.searchsorted(firsts, self.edges[:, 0], "right") - 1
        copied = Family.from_labels(len(self.sizes), strip_of_edge).take(rows)
        edges = self.edges[copied.items] + shift[copied.owners, None].astype(np.int32)
        return _Strips(self.sizes[rows], edges, _moved(self.ends[rows], shift[:, None]))


def _moved(ends: Array, shift: int | Array) -> Array:
    return np.where(ends >= 0, ends + shift, -1)


def composed(size: int, rng: np.random.Generator) -> Graph:
    """Spots and stripes of every shape, glued along a random connected multigraph."""
    strips = _random_strips(size, rng)
    n = int(strips.sizes.sum())
    present = strips.ends >= 0
    clique_at = np.full(n, -1)
    clique_at[strips.ends[present]] = _strip_graph(present[:, 1], rng)[present]

    tails, heads = np.concatenate([strips.edges, strips.edges[:, ::-1]]).T
    leaves_end = clique_at[tails] >= 0
    count = int(clique_at.max()) + 1
    cliques = Family.from_pairs(count, clique_at[tails[leaves_end]], heads[leaves_end])
    mates = cliques.take(cliques.owners)
    joins = np.column_stack([cliques.items[mates.owners], mates.items])

    edges = np.concatenate([strips.edges, joins[joins[:, 0] < joins[:, 1]]])
    stays = clique_at < 0
    number = (np.cumsum(stays) - 1).astype(np.int32)
    return Graph.from_edges(int(stays.sum()), number[edges[stays[edges].all(axis=1)]])


def _random_strips(size: int, rng: np.random.Generator) -> _Strips:
    """Just enough strips to hold `size` vertices outside their ends."""
    grown = [_grown_stripe(rng) for _ in range(min(MOST_GROWN, max(4, size // 10)))]
    xx = [_xx_stripe(extra) for extra in ([], [11], [12], [11, 12])]
    shelf = [_Strips.one(_path(3), [0, 2]), *grown, *xx]
    shares = [SPOT_SHARE] + [GROWN_SHARE / len(grown)] * len(grown) + [XX_SHARE / 4] * 4

    draws = size // 5 + 40  # a strip holds over six vertices on average
    rows = rng.choice(len(shelf) + 1, draws, p=[*shares, LINEAR_SHARE])
    linear = rows == len(shelf)
    rows[linear] += np.arange(linear.sum())
    stock = _Strips.joined([*shelf, _linear_stripes(int(linear.sum()) + 1, rng)])
    inner = stock.sizes - (stock.ends >= 0).sum(axis=1)
    return stock.take(rows[: np.searchsorted(np.cumsum(inner[rows]), size) + 1])


def _strip_graph(two_ended: Array, rng: np.random.Generator) -> Array:
    """The strip-vertices at the ends of each strip. Each strip meets an earlier strip-vertex."""
    opens = two_ended & (rng.random(len(two_ended)) < NEW_CLIQUE_SHARE)
    opens[np.flatnonzero(two_ended)[:1]] = True
    known = 1 + np.cumsum(opens) - opens
    first = rng.integers(known)
    other = (first + 1 + rng.integers(np.maximum(known - 1, 1))) % known
    return np.column_stack([first, np.where(opens, known, other)])


def _linear_stripes(count: int, rng: np.random.Generator) -> _Strips:
    """Fuzzy linear interval stripes, each with its first and last point as its ends."""
    points = rng.integers(4, MOST_POINTS + 1, count)
    starts = offsets(points)
    first, last = starts[:-1], starts[1:] - 1
    total = int(starts[-1])
    to_last = np.repeat(last, points) - np.arange(total)
    # Each end sees one bag, and is in no fuzzy pair.
    reach = np.minimum(thickening.random_reaches(total, 3, rng), to_last - 1)
    reach[first], reach[last - 1], reach[last] = 1, 1, 0
    bags = rng.choice(thickening.BAG_SIZES, total)
    bags[first] = bags[last] = 1
    share = np.full(total, thickening.FUZZY_SHARE)
    share[first] = share[last - 1] = 0
    graph = thickening.thicken(reach, bags, thickening.fuzzy_points(reach, bags, share, rng), rng)
    vertex = offsets(bags)
    ends = np.column_stack([vertex[first], vertex[last]])
    return _Strips(np.diff(vertex[starts]), graph.edges(), ends)


def _grown_stripe(rng: np.random.Generator) -> _Strips:
    length = int(rng.integers(4, 7))
    ends = [0] if rng.random() < 1 / 3 else [0, length - 1]
    return _Strips.one(grow(_path(length), int(rng.integers(length, 13)), rng, ends), ends)


def _xx_stripe(extra: list[int]) -> _Strips:
    """An XX-graph, numbered as in prp:prelim:xx, with the ends v7 and v8. It is not quasi-line."""
    earlier = [[], [1], [2], [3], [4], [1, 5], [1, 2], [4, 5], [1, 2, 3, 6], [3, 4, 5, 6, 9]]
    optional = {11: [1, 3, 4, 6, 9, 10], 12: [2, 3, 5, 6, 9, 10]}
    rows = earlier + [optional[v] for v in extra]
    edges = [(u - 1, v) for v, row in enumerate(rows) for u in row]
    return _Strips.one(Graph.from_edges(len(rows), edges), [6, 7])


def _path(n: int) -> Graph:
    return Graph.from_edges(n, list(itertools.pairwise(range(n))))
