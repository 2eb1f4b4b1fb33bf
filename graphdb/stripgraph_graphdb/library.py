"""The query library. The comment at the top of each file describes it and its parameters:

// What the query returns.
// $strip (integer): a required parameter.
// $limit (integer, default 20): an optional one.
"""

import json
import re
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

import stripgraph_cypher as cypher
from stripgraph_engine.errors import InvalidInput
from stripgraph_graphdb.records import SavedQuery

if TYPE_CHECKING:
    from stripgraph_graphdb.decoding import Decoder

_PARAMETER = re.compile(r"^// \$(\w+) \((text|integer)(?:, default (.+?))?\): (.+)$", re.MULTILINE)


@cache
def saved_queries() -> dict[str, SavedQuery]:
    return {name: _parse(name, text) for name, text in cypher.library().items()}


def saved_query(name: str) -> SavedQuery:
    queries = saved_queries()
    query = queries.get(name.replace("_", "-"))
    if query is None:
        raise InvalidInput(f"unknown saved query {name!r}: use one of {', '.join(queries)}")
    return query


def arguments(query: SavedQuery, graph: "Decoder", given: Mapping[str, Any]) -> dict[str, Any]:
    """All the parameters of a query. What would only give an empty answer is an error here."""
    types = {name: kind for name, kind, _, _ in _PARAMETER.findall(query.text) if name != "graph"}
    for name in given.keys() - types.keys() - {"graph"}:
        takes = ", ".join(types) or "none but the graph"
        raise InvalidInput(f"{query.name} has no parameter {name!r}: it takes {takes}")
    for name in sorted(query.required.keys() - given.keys()):
        raise InvalidInput(f"{query.name} needs the parameter {name!r}: {query.required[name]}")
    chosen = {**query.defaults, **given}
    typed = {name: _typed(name, kind, chosen[name]) for name, kind in types.items()}
    _check_exist(query, graph, typed)
    return typed | {"graph": graph.info.name}


def _parse(name: str, text: str) -> SavedQuery:
    declared = [found for found in _PARAMETER.findall(text) if found[0] != "graph"]
    required = {name: meaning.rstrip(".") for name, _, default, meaning in declared if not default}
    defaults = {name: json.loads(default) for name, _, default, _ in declared if default}
    return SavedQuery(name, text.partition("\n")[0].removeprefix("// "), required, defaults, text)


def _typed(name: str, kind: str, value: Any) -> str | int:
    if kind == "text":
        return str(value)
    if not re.fullmatch(r"[0-9]{1,18}", str(value)):
        raise InvalidInput(f"the parameter {name!r} must be a whole number, not {value!r}")
    return int(value)


def _check_exist(query: SavedQuery, graph: "Decoder", chosen: Mapping[str, Any]) -> None:
    from stripgraph_graphdb.parts import vertex_ids

    info = graph.info
    if info.strips is None and re.search(r"^MATCH .*:(Strip|Clique)\b", query.text, re.MULTILINE):
        advice = "it has a claw" if info.claw_free is False else "decompose it first"
        raise InvalidInput(f"{query.name} needs the strips of {info.name!r}: {advice}")
    for name, count in ("strip", info.strips), ("clique", info.cliques):
        if name in chosen and chosen[name] >= (count or 0):
            raise InvalidInput(
                f"{info.name!r} has no {name} {chosen[name]}: it has {count}, from 0"
            )
    for name in "run", "other":
        is_latest = name in query.defaults and chosen[name] == 0 and info.runs
        if name in chosen and not is_latest:
            graph.run_node(chosen[name])
    if "vertex" in chosen:
        vertex_ids(graph, [chosen["vertex"]])
    if not 1 <= chosen.get("h", 1) <= 4:
        raise InvalidInput(f"{query.name} takes an h from 1 to 4, not {chosen['h']}")
