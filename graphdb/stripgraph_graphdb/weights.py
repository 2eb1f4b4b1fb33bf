"""Named weights as properties of `Vertex` and `EDGE`.

A weight `capacity` is the property `capacity`. A name that cannot be a property on both stores,
or that is taken, gets one that starts with `weight_`. The graph's node lists which is which.
"""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from stripgraph_graphdb import exact, model
from stripgraph_graphdb.records import NamedWeights, Row
from stripgraph_graphdb.values import check_text

Side = Literal["vertex", "edge"]

_LONGEST = 100
_UNFIT = re.compile(r"[`\\.\x00-\x1f]")
_RESERVED = re.compile(r"_|stripgraph|$")  # LadybugDB's own names, ours, and the empty one
_TAKEN = {"vertex": {*model.VERTEX.properties}, "edge": {"from", "to"}}


class Weight(NamedTuple):
    on: Side
    name: str
    property: str
    places: int
    exact: str | None  # the property with the numbers as text, if they are too long for Cypher


class Columns:
    """The weights of a graph's vertices, or of its edges, and the properties to read for them."""

    def __init__(self, weights: Sequence[Weight]) -> None:
        self._weights = weights
        self.names = tuple(weight.name for weight in weights)
        self.properties = [weight.exact or weight.property for weight in weights]

    def read(self, columns: Sequence[Sequence[Any]]) -> NamedWeights:
        return {
            weight.name: exact.read(column, weight.places, as_text=bool(weight.exact))
            for weight, column in zip(self._weights, columns, strict=True)
        }


def listed(graph: Mapping[str, Any]) -> list[Weight]:
    """The weights that the properties of a Graph node list."""
    return [Weight(**entry) for entry in json.loads(graph.get("weights") or "[]")]


def add(known: list[Weight], on: Side, weights: NamedWeights) -> Row:
    """Enter more weights in a graph's list, and return their columns."""
    check_text("a weight's name", weights)
    columns: Row = {}
    for name, numbers in weights.items():
        taken = _TAKEN[on] | {weight.property.lower() for weight in known if weight.on == on}
        shown = _property(name, taken)
        columns[shown] = exact.for_cypher(numbers)
        as_text = None if exact.is_short(numbers) else f"stripgraph_exact_{shown}"
        if as_text:
            columns[as_text] = exact.texts(numbers)
        known.append(Weight(on, name, shown, numbers.places, as_text))
    return columns


def _property(name: str, taken: set[str]) -> str:
    """LadybugDB ignores the case of a property's name.

    >>> [_property(name, {"name"}) for name in ("km/h", "Name", "a`b")]
    ['km/h', 'weight_Name', 'weight_a_b']
    """
    chosen = _UNFIT.sub("_", name[:_LONGEST])
    if chosen != name or _RESERVED.match(name.lower()):
        chosen = f"weight_{chosen}"
    while chosen.lower() in taken:
        chosen = f"weight_{chosen}"
    return chosen
