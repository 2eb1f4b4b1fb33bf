"""3-Partition to Induced Subgraph Isomorphism on proper circular-arc graphs (thm:circ:np-complete).

The pattern has a path of a vertices for each number a, and the graph has a path of B + 2 vertices
for each triple, where B is the sum that each triple must have. Both are then complemented.
"""

from collections.abc import Sequence

import numpy as np

from stripgraph_engine.errors import InvalidInput, TooLarge
from stripgraph_engine.graphs.family import Array, Family, offsets
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import MAX_PATTERN_VERTICES, Pattern
from stripgraph_engine.hardness.instance import Instance, Source


def from_three_partition(numbers: Sequence[int]) -> Instance:
    """A solution lifts to triples of equal sum, given as positions in `numbers`."""
    triples, total = len(numbers) // 3, sum(numbers)
    if not triples or len(numbers) % 3 or total % triples:
        raise InvalidInput("3-Partition needs 3t numbers whose sum is a multiple of t")
    target = total // triples
    for number in numbers:
        # Without these bounds a path of the graph could hold two or four paths of the pattern.
        if not 2 * number < target < 4 * number:
            raise InvalidInput(
                f"each number must lie strictly between a quarter and a half of the target sum "
                f"{target}, and {number} does not"
            )
    if total > MAX_PATTERN_VERTICES:
        raise TooLarge(f"the numbers add up to {total:,}; the limit is {MAX_PATTERN_VERTICES:,}")
    sizes = np.array(numbers)

    def translate(occurrences: Array) -> list[list[int]]:
        hosts = occurrences[0, offsets(sizes)[:-1]] // (target + 2)
        return Family.from_labels(triples, hosts).tolist()

    graph = _complement(_places(np.full(triples, target + 2)))
    pattern = Pattern.of(_complement(_places(sizes)))
    return Instance(graph, pattern, 1, Source(numbers=tuple(numbers)), translate)


def _places(paths: Array) -> Array:
    """Numbers for the vertices of some paths, which are consecutive exactly along an edge."""
    return np.arange(paths.sum()) + np.repeat(np.arange(len(paths)), paths)


def _complement(places: Array) -> Graph:
    return Graph.from_edges(len(places), np.argwhere(places[:, None] > places + 1))
