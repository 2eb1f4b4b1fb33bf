"""Graphs with claws that the rules barely reduce, where a tree search must prove the optimum."""

from benchmarks.speed import compare


def run() -> None:
    import networkx as nx

    graphs = {
        "random, 70 vertices, p = 0.12": nx.gnp_random_graph(70, 0.12, seed=1),
        "grid, 14 × 14": nx.grid_2d_graph(14, 14),
        "geometric 1,500, radius 0.045": nx.random_geometric_graph(1_500, 0.045, seed=1),
        "small world 600, degree 4": nx.watts_strogatz_graph(600, 4, 0.1, seed=1),
        "honeycomb, 10 × 10": nx.hexagonal_lattice_graph(10, 10),
    }
    compare(graphs.items(), ["K2"])
