"""The paper's hardness reductions, as generators of instances whose solutions map back.

>>> instance = generate("three-partition", Source(numbers=(2, 2, 2, 2, 2, 2)))
>>> instance.graph.n, instance.pattern.size, instance.k
(16, 12, 1)
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from stripgraph_engine.errors import InvalidInput, TooLarge
from stripgraph_engine.generators import seeded
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.hardness import sources
from stripgraph_engine.hardness.independent_set import to_clique_matching, to_triangle_matching
from stripgraph_engine.hardness.instance import Instance, Source
from stripgraph_engine.hardness.multicolored_clique import check_colours, from_multicolored_clique
from stripgraph_engine.hardness.subdivision import from_packing
from stripgraph_engine.hardness.three_partition import from_three_partition
from stripgraph_engine.occurrences.greedy import greedy_matching
from stripgraph_engine.runtime.deadline import Deadline

__all__ = ["REDUCTIONS", "Instance", "Reduction", "Source", "generate"]


@dataclass(frozen=True)
class Reduction:
    summary: str
    takes: tuple[str, ...]  # the fields of `Source` that it reads
    default_size: int  # of a random source: its vertices, or its numbers
    max_size: int
    build: Callable[[Source, int, np.random.Generator], Instance]


def generate(
    name: str, source: Source | None = None, size: int | None = None, seed: int = 0
) -> Instance:
    """Reduce `source`. What it leaves open is drawn at random, or has a default."""
    if name not in REDUCTIONS:
        raise InvalidInput(f"unknown reduction {name!r}: use one of {', '.join(REDUCTIONS)}")
    reduction, source = REDUCTIONS[name], source or Source()
    for field in fields(source):
        if getattr(source, field.name) is not None and field.name not in reduction.takes:
            takes = ", ".join(reduction.takes)
            raise InvalidInput(f"the reduction {name!r} takes no {field.name}; it takes: {takes}")
    if source.k is not None and source.k < 0:
        raise InvalidInput(f"k must be 0 or more, not {source.k}")
    size = reduction.default_size if size is None else size
    if size < 1:
        raise InvalidInput(f"the size must be 1 or more, not {size}")
    if size > reduction.max_size:
        raise TooLarge(
            f"the size {size:,} is past the limit of {reduction.max_size:,} for {name!r}"
        )
    return reduction.build(source, size, seeded(seed))


def _multicolored_clique(source: Source, size: int, rng: np.random.Generator) -> Instance:
    colours, k = source.colours, source.k
    if k is None:
        k = 3 if colours is None else int(colours.max(initial=0)) + 1
    check_colours(k)
    graph = source.graph or sources.threshold_graph(size, k, rng)
    colours = sources.colouring(graph.n, k, rng) if colours is None else colours
    return from_multicolored_clique(graph, colours, k)


def _clique_matching(source: Source, size: int, rng: np.random.Generator) -> Instance:
    graph = source.graph or sources.planar_cubic_graph(size, rng)
    return to_clique_matching(graph, source.pattern or Pattern.parse("K3"), _k(source, graph))


def _triangle_matching(source: Source, size: int, rng: np.random.Generator) -> Instance:
    graph = source.graph or sources.planar_cubic_graph(size, rng)
    return to_triangle_matching(graph, _k(source, graph))


def _three_partition(source: Source, size: int, rng: np.random.Generator) -> Instance:
    numbers = source.numbers
    return from_three_partition(sources.triple_numbers(size, rng) if numbers is None else numbers)


def _subdivision(source: Source, size: int, rng: np.random.Generator) -> Instance:
    graph = source.graph or sources.sparse_graph(size, 6, rng)
    k = 1 if source.k is None else source.k
    return from_packing(graph, source.pattern or Pattern.parse("K4"), k)


def _k(source: Source, graph: Graph) -> int:
    """By default, one more than a greedy independent set has."""
    if source.k is not None:
        return source.k
    return 1 + len(greedy_matching(graph, Pattern.parse("K1"), Deadline()))


REDUCTIONS = {
    "multicolored-clique": Reduction(
        "Multicolored Clique to K1 in a K_{1,4}-free graph.",
        ("graph", "k", "colours"),
        12,
        5_000,
        _multicolored_clique,
    ),
    "clique-matching": Reduction(
        "Independent Set to a complete pattern; a K_{1,4}-free graph stays so.",
        ("graph", "k", "pattern"),
        20,
        1_000_000,
        _clique_matching,
    ),
    "triangle-matching": Reduction(
        "Independent Set in a cubic graph to K3 in a line graph.",
        ("graph", "k"),
        20,
        1_000_000,
        _triangle_matching,
    ),
    "three-partition": Reduction(
        "3-Partition to one occurrence in a co-bipartite proper circular-arc graph.",
        ("numbers",),
        6,
        123,
        _three_partition,
    ),
    "subdivision": Reduction(
        "Vertex-disjoint copies of a pattern of minimum degree 3 to induced ones.",
        ("graph", "k", "pattern"),
        12,
        1_000_000,
        _subdivision,
    ),
}
