"""Shorthands for reading text and for describing graphs."""

import io

from stripgraph.formats import read


def stream(content, name=""):
    data = io.BytesIO(content.encode() if isinstance(content, str) else content)
    data.name = name or "input"
    return data


def load(content, name="", **options):
    return read(stream(content, name), **options)


def described(loaded):
    """The names and the edges, whatever their order."""
    names = loaded.names
    return sorted(names), sorted(sorted((names[u], names[v])) for u, v in loaded.graph.edges())


def graph(text):
    """'a-b/b-c/z' is two edges and an isolated vertex."""
    parts = [part.split("-") for part in text.split("/")]
    return sorted(set().union(*parts)), sorted(sorted(part) for part in parts if len(part) == 2)
