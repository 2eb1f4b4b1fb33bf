"""A scene as PNG, through matplotlib."""

import io
import warnings
from typing import Any

from stripgraph.drawing.scene import WHITE, Dot, Path, Scene, Shape, Text
from stripgraph_engine.errors import NotApplicable
from stripgraph_engine.graphs.family import Array

MAX_PIXELS = 4_000  # along the longer side


def png_bytes(scene: Scene) -> tuple[bytes, list[str]]:
    """The image, and a note if the font lacks some characters."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise NotApplicable(
            "PNG needs matplotlib: install the extra stripgraph[draw], or write SVG or HTML"
        ) from None
    width, height = scene.size
    figure = Figure(figsize=(width / 72, height / 72))  # so that a point is one of our pixels
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    for origin, shapes in scene.layers:
        for shape in shapes:
            axes.add_artist(_artist(shape, origin)).set_zorder(1)
    image = io.BytesIO()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        dpi = 72 * min(2, MAX_PIXELS / max(width, height))
        figure.savefig(image, format="png", dpi=dpi, facecolor=WHITE, metadata={"Software": None})
    lacking = any("missing from" in str(warning.message) for warning in caught)
    note = "the PNG's font lacks some characters of the names; SVG and HTML show them"
    return image.getvalue(), [note] * lacking


def _artist(shape: Shape, origin: Array) -> Any:
    from matplotlib import patches, patheffects, text

    if isinstance(shape, Path):
        return patches.Polygon(
            shape.points + origin,
            closed=bool(shape.tint),
            facecolor=(shape.colour, shape.tint),
            edgecolor=(shape.colour, shape.opacity),
            linewidth=shape.width,
            linestyle=(0, (4 / shape.width, 4 / shape.width)) if shape.dashed else "solid",
            capstyle="round",
            joinstyle="round",
        )
    if isinstance(shape, Dot):
        x, y = shape.centre + origin
        return patches.Circle((x, y), shape.radius, fc=shape.fill, ec=shape.colour, lw=1.5)
    assert isinstance(shape, Text)
    x, y = shape.centre + origin
    return text.Text(
        x,
        y + 0.36 * shape.size,
        shape.text,
        color=shape.colour,
        fontsize=shape.size,
        fontweight="bold" if shape.bold else "normal",
        horizontalalignment="left" if shape.left else "center",
        parse_math=False,
        usetex=False,
        path_effects=[patheffects.withStroke(linewidth=3, foreground=WHITE)] if shape.halo else [],
    )
