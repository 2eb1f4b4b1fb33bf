"""Random thickenings of linear and circular interval trigraphs.

Points lie on a line or a circle, and each sees the next few: its *reach*. Every point becomes a
bag of one to three twins. Two points that only just see each other may become a fuzzy pair, whose
bags are joined by some but not all of the possible edges.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.graphs.graph import Graph

BAG_SIZES = (1, 1, 2, 3)
FUZZY_SHARE = 0.6  # of the pairs that may be fuzzy
WIDTH = 4  # the longest reach


def unit_interval(size: int, rng: np.random.Generator) -> Graph:
    """A connected proper interval graph."""
    points = _points(size, at_least=3)
    reach = np.minimum(random_reaches(points, WIDTH, rng), np.arange(points)[::-1])
    return thicken(reach, rng.choice(BAG_SIZES, points), np.zeros(points, bool), rng)


def proper_ring(size: int, rng: np.random.Generator) -> Graph:
    """A proper circular-arc graph that closes into a ring."""
    return _ring(size, 0.0, rng)


def fuzzy_ring(size: int, rng: np.random.Generator) -> Graph:
    """A fuzzy circular-arc graph that closes into a ring."""
    return _ring(size, FUZZY_SHARE, rng)


def _ring(size: int, fuzzy_share: float, rng: np.random.Generator) -> Graph:
    points = _points(size, at_least=3 * WIDTH)
    # Point 0 sees only point 1, so no earlier point may see past that.
    reach = np.minimum(random_reaches(points, WIDTH, rng), points + 1 - np.arange(points))
    bags = rng.choice(BAG_SIZES, points)
    return thicken(reach, bags, fuzzy_points(reach, bags, fuzzy_share, rng), rng)


def _points(size: int, at_least: int) -> int:
    return max(at_least, size * len(BAG_SIZES) // sum(BAG_SIZES))


def random_reaches(points: int, width: int, rng: np.random.Generator) -> Array:
    """Reaches from 1 to `width` that start at 1 and never fall by more than 1."""
    reach = [1]
    for draw in rng.random(points - 1).tolist():
        least = max(1, reach[-1] - 1)
        reach.append(least + int(draw * (width + 1 - least)))
    return np.array(reach)


def fuzzy_points(
    reach: Array, bags: Array, share: float | Array, rng: np.random.Generator
) -> Array:
    """Choose disjoint fuzzy pairs, and mark the first point of each.

    A point can pair with the last one that it sees, if no earlier point sees that one.
    """
    points = len(reach)
    last = (np.arange(points) + reach) % points
    able = (reach > 0) & (np.roll(reach, 1) <= reach) & (bags * bags[last] > 1)
    drawn = np.flatnonzero(able & (rng.random(points) < share))
    fuzzy, paired = np.zeros(points, bool), bytearray(points)
    for first, second in zip(drawn.tolist(), last[drawn].tolist(), strict=True):
        if not (paired[first] or paired[second]):
            fuzzy[first] = paired[first] = paired[second] = True
    return fuzzy


def thicken(reach: Array, bags: Array, fuzzy: Array, rng: np.random.Generator) -> Graph:
    """The thickened graph; its vertices are numbered bag after bag."""
    tails, steps = _counting(reach + 1)  # step 0 joins a bag to itself
    heads = (tails + steps) % len(reach)
    pairs = bags[tails] * bags[heads]
    link, rank = _counting(pairs)
    row, column = np.divmod(rank, bags[heads][link])
    first = offsets(bags)
    edges = np.column_stack([first[tails][link] + row, first[heads][link] + column])

    keep = (steps > 0)[link] | (row < column)
    thinned = fuzzy[tails] & (steps == reach[tails])
    keep[thinned[link]] = _proper_subsets(pairs[thinned], rng)
    return Graph.from_edges(int(first[-1]), edges[keep])


def _counting(sizes: Array) -> tuple[Array, Array]:
    """The pairs (i, j) with 0 <= j < sizes[i], as two arrays."""
    starts = offsets(sizes)
    owners = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    return owners, np.arange(starts[-1]) - starts[owners]


def _proper_subsets(sizes: Array, rng: np.random.Generator) -> Array:
    """For consecutive groups of `sizes`, a mask that holds some but not all of each."""
    group, rank = _counting(sizes)
    mixed = np.argsort(group + rng.random(len(group)) / 2)
    return rank[mixed] < rng.integers(1, sizes)[group]
