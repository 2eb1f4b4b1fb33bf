"""JSON: `nodes` with `links` or `edges`, as NetworkX and D3 write it, or an export of ours."""

import json
from typing import Any

from stripgraph.formats.building import Declared
from stripgraph.formats.exports.document import LongFloat, check_envelope, parse_json
from stripgraph.formats.exports.weights import with_weights
from stripgraph.formats.lines import shown
from stripgraph.formats.loaded import Loaded
from stripgraph.formats.options import Options
from stripgraph.formats.weighing import UNNAMED
from stripgraph_engine.errors import InvalidInput

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"))


def parse(text: str, format: str, options: Options) -> Loaded:
    document = parse_json(text, exact=bool(options.edge_weight or options.vertex_weight))
    top = {"edges": document} if isinstance(document, list) else _fields(document)
    if "nodes" not in top:  # Cytoscape and the JSON Graph Format wrap the two lists
        top = _fields(top.get("elements") or top.get("graph")) | top
    is_export = top.get("format") == "stripgraph"
    if is_export:
        check_envelope(document)
    nodes, edges = _list(top, "nodes", "vertices"), _list(top, "links", "edges")
    if edges is None:
        raise InvalidInput("this is not node-link JSON: it has no list of 'links' or 'edges'")
    graph = Declared(options, "edge")
    graph.directed = top.get("directed") is True
    _add_nodes(graph, nodes or [])
    _add_edges(graph, edges)
    loaded = graph.build(format, options.vertex_names, weighed=not is_export)
    return with_weights(loaded, document, graph.pairs()) if is_export else loaded


def _fields(value: Any) -> dict[str, Any]:
    """An object with its keys in lower case, and with those of its `data`."""
    if not isinstance(value, dict):
        return {}
    fields = {key.lower(): item for key, item in value.items()}
    return _fields(fields["data"]) | fields if "data" in fields else fields


def _list(top: dict[str, Any], *keys: str) -> list[Any] | None:
    present = [key for key in keys if top.get(key) is not None]
    if len(present) > 1 and all(top[key] for key in present):
        raise InvalidInput(f"the file has both {keys[0]!r} and {keys[1]!r}: remove one")
    for key in present:
        if not isinstance(top[key], list):
            raise InvalidInput(f"{key!r} must be a list")
    return max((top[key] for key in present), key=len, default=None)


def _name(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes
        return _name(value.get("id", value.get("name")))
    if isinstance(value, LongFloat):
        return str(value)
    if isinstance(value, float) and value.is_integer():  # in JSON, 3.0 and 3 are one number
        value = int(value)
    return str(value) if type(value) is int else json.dumps(value, ensure_ascii=False)


def _add_nodes(graph: Declared, nodes: list[Any]) -> None:
    for position, node in enumerate(nodes):
        attributes = {key: _name(value) or "" for key, value in _fields(node).items()}
        id = _name(node)
        if isinstance(node, dict):
            keys = (attributes[key] for key in ("id", "key", "name") if key in attributes)
            id = next(keys, str(position))
        try:
            graph.add_node(id, attributes)
        except InvalidInput as error:
            raise InvalidInput(f"node {position + 1}: {error}") from None


def _add_edges(graph: Declared, edges: list[Any]) -> None:
    pairs = [_ends(edge, number) for number, edge in enumerate(edges, 1)]
    ids = list(graph.nodes)
    # D3 refers to a node by its position in the list.
    by_position = not any(id.lstrip("-").isdigit() for id in ids) and all(
        type(end) is int and 0 <= end < len(ids) for pair in pairs for end in pair
    )
    name: Any = ids.__getitem__ if by_position else _name
    for number, ((source, target), edge) in enumerate(zip(pairs, edges, strict=True), 1):
        graph.add_edge(name(source), name(target), _attributes(edge), number)


def _attributes(edge: Any) -> dict[str, Any]:
    """A third item of a pair is its weight, or its attributes."""
    if not isinstance(edge, list):
        return _fields(edge)
    if len(edge) == 2:
        return {}
    return _fields(edge[2]) if isinstance(edge[2], dict) else {UNNAMED: edge[2]}


def _ends(edge: Any, number: int) -> list[Any]:
    if isinstance(edge, list):
        ends = edge[:2] if len(edge) in (2, 3) else [None]
    else:
        fields = _fields(edge)
        keys = next((pair for pair in _ENDS if pair[0] in fields), _ENDS[0])
        ends = [fields.get(key) for key in keys]
    if None in ends:
        raise InvalidInput(f"edge {number} needs a source and a target: {shown(json.dumps(edge))}")
    return ends
