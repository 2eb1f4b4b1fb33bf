"""Claw-free graphs grown one vertex at a time.

A new vertex is offered a random part of a small ball as its neighbourhood, and is kept if no claw
appears. Nothing steers the result towards a known class, so these graphs meet the rare cases of the
decomposition: most are not even quasi-line.
"""

import itertools
import random
from collections.abc import Sequence

import numpy as np

from stripgraph_engine.errors import TooLarge
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.line_graph import line_graph

MAX_GROWN = 100_000
OFFERS_PER_VERTEX = 60
SEEDS = 2**62  # to choose from, for a second generator


def grown(size: int, rng: np.random.Generator) -> Graph:
    """A graph grown at random from a cycle or from the line graph of a near-tree."""
    if size > MAX_GROWN:
        raise TooLarge(f"the family 'grown' stops at {MAX_GROWN:,} vertices; 'composed' goes on")
    count = max(5, size // 3)
    later = np.arange(1, count + 1)
    if rng.random() < 0.25:
        return grow(Graph.from_edges(count, np.column_stack([later - 1, later % count])), size, rng)
    tree = np.column_stack([rng.integers(later), later])
    chords = rng.integers(count + 1, size=(rng.integers(4), 2))
    return grow(line_graph(Graph.from_edges(count + 1, np.vstack([tree, chords]))), size, rng)


def grow(start: Graph, size: int, rng: np.random.Generator, ends: Sequence[int] = ()) -> Graph:
    """Extend a claw-free graph towards `size` vertices; `ends` remain the set Z of a stripe."""
    dice = random.Random(int(rng.integers(SEEDS)))  # far cheaper than numpy for single draws
    near = [set(row) for row in start.rows.tolist()]
    for _ in range(OFFERS_PER_VERTEX * size):
        if len(near) >= size:
            break
        offer = _offer(near, dice)
        if _keeps_ends(near, offer, ends) and not _makes_claw(near, offer):
            for v in offer:
                near[v].add(len(near))
            near.append(offer)
    return Graph.from_edges(len(near), [(u, v) for u, row in enumerate(near) for v in row])


def _offer(near: list[set[int]], dice: random.Random) -> set[int]:
    centre = dice.randrange(len(near))
    ball = near[centre]
    if dice.random() < 1 / 3:
        ball = ball.union(*(near[v] for v in ball))
    density = dice.choice((0.4, 0.6, 0.8))
    return {centre, *(v for v in sorted(ball) if dice.random() < density)}


def _keeps_ends(near: list[set[int]], offer: set[int], ends: Sequence[int]) -> bool:
    """Whether the ends stay simplicial and without a common neighbour."""
    met = [z for z in ends if z in offer]
    return len(met) <= 1 and all(near[z] <= offer for z in met)


def _makes_claw(near: list[set[int]], offer: set[int]) -> bool:
    """Whether a new vertex adjacent to `offer` would be a leaf or the centre of a claw."""
    return any(not _is_clique(near, near[v] - offer) for v in offer) or any(
        not _is_clique(near, offer - near[v] - {v}) for v in offer
    )


def _is_clique(near: list[set[int]], vertices: set[int]) -> bool:
    return all(v in near[u] for u, v in itertools.combinations(vertices, 2))
