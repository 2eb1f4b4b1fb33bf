"""Seeded random instances of the problems that are reduced. Either answer is common."""

import itertools

import numpy as np

from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.generators.roots import random_root
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph


def sparse_graph(size: int, degree: int, rng: np.random.Generator) -> Graph:
    """A uniformly random graph of this mean degree, but at most 3/4 complete."""
    return random_root(np.ones(size), min(size * degree // 2, size * (size - 1) * 3 // 8), rng)


def colouring(size: int, k: int, rng: np.random.Generator) -> Array:
    """Classes of nearly equal size."""
    return rng.permutation(size) % k


def threshold_graph(size: int, k: int, rng: np.random.Generator) -> Graph:
    """A random graph in which about one multicolored k-clique is expected."""
    density = min(0.75, (size / k) ** (-2 / (k - 1)))
    return random_root(np.ones(size), int(density * size * (size - 1) / 2), rng)


def planar_cubic_graph(size: int, rng: np.random.Generator) -> Graph:
    """The dual of a sphere whose triangles were split at random: about `size` vertices."""
    faces = list(itertools.combinations(range(4), 3))
    for point in range(4, size // 2 + 2):
        split = rng.integers(len(faces))
        a, b, c = faces[split]
        faces[split] = (a, b, point)
        faces += [(a, c, point), (b, c, point)]
    sides = np.array(faces)[:, [[0, 1], [0, 2], [1, 2]]].reshape(-1, 2)
    return Graph.from_edges(len(faces), np.lexsort(sides.T) // 3)


def triple_numbers(count: int, rng: np.random.Generator) -> tuple[int, ...]:
    """`count` numbers, rounded down to a multiple of 3, for triples that add up to 24."""
    if count < 3:
        raise InvalidInput(f"3-Partition needs 3 or more numbers, not {count}")
    numbers = np.full(count - count % 3, 8)
    for giver, taker in rng.integers(len(numbers), size=(2 * len(numbers), 2)):
        if numbers[giver] > 7 and numbers[taker] < 11:
            numbers[giver] -= 1
            numbers[taker] += 1
    return tuple(numbers.tolist())
