"""A graph with its results, and the part of it that a picture has room for."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stripgraph.drawing.scene import GREY, printable, stripe_colour
from stripgraph.formats.lines import counted
from stripgraph_engine.definitions.structure import SHAPE_NAMES, SPOT, StripStructure
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph

MAX_VERTICES = 400
MAX_EDGES = 6_000


@dataclass(frozen=True, eq=False)
class View:
    """Vertices keep the numbers that they have in the whole graph."""

    graph: Graph
    names: Sequence[str]
    structure: StripStructure | None
    occurrences: Array | None
    claw: Sequence[int]

    @cached_property
    def occurrence_of(self) -> Array:
        """-1 outside the solution."""
        found = np.full(self.graph.n, -1)
        if self.occurrences is not None:
            found[self.occurrences] = np.arange(len(self.occurrences))[:, None]
        return found

    @property
    def strips(self) -> StripStructure:
        assert self.structure is not None
        return self.structure

    @cached_property
    def _stripe_numbers(self) -> Array:
        return np.cumsum(self.strips.shapes != SPOT) - 1

    def strip_colour(self, strip: int) -> str:
        spot = self.strips.shapes[strip] == SPOT
        return GREY if spot else stripe_colour(self._stripe_numbers[strip])

    def strip_tip(self, strip: int) -> str:
        shape, vertices = self.strips.shapes[strip], self.strips.strips[strip]
        kind = "spot" if shape == SPOT else f"stripe, {SHAPE_NAMES[shape]}"
        return f"strip {strip} ({kind}): {self._listed(vertices)}"

    def clique_tip(self, clique: int) -> str:
        return f"clique C({clique}): {self._listed(self.strips.cliques[clique])}"

    def _listed(self, vertices: Array) -> str:
        names = ", ".join(printable(self.names[v], 40) for v in vertices[:12])
        more = ", …" if len(vertices) > 12 else ""
        return f"{counted(len(vertices), 'vertex', 'vertices')}: {names}{more}"

    def groups(self, v: int) -> tuple[str, ...]:
        """The keys of the vertex, of its strip and of its cliques."""
        if self.structure is None:
            return (f"v{v}",)
        strip = self.strips.strip_of[v]
        return f"v{v}", f"s{strip}", *(f"c{clique}" for clique in self.cliques_of(v))

    def cliques_of(self, v: int) -> list[int]:
        return self.strips.ends[self.strips.strip_of[v]][self.strips.sides[v]].tolist()

    def vertex_tip(self, v: int) -> str:
        facts = [printable(self.names[v], 200), f"degree {len(self.graph.neighbours(v))}"]
        if self.structure is not None:
            facts += [f"strip {self.strips.strip_of[v]}", *(f"C({r})" for r in self.cliques_of(v))]
        if self.occurrence_of[v] >= 0:
            facts.append(f"occurrence {self.occurrence_of[v]}")
        if v in self.claw:
            facts.append("centre of the claw" if v == self.claw[0] else "leaf of the claw")
        return " · ".join(facts)


def fits(graph: Graph) -> bool:
    return graph.n <= MAX_VERTICES and graph.m <= MAX_EDGES


def nearest(graph: Graph, centres: Sequence[int], count: int, spread: bool = False) -> Array:
    """Up to `count` vertices, nearest to the centres first, and fewer if they have many edges.

    With `spread`, other components follow when those of the centres are used up.
    """
    order = list(dict.fromkeys(map(int, centres)))[:count]
    seen, others = set(order), iter(range(graph.n if spread else 0))
    for position, v in enumerate(order):
        fresh = [w for w in graph.neighbours(v)[: 2 * count].tolist() if w not in seen]
        if not fresh and position == len(order) - 1:
            fresh = list(itertools.islice((w for w in others if w not in seen), 1))
        order += fresh[: count - len(order)]
        seen.update(fresh)
    while graph.induced(np.sort(order)).m > MAX_EDGES:
        del order[len(order) * 9 // 10 :]
    return np.sort(np.array(order, np.int32))
