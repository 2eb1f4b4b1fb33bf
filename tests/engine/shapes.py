"""Graphs that the tests of recognition and decomposition share."""

import itertools

import numpy as np

from stripgraph_engine.generators import shuffled
from stripgraph_engine.graphs.graph import Graph


def lettered(text, order=None):
    """`ab bc z` has the edges a-b and b-c and a lone z; `order` numbers the letters."""
    order = order or sorted(set(text) - {" "})
    edges = [[order.index(end) for end in edge] for edge in text.split() if len(edge) == 2]
    return Graph.from_edges(len(order), edges)


def relabellings(graph, count=20):
    rng = np.random.default_rng(graph.m)
    return [graph, *(shuffled(graph, rng) for _ in range(count))]


def union(*graphs):
    firsts = np.cumsum([0, *(graph.n for graph in graphs)])
    edges = [graph.edges() + first for graph, first in zip(graphs, firsts, strict=False)]
    return Graph.from_edges(firsts[-1], np.concatenate(edges))


def circulant(n, steps):
    return Graph.from_edges(n, [(v, (v + step) % n) for v in range(n) for step in steps])


def complete(n):
    return Graph.from_edges(n, list(itertools.combinations(range(n), 2)))


def blown_up(graph, size):
    """Each vertex becomes `size` twins."""
    pairs = [*graph.edges().tolist(), *((v, v) for v in range(graph.n))]
    copies = list(itertools.product(range(size), repeat=2))
    edges = [(u * size + i, v * size + j) for u, v in pairs for i, j in copies]
    return Graph.from_edges(graph.n * size, edges)


def icosahedron():
    return lettered(
        "ab ac ad ae af bc cd de ef fb bg cg ch dh di ei ej fj fk bk gh hi ij jk kg lg lh li lj lk"
    )
