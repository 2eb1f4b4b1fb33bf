"""An export as GraphML. Its reader is that of any GraphML file."""

from collections.abc import Iterator
from html import escape

from stripgraph.formats.exports.embedding import KEY, embedded, vertex_columns
from stripgraph.formats.loaded import Document

_TEXT_COLUMNS = ("kind", "shape", "claw")


def graphml_lines(document: Document) -> Iterator[str]:
    written, payload = embedded(document)
    ids = {
        name: escape(text).replace("\n", "&#10;").replace("\t", "&#9;")
        for name, text in written.items()
    }
    columns = vertex_columns(document["annotations"])
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield f'<key id="{KEY}" for="graph" attr.name="{KEY}" attr.type="string"/>\n'
    for column in columns:
        kind = "string" if column in _TEXT_COLUMNS else "int"
        yield f'<key id="{column}" for="node" attr.name="{column}" attr.type="{kind}"/>\n'
    yield '<graph edgedefault="undirected">\n'
    for name, id in ids.items():
        data = (
            f'<data key="{column}">{escape(str(values[name]))}</data>'
            for column, values in columns.items()
            if name in values
        )
        yield f'<node id="{id}">{"".join(data)}</node>\n'
    for source, target in document["edges"]:
        yield f'<edge source="{ids[source]}" target="{ids[target]}"/>\n'
    yield f'<data key="{KEY}">{escape(payload, quote=False)}</data>\n</graph>\n</graphml>\n'
