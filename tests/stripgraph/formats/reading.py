"""Shorthands for reading text and for describing graphs."""

import io
import re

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


def advice(error):
    """The options that a message tells the user to use, in its order."""
    offers = []
    flag = r"--(?:(?:no-)?header|format \w+|columns \d+,\d+|skip-lines \d+|delimiter \S+)"
    for offer in re.findall(rf"(?:use|with|or) ((?:{flag} ?)+)", str(error)):
        options = {}
        for name, value in re.findall(r"--([\w-]+) ?((?!--)\S*)", offer):
            if name.endswith("header"):
                options["header"] = name == "header"
            else:
                options[name.replace("-", "_")] = (
                    int(value) if value.isdigit() else value.strip("'")
                )
        offers.append(options)
    return offers
