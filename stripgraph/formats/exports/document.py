"""The export document, and JSON within the limits."""

import json
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from stripgraph.formats.lines import shown
from stripgraph.formats.loaded import Document
from stripgraph.naming import limits
from stripgraph_engine.errors import InvalidInput

if TYPE_CHECKING:
    from stripgraph_engine.graphs.graph import Graph

VERSION = 1


def document_of(
    name: str | None, graph: "Graph", names: Sequence[str], annotations: dict[str, Any]
) -> Document:
    return {
        "format": "stripgraph",
        "version": VERSION,
        "name": name,
        "vertices": list(names),
        "edges": [[names[u], names[v]] for u, v in graph.edges().tolist()],
        "annotations": annotations,
    }


def check_envelope(document: Any) -> None:
    """Refuse what is not an export that this release can read."""
    if not isinstance(document, dict) or not isinstance(document.get("annotations"), dict):
        raise InvalidInput("the export has no object of 'annotations'")
    if document.get("version") != VERSION:
        raise InvalidInput(
            f"the export has version {shown(document.get('version'))}, but this release reads "
            f"version {VERSION}: upgrade stripgraph"
        )


def parse_json(text: str) -> Any:
    try:
        value = json.loads(text)
    except json.JSONDecodeError as error:
        raise InvalidInput(f"line {error.lineno}: malformed JSON: {error.msg}") from None
    except ValueError:
        raise InvalidInput("a number in the JSON has thousands of digits") from None
    except RecursionError:
        limits.check_nesting(limits.MAX_NESTING + 1)
    level, depth = [value], 0
    while level := [item for item in level if type(item) in (list, dict)]:
        depth += 1
        limits.check_nesting(depth)
        level = [
            inner for item in level for inner in (item.values() if type(item) is dict else item)
        ]
    return value


def json_lines(document: Document) -> Iterator[str]:
    """The document with a line for each of its keys."""
    for position, (key, value) in enumerate(document.items()):
        yield f"{',' if position else '{'}\n{json.dumps(key)}: "
        yield json.dumps(value, ensure_ascii=False)
    yield "\n}\n"
