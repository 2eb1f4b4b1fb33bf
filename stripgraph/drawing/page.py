"""A scene as one HTML page that loads nothing, and whose policy allows only its own script."""

import base64
import hashlib
import itertools
from collections.abc import Iterator
from html import escape
from importlib.resources import files

from stripgraph.drawing.scene import Entry, Scene
from stripgraph.drawing.svg import numbers, svg_lines
from stripgraph.formats.lines import counted

BLOCK = 100  # entries of the list that the browser lays out together, once they come into sight


def page_lines(scene: Scene) -> Iterator[str]:
    style, script = (
        files("stripgraph.drawing").joinpath(name).read_text("utf-8")
        for name in ("page.css", "page.js")
    )
    policy = f"default-src 'none'; style-src '{_digest(style)}'; script-src '{_digest(script)}'"
    yield f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(scene.title)}</title>
<style>{style}</style>
</head>
<body>
<header>
<input id="find" type="search" placeholder="Find a vertex" aria-label="Find a vertex">
<button id="in" aria-label="Zoom in">+</button>
<button id="out" aria-label="Zoom out">−</button>
<button id="reset">Whole picture</button>
<output id="status">Point at anything to see what it is. Scroll to zoom, drag to move.</output>
</header>
<main>
"""
    yield from svg_lines(scene)
    if scene.headline or scene.entries:
        yield from _list(scene)
    yield f"</main>\n<script>{script}</script>\n</body>\n</html>\n"


def _list(scene: Scene) -> Iterator[str]:
    """The occurrences; those of a schedule are folded away in their rounds."""
    yield f'<aside aria-label="Occurrences">\n<h1>{escape(scene.headline)}</h1>\n'
    for number, run in itertools.groupby(scene.entries, lambda entry: entry.round):
        entries = list(run)
        if number is not None:
            size = counted(len(entries), "occurrence")
            yield f'<details><summary data-colour="{entries[0].colour}">'
            yield f"Round {number} · {size}</summary>\n"
        for start in range(0, len(entries), BLOCK):
            yield f"<ul>\n{''.join(map(_item, entries[start : start + BLOCK]))}</ul>\n"
        if number is not None:
            yield "</details>\n"
    yield "</aside>\n"


def _item(entry: Entry) -> str:
    return (
        f'<li><button data-colour="{entry.colour}" data-members="{numbers(entry.members)}" '
        f'data-links="{numbers(entry.links)}">{escape(entry.text)}</button></li>\n'
    )


def _digest(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
