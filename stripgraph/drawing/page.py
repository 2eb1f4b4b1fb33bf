"""A scene as one HTML page that loads nothing, and whose policy allows only its own script."""

import base64
import hashlib
from collections.abc import Iterator
from html import escape
from importlib.resources import files

from stripgraph.drawing.scene import Scene
from stripgraph.drawing.svg import svg_lines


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
<button id="reset">Whole picture</button>
<output id="status">Point at anything to see what it is. Scroll to zoom, drag to move.</output>
</header>
"""
    yield from svg_lines(scene)
    yield f"<script>{script}</script>\n</body>\n</html>\n"


def _digest(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
