"""What is left of a strip-structure when vertices are deleted.

Strips and boundaries are cut down to the vertices that remain, and an end whose boundary is empty
no longer counts. That is a strip-structure of the induced subgraph, with stripes of the same
shapes, so nothing is ever decomposed twice. Vertices, strips and cliques keep their numbers.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stripgraph_engine.definitions.structure import SPOT, StripStructure
from stripgraph_engine.graphs.family import Array, distinct
from stripgraph_engine.graphs.graph import Graph


@dataclass(frozen=True, eq=False)
class Restriction:
    graph: Graph
    structure: StripStructure
    alive: Array  # bool (n,)

    @staticmethod
    def whole(graph: Graph, structure: StripStructure) -> "Restriction":
        return Restriction(graph, structure, np.ones(graph.n, bool))

    def without(self, vertices: Array) -> "Restriction":
        alive = self.alive.copy()
        alive[vertices] = False
        return Restriction(self.graph, self.structure, alive)

    @cached_property
    def vertices(self) -> Array:
        return np.flatnonzero(self.alive).astype(np.int32)

    @cached_property
    def subgraph(self) -> Graph:
        """The graph that remains; its vertex i is `vertices[i]`."""
        return self.graph if self.alive.all() else self.graph.induced(self.vertices)

    @cached_property
    def sizes(self) -> Array:
        """The number of vertices of each strip."""
        strip_of = self.structure.strip_of
        return np.bincount(strip_of[self.alive], minlength=len(self.structure.shapes))

    @cached_property
    def stripes(self) -> Array:
        """The stripes that still have a vertex."""
        return np.flatnonzero((self.sizes > 0) & (self.structure.shapes != SPOT))

    @cached_property
    def interior(self) -> Array:
        """bool (n,): whether a vertex remains and lies in no boundary."""
        return self.alive & ~self.structure.sides.any(axis=1)

    @cached_property
    def cliques_of(self) -> Array:
        """int32 (n, 2): the strip-vertices r with the vertex in C(r), or -1, by side."""
        structure = self.structure
        inside = structure.sides & self.alive[:, None]
        return np.where(inside, structure.ends[structure.strip_of], -1).astype(np.int32)

    @cached_property
    def ends(self) -> Array:
        """As `StripStructure.ends`, but either side is -1 once its boundary is empty."""
        ends = np.full_like(self.structure.ends, -1)
        vertices, sides = np.nonzero(self.cliques_of >= 0)
        ends[self.structure.strip_of[vertices], sides] = self.cliques_of[vertices, sides]
        return ends

    @cached_property
    def strip_vertices(self) -> Array:
        """The strip-vertices r whose C(r) still has a vertex."""
        return distinct(self.ends[self.ends >= 0])

    @cached_property
    def place_degrees(self) -> Array:
        """For each strip-vertex, the stripes that end there and the other ends of its spots."""
        count, is_spot = len(self.structure.cliques), self.structure.shapes == SPOT
        joined = Graph.from_edges(count, self.ends[is_spot & (self.sizes > 0)])
        stripe_ends = self.ends[~is_spot]
        return joined.degrees + np.bincount(stripe_ends[stripe_ends >= 0], minlength=count)

    def strip(self, strip: int) -> Array:
        vertices = self.structure.strips[strip]
        return vertices[self.alive[vertices]]

    def clique(self, strip_vertex: int) -> Array:
        vertices = self.structure.cliques[strip_vertex]
        return vertices[self.alive[vertices]]
