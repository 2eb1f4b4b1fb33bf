"""Small graphs with claws that no rule reduces and that are too wide for dynamic programming."""

from benchmarks.speed import compare


def run() -> None:
    import networkx as nx

    graphs = {
        "grid, 14 × 14": nx.grid_2d_graph(14, 14),
        "random, 70 vertices, p = 0.12": nx.gnp_random_graph(70, 0.12, seed=1),
        "small world, 500 vertices": nx.watts_strogatz_graph(500, 6, 0.05, seed=1),
    }
    compare(graphs.items(), ["K2"])
