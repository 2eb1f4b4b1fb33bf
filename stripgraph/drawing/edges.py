"""The edges of a graph's panel: grey, or bold in the colour of an occurrence or of the claw.

An edge that a schedule uses in several rounds is cut into a piece for each.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from stripgraph.drawing.geometry import as_complex, as_pairs
from stripgraph.drawing.labels import MAX_LABELS
from stripgraph.drawing.layout import clearance
from stripgraph.drawing.placement import GAP, Placed
from stripgraph.drawing.scene import CLAW, FAINT, GREY, Lines, Path, Shape
from stripgraph.drawing.view import View
from stripgraph_engine.graphs.family import Array

MAX_PIECES = 8
BUNDLE = 250  # straight edges in one shape of a crowded panel

Pair = tuple[int, int]  # of positions in the panel, the lesser first


class Edges:
    def __init__(self, view: View, placed: Placed) -> None:
        self._view, self._placed = view, placed
        self.owners: dict[Pair, list[int]] = defaultdict(list)  # among `placed.marks`
        for owner, links in enumerate(placed.marks.links):
            for u, v in links.tolist():
                self.owners[min(u, v), max(u, v)].append(owner)
        plain: list[Pair] = list(map(tuple, placed.part.edges().tolist()))
        self.ties = self.owners.keys() - plain  # they join members that no edge joins
        self._pairs = plain + sorted(self.ties)
        self._claw = set(placed.vertices.searchsorted(view.claw).tolist())
        self._detours = {} if placed.crowded else self._bent()
        self._plain = FAINT if placed.crowded and len(plain) > 2 * placed.part.n else GREY
        self._scale = min(1, placed.radius / 6)

    def _bent(self) -> dict[Pair, Array]:
        """In a small graph, any edge goes round the vertices; in others, those of occurrences."""
        points, gap = as_complex(self._placed.points), self._placed.radius + GAP - 3
        pairs = self._pairs if len(points) <= MAX_LABELS else list(self.owners)
        if not 0 < len(pairs) <= 1_500:
            return {}
        edges = np.array(pairs)
        blocked = np.flatnonzero(clearance.obstructed(points, edges, gap).any(axis=1))
        return {pairs[i]: as_pairs(clearance.detour(points, edges[i], gap + 2)) for i in blocked}

    def point_at(self, pair: Pair, shares: Array) -> Array:
        """The points that lie those shares of the way along an edge."""
        route = self._route(pair)
        steps = np.linspace(0, 1, len(route))
        return np.column_stack([np.interp(shares, steps, axis) for axis in route.T])

    def _route(self, pair: Pair) -> Array:
        return self._detours[pair] if pair in self._detours else self._placed.points[list(pair)]

    def _colours(self, pair: Pair) -> list[str]:
        if self._claw.issuperset(pair):
            return [CLAW]
        return [self._placed.colours[owner] for owner in self.owners.get(pair, ())[:MAX_PIECES]]

    def _stroke(self, pair: Pair, colour: str) -> tuple[float, float]:
        """Width and opacity. A schedule colours every edge, so its lines are finer."""
        if colour == self._plain:
            density = len(self._pairs) / self._placed.part.n
            return max(self._scale, 0.4), float(np.clip(1.8 / density, 0.25, 0.7))
        fine = pair in self.ties or self._view.rounds is not None
        return (2.4 if fine else 4.5) * self._scale, 1

    def shapes(self) -> list[Shape]:
        drawn = self._bundles() if self._placed.crowded else self._paths()
        return sorted(drawn, key=lambda shape: shape.colour != self._plain)

    def _paths(self) -> Iterator[Shape]:
        view = self._view
        for pair in self._pairs:
            u, v = self._placed.vertices[list(pair)].tolist()
            groups = (f"v{u}", f"v{v}", *sorted(set(view.groups(u)) & set(view.groups(v))))
            colours = self._colours(pair)
            pieces = [(colours[0] if len(colours) == 1 else self._plain, self._route(pair))]
            for i, colour in enumerate(colours if len(colours) > 1 else ()):
                shares = 0.1 + 0.8 * np.linspace(i, i + 1, 5) / len(colours)
                pieces.append((colour, self.point_at(pair, shares)))
            for colour, points in pieces:
                width, opacity = self._stroke(pair, colour)
                dashed = pair in self.ties
                yield Path(points, width, opacity, dashed=dashed, colour=colour, groups=groups)

    def _bundles(self) -> Iterator[Shape]:
        """Edges that look alike and lie close together, so a viewer can skip those out of sight."""
        tiles = (self._placed.points // 100).tolist()
        alike: dict[tuple[str, bool], list[Pair]] = defaultdict(list)
        for pair in sorted(self._pairs, key=lambda pair: tiles[pair[0]]):
            alike[[*self._colours(pair), self._plain][0], pair in self.ties].append(pair)
        for (colour, dashed), pairs in alike.items():
            width, opacity = self._stroke(pairs[0], colour)
            for start in range(0, len(pairs), BUNDLE):
                ends = np.array(pairs[start : start + BUNDLE])
                points, vertices = self._placed.points[ends], self._placed.vertices[ends]
                yield Lines(points, width, opacity, dashed=dashed, colour=colour, ends=vertices)
