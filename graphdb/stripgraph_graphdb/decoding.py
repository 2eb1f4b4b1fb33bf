"""Nodes and links as graphs and their annotations."""

import dataclasses
import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from stripgraph_cypher import statement
from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.definitions.structure import SHAPE_NAMES, StripStructure
from stripgraph_engine.definitions.verdict import CLASSES, ArcModel, Claw, Verdict
from stripgraph_engine.errors import StoreError
from stripgraph_engine.graphs.family import Array, Family
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.runtime.progress import report
from stripgraph_graphdb import model
from stripgraph_graphdb.backend import Reader
from stripgraph_graphdb.model import Kind, Link
from stripgraph_graphdb.records import GraphInfo, Row, Run, RunInfo, StoredGraph


def find_graphs(reader: Reader, name: str | None = None) -> list["Decoder"]:
    """The graph of that name if there is one, or all graphs by name."""
    answer = reader.run(statement("shared/graphs"), {"every": name is None, "name": name or ""})
    found = [Decoder(reader, node.properties, parent) for node, parent in answer.rows]
    return sorted(found, key=lambda decoder: decoder.info.name)


class Decoder:
    """Reads one graph. `properties` are those of its Graph node."""

    def __init__(self, reader: Reader, properties: Row, parent: str | None) -> None:
        self.reader = reader
        self.key = properties[model.ID] >> model.KEY_SHIFT
        self.properties = {name: value for name, value in properties.items() if name != model.ID}
        fields: Row = {
            field.name: properties.get(field.name) for field in dataclasses.fields(GraphInfo)
        }
        classes = {name: properties[name] for name in CLASSES if name in properties}
        known: Row = {"parent": parent, "classes": classes, "key": self.key}
        self.info = GraphInfo(**fields | known)

    @property
    def vertex_ids(self) -> range:
        return model.VERTEX.span(self.key, self.info.vertices)

    def node_count(self) -> int:
        """At most how many nodes the graph and its annotations have."""
        counted = ("vertices", "strips", "cliques", "runs", "occurrences")
        return sum(self.properties.get(name, 0) for name in counted) + len(CLASSES) + 2

    def graph(self) -> StoredGraph:
        report("loading the graph")
        n = self.info.vertices
        (names,) = self._all_nodes(model.VERTEX, n, ["name"])
        graph = Graph.from_edges(n, self._links(model.EDGE, n, n))
        self._need(graph.m == self.info.edges, "edges")
        return StoredGraph(self.info, graph, names)

    def verdicts(self) -> dict[str, Verdict]:
        ids = model.CERTIFICATE.span(self.key, len(CLASSES))
        names, texts = self.reader.nodes(model.CERTIFICATE, ids, ["class_name", "json"])
        certificates = dict(zip(names, texts, strict=True))
        try:
            verdicts = {
                name: _verdict(holds, json.loads(certificates.get(name, "{}")))
                for name, holds in self.info.classes.items()
            }
        except (ValueError, TypeError, KeyError, AttributeError):
            raise self._edited("certificates") from None
        if self.info.claw_free is False and "claw_free" not in certificates:
            verdicts["claw_free"] = Verdict(False, self.claw())
        return verdicts

    def claw(self) -> Claw | None:
        if self.info.claw_free is not False:
            return None
        centre, leaves = (
            self._links(link, 1, self.info.vertices) for link in (model.CENTRE, model.LEAF)
        )
        if not len(centre) and not len(leaves):
            return None
        self._need(len(centre) == 1 and len(leaves) == 3, "claw")
        a, b, c = leaves[np.argsort(leaves[:, 2]), 1].tolist()
        return int(centre[0, 1]), a, b, c

    def structure(self) -> StripStructure | None:
        n, strips, cliques = self.info.vertices, self.info.strips, self.info.cliques
        if strips is None or cliques is None:
            return None
        report("loading the decomposition")
        shapes, lengths = self._all_nodes(model.STRIP, strips, ["shape", "length"])
        self._need(set(shapes) <= set(SHAPE_NAMES), "strips")
        placed = self._links(model.IN_STRIP, n, strips)
        placed = placed[np.argsort(placed[:, 0])]
        self._need(np.array_equal(placed[:, 0], np.arange(n)), "strips")
        members = self._links(model.IN_CLIQUE, n, cliques)
        ended = self._links(model.ENDS_AT, strips, cliques)
        self._need(bool(np.isin(ended[:, 2], (0, 1)).all()), "strips")
        ends, end_arcs = np.full((strips, 2), -1, np.int32), np.zeros((strips, 2, 2), np.int32)
        ends[ended[:, 0], ended[:, 2]] = ended[:, 1]
        end_arcs[ended[:, 0], ended[:, 2]] = ended[:, 3:]
        return StripStructure(
            strip_of=placed[:, 1].astype(np.int32),
            cliques=Family.from_pairs(cliques, members[:, 1], members[:, 0]),
            ends=ends,
            shapes=np.array(list(map(SHAPE_NAMES.index, shapes)), np.int8),
            lengths=np.array(lengths, np.int32),
            arcs=placed[:, 3:].astype(np.int32),
            end_arcs=end_arcs,
        )

    def run_nodes(self) -> list[Row]:
        """The properties of each run, oldest first."""
        names = list(model.RUN.properties)
        columns = self.reader.nodes(model.RUN, model.RUN.span(self.key, self.info.runs), names)
        return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]

    def run_node(self, number: int) -> Row:
        nodes = self.run_nodes()
        for node in nodes:
            if node["id"] == number:
                return node
        known = f"its latest is {nodes[-1]['id']}" if nodes else "solve it first"
        raise StoreError(f"{self.info.name!r} has no run {number}: {known}")

    def run(self, node: Row) -> Run:
        info, h = run_info(node), node["pattern_size"]
        uses = self._links(model.USES, info.size, self.info.vertices, node["first_occurrence"])
        places = uses[:, 0] * h + uses[:, 2]
        order = np.argsort(places)
        self._need(np.array_equal(places[order], np.arange(info.size * h)), f"run {info.id}")
        occurrences = uses[order, 1].astype(np.int32).reshape(info.size, h)
        matching = Matching(occurrences, info.upper_bound, info.method, dict(info.details))
        edges = [divmod(edge, h) for edge in node["pattern_edges"]]
        pattern = Pattern(info.pattern, Graph.from_edges(h, edges))
        return Run(
            info.kind, pattern, matching, info.seconds, info.k, info.seed, info.id, info.created
        )

    def _all_nodes(self, kind: Kind, count: int, properties: Sequence[str]) -> list[list[Any]]:
        columns = self.reader.nodes(kind, kind.span(self.key, count), properties)
        self._need(len(columns[0]) == count, f"{kind.label} nodes")
        return columns

    def _links(self, link: Link, tails: int, heads: int, first: int = 0) -> Array:
        """The links of `tails` nodes, with the numbers of their ends; tails count from `first`."""
        span = link.tail.span(self.key, tails, first)
        rows = self.reader.links(link, span)
        rows[:, :2] -= (span.start, link.head.id(self.key))
        self._need(bool(((rows[:, 1] >= 0) & (rows[:, 1] < heads)).all()), f"{link.type} links")
        return rows

    def _need(self, holds: bool, what: str) -> None:
        if not holds:
            raise self._edited(what)

    def _edited(self, what: str) -> StoreError:
        return StoreError(
            f"the {what} of {self.info.name!r} changed in the store after stripgraph wrote it: "
            "ingest the graph again with --replace"
        )


def run_info(node: Row) -> RunInfo:
    fields = {f.name: node[f.name] for f in dataclasses.fields(RunInfo) if f.name in node}
    return RunInfo(**fields | {"details": json.loads(node["details"])})


def _verdict(holds: bool, certificate: Row) -> Verdict:
    claw, arcs = certificate.pop("claw", None), certificate.pop("model", None)
    fields = {
        name: np.array(values, np.int8 if name == "sides" else np.int32)
        for name, values in certificate.items()
    }
    if "root" in fields:
        fields["root"] = fields["root"].reshape(-1, 2)
    circle = arcs and ArcModel(arcs["length"], np.array(arcs["arcs"], np.int32).reshape(-1, 2))
    return Verdict(holds, claw and tuple(claw), model=circle, **fields)
