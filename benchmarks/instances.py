"""The graphs that are measured: seeded families, and real networks from a folder."""

from pathlib import Path

import networkx as nx

import stripgraph as sg
from stripgraph.naming.labelled import Labelled
from stripgraph_engine.generators import random_graph

# docs/performance.md says where these come from.
FILES = {
    "power grid": "power.gml",
    "yeast": "bio-yeast-protein-inter.edges",
    "roads": "EuroRoad.net",
    "CA-GrQc": "CA-GrQc.txt",
    "Email-Enron": "Email-Enron.txt",
    "astro-ph": "astro-ph.graph",
}


def family(name: str, size: int, seed: int = 1) -> nx.Graph:
    graph = random_graph(name, size, seed)
    return Labelled(graph, range(graph.n)).to_networkx()


def real(folder: Path | None, name: str, line: bool = False) -> nx.Graph | None:
    """A real network or its line graph, or None if the folder lacks it."""
    if folder is None or not (folder / FILES[name]).exists():
        return None
    graph = sg.read_graph(folder / FILES[name])
    return nx.line_graph(graph) if line else graph
