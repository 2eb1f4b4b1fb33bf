"""Graphs and their annotations as nodes and links."""

import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

import numpy as np

from stripgraph_engine.definitions.structure import KIND_NAMES, SHAPE_NAMES, StripStructure
from stripgraph_engine.definitions.verdict import CLASSES, Claw, Verdict
from stripgraph_engine.errors import InvalidInput
from stripgraph_engine.graphs.family import Array
from stripgraph_graphdb import model
from stripgraph_graphdb.backend import Change, Links, Nodes
from stripgraph_graphdb.model import Kind, Link
from stripgraph_graphdb.records import Annotations, NamedGraph, Run


class Encoder:
    """Builds the change to one graph. `properties` are those of its Graph node, kept up to date."""

    def __init__(self, key: int, properties: Mapping[str, Any]) -> None:
        self.key = key
        self.properties = dict(properties)
        self.change = Change()

    def add_graph(self, content: NamedGraph) -> None:
        graph = content.graph
        self.properties |= {
            "vertices": graph.n,
            "edges": graph.m,
            "loops_dropped": int(content.loops_dropped),
            "repeats_merged": int(content.repeats_merged),
            "fingerprint": content.fingerprint,
            "created": _now(),
            "runs": 0,
            "occurrences": 0,
        }
        component = np.empty(graph.n, np.int32)
        component[graph.components.items] = graph.components.owners
        self._nodes(model.VERTEX, graph.n, name=list(content.names), component=component)
        self._links(model.EDGE, *graph.edges().T)

    def add_graph_node(self, parent_key: int | None) -> None:
        """Call it last, when the properties are complete."""
        ids = model.GRAPH.span(self.key, 1)
        self.change.nodes.append(Nodes(model.GRAPH, ids, self.properties))
        if parent_key is not None:
            tails, heads = np.array([[ids.start], [model.GRAPH.id(parent_key)]], np.int64)
            self.change.links.append(Links(model.DERIVED_FROM, tails, heads))

    def add_annotations(
        self, found: Annotations, taken: Sequence[int], has_claw: bool
    ) -> list[int]:
        """Add what the graph lacks, given the ids of its runs; return the ids of the new runs."""
        for name, verdict in found.verdicts.items():
            if self.properties.get(name) is None:
                self._add_verdict(name, verdict)
        claw = found.claw or found.verdicts.get("claw_free", Verdict(True)).claw
        if claw is not None and not has_claw:
            self._add_claw(claw)
        if found.structure is not None and self.properties.get("strips") is None:
            self._add_structure(found.structure)
        ids = _run_ids(found.runs, taken)
        for number, run in zip(ids, found.runs, strict=True):
            self._add_run(number, run)
        return ids

    def _add_verdict(self, name: str, verdict: Verdict) -> None:
        self.properties[name] = bool(verdict.holds)
        certificate = {
            field: np.asarray(value).tolist()
            for field in ("claw", "root", "order", "sides", "obstruction")
            if (value := getattr(verdict, field)) is not None
        }
        if (arcs := verdict.model) is not None:
            certificate["model"] = {"length": int(arcs.length), "arcs": arcs.arcs.tolist()}
        if certificate:
            text = json.dumps(certificate, separators=(",", ":"))
            self._nodes(model.CERTIFICATE, 1, CLASSES.index(name), class_name=name, json=text)

    def _add_claw(self, claw: Claw) -> None:
        self.properties["claw_free"] = False
        self._nodes(model.CLAW, 1)
        self._links(model.CENTRE, np.zeros(1), np.array(claw[:1]))
        self._links(model.LEAF, np.zeros(3), np.array(claw[1:]), role=np.arange(1, 4))

    def _add_structure(self, structure: StripStructure) -> None:
        cliques, shapes = structure.cliques, structure.shapes
        self.properties |= {"claw_free": True, "strips": len(shapes), "cliques": len(cliques)}
        self._nodes(model.CLIQUE, len(cliques), id=np.arange(len(cliques)), size=cliques.sizes)
        self._nodes(
            model.STRIP,
            len(shapes),
            id=np.arange(len(shapes)),
            kind=np.array(KIND_NAMES, object)[shapes],
            shape=np.array(SHAPE_NAMES, object)[shapes],
            size=structure.strips.sizes,
            length=structure.lengths,
        )
        self._links(
            model.IN_STRIP,
            np.arange(len(structure.strip_of)),
            structure.strip_of,
            boundary=structure.sides[:, 0] | structure.sides[:, 1],
            **_arc_columns(structure.arcs),
        )
        self._links(model.IN_CLIQUE, cliques.items, cliques.owners)
        strips, sides = np.nonzero(structure.ends >= 0)
        arcs = _arc_columns(structure.end_arcs[strips, sides])
        self._links(model.ENDS_AT, strips, structure.ends[strips, sides], side=sides, **arcs)

    def _add_run(self, number: int, run: Run) -> None:
        found, h = run.matching, run.pattern.size
        position, first = self.properties["runs"], self.properties["occurrences"]
        self.properties |= {"runs": position + 1, "occurrences": first + found.size}
        self._nodes(model.OCCURRENCE, found.size, first, run=number, id=np.arange(found.size))
        self._nodes(
            model.RUN,
            1,
            position,
            id=number,
            kind=run.kind,
            pattern=run.pattern.name,
            pattern_size=h,
            pattern_edges=[[a * h + b for a, b in run.pattern.graph.edges().tolist()]],
            method=found.method,
            size=found.size,
            upper_bound=_storable("the upper bound", found.upper_bound),
            status=found.status,
            answer=None if found.answer(run.k) is None else bool(found.answer(run.k)),
            seconds=float(run.seconds),
            k=None if run.k is None else _storable("k", run.k),
            seed=_storable("the seed", run.seed),
            details=json.dumps(found.details, default=lambda value: value.tolist()),
            created=run.created or _now(),
            first_occurrence=first,
        )
        occurrences = first + np.arange(found.size)
        self._links(model.FOUND, np.full(found.size, position), occurrences)
        roles = np.tile(np.arange(h), found.size)
        self._links(model.USES, np.repeat(occurrences, h), found.occurrences.ravel(), role=roles)

    def _nodes(self, kind: Kind, count: int, first: int = 0, /, **columns: Any) -> None:
        if count:
            columns = {"graph": self.properties["name"], **columns}
            self.change.nodes.append(Nodes(kind, kind.span(self.key, count, first), columns))

    def _links(self, link: Link, tails: Array, heads: Array, **columns: Array) -> None:
        if len(tails):
            tails = link.tail.id(self.key) + tails.astype(np.int64)
            heads = link.head.id(self.key) + heads.astype(np.int64)
            self.change.links.append(Links(link, tails, heads, columns))


def _run_ids(runs: Sequence[Run], taken: Sequence[int]) -> list[int]:
    """A run keeps the id that it brings, unless another has it."""
    used, ids = set(taken), []
    fresh = max([0, *taken, *(run.id or 0 for run in runs)])
    for run in runs:
        if run.id is None or run.id in used:
            fresh += 1
            ids.append(_storable("a run's id", fresh))
        else:
            ids.append(_storable("a run's id", run.id))
        used.add(ids[-1])
    return ids


def _arc_columns(arcs: Array) -> dict[str, Array]:
    return {"arc_start": arcs[:, 0], "arc_end": arcs[:, 1]}


def _storable(what: str, number: int) -> int:
    if abs(number) >= 2**63:
        raise InvalidInput(f"{what} is too large to store: it must be below 2^63")
    return int(number)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
