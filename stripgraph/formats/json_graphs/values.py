"""JSON's objects as attributes, and its values as names."""

import json
from typing import Any

from stripgraph.formats.exports.document import LongFloat
from stripgraph.naming.listing import UNNAMED


def fields_of(value: Any) -> dict[str, Any]:
    """An object with its keys in lower case, and with those of its `data` or `attributes`."""
    if not isinstance(value, dict):
        return {}
    fields = {key.lower(): item for key, item in value.items()}
    for key in ("data", "attributes"):
        if key in fields:
            return fields_of(fields[key]) | fields
    return fields


def attributes_of(value: Any) -> dict[str, Any]:
    """What stands beside an edge is its attributes, or its weight."""
    if isinstance(value, dict):
        return fields_of(value)
    return {} if value is None else {UNNAMED: value}


def name_of(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes
        return name_of(value.get("id", value.get("name")))
    if isinstance(value, float) and value.is_integer():  # in JSON, 3.0 and 3 are one number
        value = int(value)
    return str(value) if type(value) is int else json.dumps(value, ensure_ascii=False)


def texts_of(fields: dict[str, Any]) -> dict[str, str]:
    """The attributes of a vertex, which may name it or weigh it."""
    return {
        key: str(value) if isinstance(value, LongFloat) else name_of(value) or ""
        for key, value in fields.items()
    }
