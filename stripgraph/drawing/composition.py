"""Panels side by side, under a title and above their legends and the notes."""

import textwrap
from collections.abc import Iterator

import numpy as np

from stripgraph.drawing.layout import outline
from stripgraph.drawing.scene import (
    GREY,
    Dot,
    Panel,
    Path,
    Scene,
    Shape,
    Text,
    printable,
    text_width,
)
from stripgraph_engine.graphs.family import Array

MARGIN = 24
SYMBOL = 34  # the width of a legend's symbol, with the gap after it


def compose(title: str, panels: list[Panel], notes: list[str]) -> Scene:
    """Long, flat panels go one above the other."""
    title = printable(title, 120)
    stacked = all(panel.size[0] > max(700, 1.8 * panel.size[1]) for panel in panels)
    height = max(panel.size[1] for panel in panels)
    texts: list[Shape] = [_line(title, MARGIN, MARGIN + 8, 19, bold=True)] if title else []
    layers = []
    corner = np.array([MARGIN, MARGIN + 38.0 * bool(title)])
    extent = np.array([MARGIN + 1.1 * text_width(title, 19), 0])
    for panel in panels:
        legend = sum(SYMBOL + text_width(meaning, 12) + 18 for *_, meaning in panel.legend)
        width = max(panel.size[0], legend, 1.1 * text_width(panel.caption, 14))
        box = np.array([width, panel.size[1] if stacked else height])
        texts.append(_line(panel.caption, corner[0], corner[1] + 8, 14, bold=True))
        layers.append((corner + (box - panel.size) / 2 + (0, 18), panel.shapes))
        texts += _legend(panel, np.add(corner, (0, box[1] + 30)))
        box += (0, 42)
        extent = np.maximum(extent, corner + box)
        corner = np.add(corner, (0, box[1] + MARGIN) if stacked else (box[0] + MARGIN, 0))
    for note in notes:
        for line in textwrap.wrap(note, int(extent[0] / text_width("x", 12))):
            extent[1] += 18
            texts.append(Text(np.array([MARGIN, extent[1]]), line, 12, left=True, colour=GREY))
    name = title or panels[0].caption
    return Scene(name, np.ceil(extent + MARGIN), [*layers, (np.zeros(2), texts)])


def _line(text: str, x: float, y: float, size: float, bold: bool = False) -> Text:
    return Text(np.array([x, y]), text, size, left=True, bold=bold)


def _legend(panel: Panel, start: Array) -> Iterator[Shape]:
    x, y = start
    for symbol, colour, meaning in panel.legend:
        ends = np.array([[x + 7, y], [x + 19, y]])
        if symbol in ("dot", "disc"):
            fill = colour if symbol == "disc" else "#ffffff"
            yield Dot(ends.mean(axis=0), 6, fill, colour=colour)
        elif symbol in ("region", "dashed"):
            yield Path(outline(ends, 7), 1.2, tint=0.15, dashed=symbol == "dashed", colour=colour)
        else:
            width, dashed = 5 if symbol == "bold" else 1.8, symbol == "dashed line"
            yield Path(np.add(ends, [[-5, 0], [5, 0]]), width, dashed=dashed, colour=colour)
        yield _line(meaning, x + SYMBOL, y, 12)
        x += SYMBOL + text_width(meaning, 12) + 18
