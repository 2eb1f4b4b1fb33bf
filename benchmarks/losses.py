"""Graphs with claws that the rules barely reduce, where a search must prove the optimum."""

from benchmarks.speed import compare


def run() -> None:
    import networkx as nx

    graphs = {
        "random, 70 vertices, p = 0.12": nx.gnp_random_graph(70, 0.12, seed=1),
        "random cubic 120": nx.random_regular_graph(3, 120, seed=2),
        "geometric 1,500, radius 0.045": nx.random_geometric_graph(1_500, 0.045, seed=1),
        "small world 600, degree 4": nx.watts_strogatz_graph(600, 4, 0.1, seed=1),
        "honeycomb, 10 × 10": nx.hexagonal_lattice_graph(10, 10),
        "honeycomb torus, 7 × 8": nx.hexagonal_lattice_graph(7, 8, periodic=True),
        "grid, 7 × 61": nx.grid_2d_graph(7, 61),
        "grid, 14 × 14": nx.grid_2d_graph(14, 14),
        "grid, 15 × 15": nx.grid_2d_graph(15, 15),
    }
    compare(graphs.items(), ["K2"])
    print()
    graphs = {
        "random, 400 vertices, p = 0.006": nx.gnp_random_graph(400, 0.006, seed=1),
        "triangular lattice, 12 × 24": nx.triangular_lattice_graph(12, 24),
        "small world 240, degree 4": nx.watts_strogatz_graph(240, 4, 0.15, seed=4),
    }
    compare(graphs.items(), ["P3"])
