"""What to show of a graph and its results, and the file to show it in."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from stripgraph.formats.target import path_of, write
from stripgraph_engine.errors import InvalidInput

if TYPE_CHECKING:
    from stripgraph_engine.definitions.structure import StripStructure
    from stripgraph_engine.definitions.verdict import ArcModel, Claw
    from stripgraph_engine.graphs.family import Array
    from stripgraph_engine.graphs.graph import Graph

PICTURE_FORMATS = ("svg", "png", "html")


def draw(
    target: Any,
    graph: Graph,
    names: Sequence[str],
    *,
    structure: StripStructure | None = None,
    occurrences: Array | None = None,
    model: ArcModel | None = None,
    claw: Claw | None = None,
    around: Sequence[int] = (),
    strip: int | None = None,
    title: str = "",
    format: str | None = None,
) -> list[str]:
    """Draw to a path, "-" or a binary stream. Returns the picture's notes on what it left out.

    The graph is shown alone, or with the first of these that is given:

    - `claw`: the claw marked in its surroundings;
    - `model`: beside its arc model;
    - `structure`: with its strips and cliques, beside its strip-graph. With `strip`, that strip
      alone, beside its arc model if it has one.

    `occurrences`, of shape (size, h), are highlighted in any of them. `around` shows only the part
    nearest to those vertices (--around). `format` is one of `PICTURE_FORMATS`: by default the
    path's ending, and SVG for a stream.
    """
    from stripgraph.drawing import selection
    from stripgraph.drawing.composition import compose
    from stripgraph.drawing.page import page_lines
    from stripgraph.drawing.png import png_bytes
    from stripgraph.drawing.svg import svg_lines
    from stripgraph.drawing.view import View

    format = _format(target, format)
    if strip is not None:
        if structure is None:
            raise InvalidInput("--strip needs strips, and a graph with a claw has none")
        panels, notes = selection.of_strip(
            View(graph, names, structure, occurrences, ()), strip, around
        )
    else:
        claw_vertices = () if claw is None else tuple(map(int, claw))
        model = None if claw_vertices else model
        structure = structure if model is None and not claw_vertices else None
        view = View(graph, names, structure, occurrences, claw_vertices)
        panels, notes = selection.of_graph(view, model, around)
    scene = compose(title, panels, [f"{note[0].upper()}{note[1:]}." for note in notes])
    if format == "png":
        image, font_notes = png_bytes(scene)
        write(target, [image])
        return notes + font_notes
    write(target, svg_lines(scene) if format == "svg" else page_lines(scene))
    return notes


def _format(target: Any, format: str | None) -> str:
    path = path_of(target)
    asked = format or (path and path.suffix) or "svg"
    found = asked.lower().lstrip(".")
    if found not in (*PICTURE_FORMATS, "htm"):
        raise InvalidInput(f"a picture is written as svg, png or html, not as {asked!r}")
    return found
