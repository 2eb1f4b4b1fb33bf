"""The graph itself: its strips and cliques as regions, with a solution or a claw marked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from stripgraph.drawing import layout
from stripgraph.drawing.labels import LABEL_LENGTH, MAX_LABELS, Labels
from stripgraph.drawing.scene import (
    CLAW,
    CLIQUE,
    GREY,
    INK,
    SOLUTION,
    WHITE,
    Dot,
    Panel,
    Path,
    Shape,
    Text,
    printable,
)
from stripgraph.drawing.view import View
from stripgraph_engine.definitions.structure import SPOT
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import Graph

NUMBERED_RADIUS = 10  # of a vertex with its name inside


@dataclass(frozen=True, eq=False)
class Placed:
    """Some vertices, and the strips and cliques that they meet, with their places in a panel."""

    vertices: Array
    edges: Array  # between positions in `vertices`
    points: Array
    strips: dict[int, list[int]]  # positions in `vertices`
    cliques: dict[int, list[int]]
    clique_points: dict[int, Array]
    size: Array
    radius: float


def place(view: View, vertices: Array) -> Placed:
    """Each clique is placed as one more vertex, which is where the strip-graph puts its node."""
    part, n = view.graph.induced(vertices), len(vertices)
    strips: dict[int, list[int]] = {}
    cliques: dict[int, list[int]] = {}
    for i, v in enumerate(vertices.tolist() if view.structure else ()):
        strips.setdefault(int(view.strips.strip_of[v]), []).append(i)
        for clique in view.cliques_of(v):
            cliques.setdefault(clique, []).append(i)
    spokes = [(i, n + r) for r, members in enumerate(cliques.values()) for i in members]
    joined = Graph.from_edges(n + len(cliques), [*part.edges().tolist(), *spokes])
    places = layout.place(joined, _lengths(view, vertices, joined))
    longest = max((len(view.names[v]) for v in vertices), default=0)
    if n > MAX_LABELS:
        radius, spacing, margin = 5, 15, 30
    elif longest <= 3:
        radius, spacing, margin = NUMBERED_RADIUS, 29, 36
    else:
        radius, spacing, margin = 7, 40, 36 + 4 * min(longest, LABEL_LENGTH)
    points, size = layout.fitted(places, spacing, margin)
    clique_points = dict(zip(cliques, points[n:], strict=True))
    return Placed(vertices, part.edges(), points[:n], strips, cliques, clique_points, size, radius)


def _lengths(view: View, vertices: Array, joined: Graph) -> Array:
    """Edges are longer where there are many, and between strips."""
    u, v = joined.edges().T
    lengths = (joined.degrees[u] + joined.degrees[v]) ** 0.4
    if view.structure is None:
        return lengths
    strips = view.strips.strip_of[vertices]
    stretch = np.where(strips[u] == strips.take(v, mode="clip"), 1, 1.9)
    return lengths * np.where(v >= len(vertices), 1.1, stretch)


def graph_panel(view: View, placed: Placed, caption: str, colours: Sequence[str] = ()) -> Panel:
    """`colours` are those of the vertices, if they are not to be those of their strips."""
    shapes = [*_regions(view, placed), *_edges(view, placed), *_vertices(view, placed, colours)]
    shapes += _labels(view, placed)
    stripes = [s for s in placed.strips if view.strips.shapes[s] != SPOT]
    legend = [
        (bool(stripes), "region", view.strip_colour(stripes[0]) if stripes else "", "stripe"),
        (len(stripes) < len(placed.strips), "dot", GREY, "spot"),
        (bool(placed.cliques), "dashed", CLIQUE, "clique C(r)"),
        (view.occurrences is not None, "bold", SOLUTION, "occurrence in the solution"),
        (bool(view.claw), "bold", CLAW, "claw"),
    ]
    return Panel(caption, placed.size, shapes, [entry[1:] for entry in legend if entry[0]])


def _regions(view: View, placed: Placed) -> Iterator[Shape]:
    for clique, members in placed.cliques.items():
        points = np.vstack([placed.points[members], placed.clique_points[clique]])
        key, tip = f"c{clique}", view.clique_tip(clique)
        border = layout.outline(points, placed.radius + 4)
        yield Path(border, 1.1, tint=0.09, dashed=True, colour=CLIQUE, key=key, tip=tip)
    for strip, members in placed.strips.items():
        if view.strips.shapes[strip] != SPOT:
            border = layout.outline(placed.points[members], 1.9 * placed.radius)
            colour, tip = view.strip_colour(strip), view.strip_tip(strip)
            yield Path(border, 1.3, tint=0.16, colour=colour, key=f"s{strip}", tip=tip)


def _edges(view: View, placed: Placed) -> list[Path]:
    paths = []
    opacity = 0.6 if len(placed.edges) < 4 * len(placed.vertices) else 0.35
    for pair in placed.edges:
        u, v = placed.vertices[pair].tolist()
        groups = (f"v{u}", f"v{v}", *sorted(set(view.groups(u)) & set(view.groups(v))))
        points = placed.points[pair]
        if u in view.claw and v in view.claw:
            paths.append(Path(points, 4.5, colour=CLAW, groups=groups))
        elif view.occurrence_of[u] == view.occurrence_of[v] >= 0:
            paths.append(Path(points, 4, colour=SOLUTION, groups=groups))
        else:
            paths.append(Path(points, 1, opacity, colour=GREY, groups=groups))
    return sorted(paths, key=lambda path: path.width)


def _vertices(view: View, placed: Placed, colours: Sequence[str]) -> Iterator[Shape]:
    for i, (v, point) in enumerate(zip(placed.vertices.tolist(), placed.points, strict=True)):
        colour = view.strip_colour(view.strips.strip_of[v]) if view.structure else INK
        mark = _mark(view, v)
        colour = mark or (colours[i] if colours else colour)
        name, tip, groups = printable(view.names[v], 200), view.vertex_tip(v), view.groups(v)
        fill = mark or WHITE
        yield Dot(
            point, placed.radius, fill, name, colour=colour, key=f"v{v}", tip=tip, groups=groups
        )


def _mark(view: View, v: int) -> str | None:
    return CLAW if v in view.claw else SOLUTION if view.occurrence_of[v] >= 0 else None


def _labels(view: View, placed: Placed) -> Iterator[Shape]:
    if len(placed.vertices) > MAX_LABELS:
        return
    labels = Labels(placed.points, placed.radius)
    for clique, point in placed.clique_points.items():
        text = f"C({clique})"
        centre = labels.along(point + np.array([(0, 0), (0, 8), (0, -8)]), text, 10)
        yield Text(centre, text, 10, halo=True, colour=CLIQUE, groups=(f"c{clique}",))
    for v, point in zip(placed.vertices.tolist(), placed.points, strict=True):
        text, groups = printable(view.names[v], LABEL_LENGTH), view.groups(v)
        if placed.radius == NUMBERED_RADIUS:
            ink = WHITE if _mark(view, v) else INK
            yield Text(point, text, 11 if len(text) < 3 else 9, colour=ink, groups=groups)
        else:
            centre = labels.beside(point, placed.radius, text, 10)
            yield Text(centre, text, 10, bold=v in view.claw, halo=True, groups=groups)
