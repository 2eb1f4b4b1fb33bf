"""Which panels to draw, and of a graph too large for a picture, which part."""

from collections.abc import Sequence

import numpy as np

from stripgraph.drawing import strip_panel
from stripgraph.drawing.arc_panel import arc_colours, arc_panel
from stripgraph.drawing.graph_panel import graph_panel, place
from stripgraph.drawing.scene import Panel, printable
from stripgraph.drawing.view import View, fits, nearest
from stripgraph.formats.lines import counted
from stripgraph_engine.definitions.structure import FUZZY_CIRCULAR_ARC
from stripgraph_engine.definitions.verdict import ArcModel
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array

PART = 100  # vertices, when a part is shown
CLAW_PART = 30

Chosen = tuple[list[Panel], list[str]]  # with notes on what they leave out


def of_graph(view: View, model: ArcModel | None, around: Sequence[int]) -> Chosen:
    graph = view.graph
    if view.structure is not None and not len(around) and not fits(graph):
        if len(view.strips.shapes) > 1:
            return _strip_graph(view)
        return of_strip(view, 0, around)
    vertices, notes = _part(view, np.arange(graph.n), around)
    placed = place(view, vertices)
    caption = (
        f"{'Part of the' if notes else 'The'} graph: {_sizes(len(vertices), len(placed.edges))}"
    )
    if model is not None:
        arcs = model.arcs[vertices]
        first = graph_panel(view, placed, caption, arc_colours(arcs))
        return [first, arc_panel(view, vertices, arcs, {})], notes
    panels = [graph_panel(view, placed, caption)]
    if view.structure is not None:
        caption = f"Its strip-graph: {_strip_sizes(len(placed.strips), len(placed.cliques))}"
        panels.append(strip_panel.beside(view, placed, caption))
    return panels, notes


def of_strip(view: View, strip: int, around: Sequence[int]) -> Chosen:
    structure = view.strips
    if not 0 <= strip < len(structure.shapes):
        raise InvalidInput(f"there is no strip {strip}: they are 0 to {len(structure.shapes) - 1}")
    if any(structure.strip_of[v] != strip for v in around):
        raise InvalidInput(f"--around names a vertex outside strip {strip}")
    vertices, notes = _part(view, structure.strips[strip], around)
    placed = place(view, vertices)
    caption = f"{'Part of strip' if notes else 'Strip'} {strip}: "
    caption += _sizes(len(vertices), len(placed.edges))
    if structure.shapes[strip] != FUZZY_CIRCULAR_ARC:
        return [graph_panel(view, placed, caption)], notes
    arcs = structure.arcs[vertices]
    ends = zip(structure.ends[strip].tolist(), structure.end_arcs[strip], strict=True)
    model = arc_panel(view, vertices, arcs, {r: arc for r, arc in ends if r in placed.cliques})
    return [graph_panel(view, placed, caption, arc_colours(arcs)), model], notes


def _part(view: View, among: Array, around: Sequence[int]) -> tuple[Array, list[str]]:
    """The sorted vertices to draw, out of `among`."""
    graph = view.graph if len(among) == view.graph.n else view.graph.induced(among)
    only_claw = bool(view.claw) and view.occurrences is None and not len(around)
    if not len(around) and fits(graph) and not (only_claw and graph.n > PART):
        return among, []
    centres = list(around) or list(view.claw)
    chosen = bool(centres)
    if not chosen:
        used = among[view.occurrence_of[among] >= 0]
        centres = [int(used[0] if len(used) else among[0])]
    count = CLAW_PART if only_claw else PART
    vertices = among[nearest(graph, np.searchsorted(among, centres).tolist(), count, not chosen)]
    if len(vertices) == len(among):
        return among, []
    names = ", ".join(repr(printable(view.names[v], 40)) for v in centres[:4])
    note = f"of {len(among):,} vertices, the {len(vertices):,} nearest to {names} are shown"
    return vertices, [note if len(around) else f"{note}; --around VERTEX chooses another part"]


def _strip_graph(view: View) -> Chosen:
    incidence, strips = strip_panel.incidence_graph(view.strips), len(view.strips.shapes)
    notes = [
        f"the graph is too large to draw ({_sizes(view.graph.n, view.graph.m)}), so its "
        "strip-graph is shown; --around VERTEX or --strip N shows a part of the graph"
    ]
    nodes = np.arange(incidence.n)
    if incidence.n > strip_panel.MAX_NODES:
        largest = int(view.strips.strips.sizes.argmax())
        nodes = nearest(incidence, [largest], strip_panel.MAX_NODES // 2, spread=True)
    shown = int((nodes < strips).sum())
    whole = len(nodes) == incidence.n
    if not whole:
        notes.append(f"of {strips:,} strips, the {shown:,} nearest to strip {largest} are shown")
    sizes = _strip_sizes(shown, len(nodes) - shown)
    caption = f"{'The' if whole else 'Part of the'} strip-graph: {sizes}"
    return [strip_panel.alone(view, incidence, nodes, caption)], notes


def _sizes(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"


def _strip_sizes(strips: int, cliques: int) -> str:
    return f"{counted(strips, 'strip')}, {counted(cliques, 'clique')}"
