"""A small graph with stripes and spots, and ways to look into its pictures."""

import io
from xml.etree import ElementTree

from stripgraph.drawing import draw
from stripgraph_engine.decomposition import decompose
from stripgraph_engine.generators import random_graph

GRAPH = random_graph("composed", 45, seed=1)
STRUCTURE = decompose(GRAPH)
MARKUP = [
    "</svg><script>document.title='ran'</script>",
    "<img src=x onerror=\"document.title='ran'\">",
    "\"'&amp;]]>",
    r"$\nocommand$",
]


def drawn(graph, names=None, **layers):
    """The bytes of a picture, and its notes."""
    file = io.BytesIO()
    notes = draw(file, graph, names or list(map(str, range(graph.n))), **layers)
    return file.getvalue(), notes


def panels(graph, names=None, **layers):
    """The SVG groups of the panels, and the notes."""
    svg, notes = drawn(graph, names, **layers)
    return ElementTree.fromstring(svg).findall("{*}g")[:-1], notes


def keyed(panel, tag, kind):
    """The elements of the vertices (v), strips (s) or cliques (c), by number."""
    found = ((element.get("data-key", " "), element) for element in panel.findall("{*}" + tag))
    return {int(key[1:]): element for key, element in found if key[0] == kind}
