"""Seeded random claw-free graphs, for tests, benchmarks and experiments."""

from collections.abc import Callable

import numpy as np

from stripgraph_engine.errors import InvalidInput, TooLarge
from stripgraph_engine.generators.composition import composed
from stripgraph_engine.generators.growth import grown
from stripgraph_engine.generators.roots import hubs, line
from stripgraph_engine.generators.thickening import fuzzy_ring, proper_ring, unit_interval
from stripgraph_engine.graphs.graph import Graph

MAX_SIZE = 5_000_000

# The first line of each function's docstring describes its family.
FAMILIES: dict[str, Callable[[int, np.random.Generator], Graph]] = {
    "composed": composed,
    "fuzzy_ring": fuzzy_ring,
    "grown": grown,
    "hubs": hubs,
    "line": line,
    "proper_ring": proper_ring,
    "unit_interval": unit_interval,
}


def random_graph(family: str, size: int, seed: int = 0) -> Graph:
    """A claw-free graph on about `size` vertices, whose numbers say nothing of its structure.

    >>> random_graph("line", 100, seed=1).n
    100
    """
    if family not in FAMILIES:
        raise InvalidInput(f"unknown family {family!r}: use one of {', '.join(FAMILIES)}")
    if size < 1:
        raise InvalidInput(f"the size must be 1 or more, not {size}")
    if size > MAX_SIZE:
        raise TooLarge(f"the size {size:,} is past the limit of {MAX_SIZE:,} vertices")
    rng = seeded(seed)
    return shuffled(FAMILIES[family](size, rng), rng)


def seeded(seed: int) -> np.random.Generator:
    if seed < 0:
        raise InvalidInput(f"the seed must be 0 or more, not {seed}")
    return np.random.default_rng(seed)


def shuffled(graph: Graph, rng: np.random.Generator) -> Graph:
    """The same graph with its vertices numbered at random."""
    return Graph.from_edges(graph.n, rng.permutation(graph.n).astype(np.int32)[graph.edges()])
