"""An export whose names are as awkward as names get."""

import io
import itertools

from stripgraph.formats import write_document

FORMULAS = ["=1+1", "+1", "-2", "@x", "\t=1", "007", "1e5", "1-2", "SEPT2", "true", "'q", "1" * 16]
NAMES = [
    *["a", "b", "c", "12", "3--4", *FORMULAS, "", '""', " ", " x ", "x,y", "x;y", 'say "x"', "#x"],
    *["# x", "x # y", "x {}", "%", "<b>&amp;", "two\nlines", "\r\n", "\0", "\x01", "Zoë 東京 🙂"],
    *["source", "*Vertices 3", "(x)", "“x”", "->", "a\u2028b", "x\n*Vertices 2\n", "x" * 10_000],
]
STRIPS = [
    {"id": 0, "kind": "stripe", "shape": "small_alpha", "vertices": ["a"]},
    {"id": 1, "kind": "spot", "shape": None, "vertices": ["b"]},
]
DOCUMENT = {
    "format": "stripgraph",
    "version": 1,
    "name": "=</data>",
    "vertices": NAMES,
    "edges": list(map(list, itertools.pairwise(NAMES[:-1]))),
    "annotations": {
        "classes": {"proper_interval": {"holds": True, "order": NAMES * 4}},
        "decomposition": {
            "cliques": [{"id": 0, "vertices": ["a", "b"]}, {"id": 1, "vertices": ["b", "c"]}],
            "strips": STRIPS,
        },
        "runs": [{"id": 3, "seconds": 0.1, "occurrences": [["a", "b"], ["", "\0"]]}],
    },
}


def exported(format, document=DOCUMENT):
    write_document(document, file := io.BytesIO(), format)
    return file.getvalue()
