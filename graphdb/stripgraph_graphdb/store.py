"""The one interface to both stores. `graphdb.open_store(address)` returns a `Store`.

Every method raises `StoreError` when the store cannot do as asked (also for an unknown graph) and
`InvalidInput` for a bad argument. Each write is atomic. No lock is held between calls.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Self

import numpy as np

from stripgraph_cypher import statement
from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.definitions.verdict import Claw
from stripgraph_engine.errors import InvalidInput, StoreError
from stripgraph_graphdb import library, model, own_data, parts, values
from stripgraph_graphdb.backend import Answer, Backend, Change, Dropped, Reader, Sources, Writer
from stripgraph_graphdb.decoding import Decoder, find_graphs, run_info
from stripgraph_graphdb.encoding import Encoder
from stripgraph_graphdb.records import (
    Annotations,
    Derivation,
    GraphInfo,
    NamedGraph,
    Run,
    RunInfo,
    StoredGraph,
    Subgraph,
    Table,
)

Parameters = Mapping[str, Any] | None


class Store:
    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self.address = backend.address  # safe to print

    def close(self) -> None:
        self._backend.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def graphs(self) -> list[GraphInfo]:
        """Every graph, by name. Reading never creates a store."""
        if self._backend.is_blank():
            return []
        with self._backend.reading() as reader:
            return [found.info for found in find_graphs(reader)]

    def find(self, name: str) -> GraphInfo | None:
        if self._backend.is_blank():
            return None
        with self._backend.reading() as reader:
            found = _find(reader, name)
            return found.info if found else None

    def info(self, name: str) -> GraphInfo:
        """Like `find`, but an unknown name is an error."""
        with self._backend.reading() as reader:
            return self._get(reader, name).info

    def save_graph(
        self,
        name: str,
        content: NamedGraph,
        *,
        replace: bool = False,
        input_digest: str | None = None,
        derivation: Derivation | None = None,
        annotations: Annotations | None = None,
    ) -> StoredGraph:
        """Store a graph, with its annotations if any, all or nothing.

        Without `replace`, a taken name is refused unless it holds the same graph, which is then
        returned as stored: its vertices may be numbered in another order than `content`.
        `input_digest` comes back in `GraphInfo`, so a caller can skip reading an unchanged file.
        """
        _check_new(name, content, derivation)
        with self._backend.writing() as writer:
            old = _find(writer, name)
            if old is not None and not replace:
                return self._save_again(writer, old, content, annotations)
            parent = self._get(writer, derivation.parent) if derivation else None
            encoder = Encoder(_next_key(writer), {"name": name, "input_digest": input_digest})
            encoder.add_graph(content)
            encoder.add_annotations(annotations or Annotations(), [], has_claw=False)
            change = encoder.change
            if self._backend.links_sources:
                change.sources = _sources(encoder.key, content, derivation, parent)
            encoder.properties["linked"] = change.sources is not None
            encoder.properties["derivation"] = derivation.kind if derivation else None
            encoder.add_graph_node(parent.key if parent else None)
            change.updates.append((model.STORE, model.STORE_ID, {"last_key": encoder.key}))
            change.dropped = _dropped(old) if old else None
            writer.apply(change)
            return StoredGraph(self._get(writer, name).info, content.graph, content.names)

    def load_graph(self, name: str) -> StoredGraph:
        with self._reading(name) as found:
            return found.graph()

    def delete_graph(self, name: str) -> None:
        """Delete a graph with its annotations. Graphs derived from it stay."""
        self.info(name)  # an unknown name must not create a store
        with self._backend.writing() as writer:
            writer.apply(Change(dropped=_dropped(self._get(writer, name))))

    def annotate(self, graph: StoredGraph, annotations: Annotations) -> list[int]:
        """Add verdicts, a claw, a decomposition and runs in one write; return the runs' ids.

        Runs accumulate. A verdict, claw or decomposition that the graph already has is kept.
        A claw or a decomposition also settles `claw_free`.
        """
        with self._backend.writing() as writer:
            return _annotate(writer, self._get(writer, graph), annotations)

    def load_claw(self, graph: StoredGraph) -> Claw | None:
        with self._reading(graph) as found:
            return found.claw()

    def load_structure(self, graph: StoredGraph) -> StripStructure | None:
        with self._reading(graph) as found:
            return found.structure()

    def runs(self, name: str) -> list[RunInfo]:
        """The runs of a graph, oldest first."""
        with self._reading(name) as found:
            return list(map(run_info, found.run_nodes()))

    def load_run(self, graph: StoredGraph, run: int) -> Run:
        with self._reading(graph) as found:
            return found.run(found.run_node(run))

    def load_annotations(self, graph: StoredGraph) -> Annotations:
        with self._reading(graph) as found:
            runs = list(map(found.run, found.run_nodes()))
            return Annotations(found.verdicts(), found.claw(), found.structure(), runs)

    def load_component(self, name: str, vertex: str) -> Subgraph:
        with self._reading(name) as found:
            return parts.component(found, vertex)

    def load_neighbourhood(self, name: str, vertices: Sequence[str], radius: int = 1) -> Subgraph:
        """The vertices within `radius` steps of any of `vertices`."""
        with self._reading(name) as found:
            return parts.neighbourhood(found, vertices, radius)

    def load_strips(self, name: str, strips: Sequence[int]) -> Subgraph:
        with self._reading(name) as found:
            return parts.strips(found, strips)

    def load_selection(self, name: str, query: str, parameters: Parameters = None) -> Subgraph:
        """The vertices that a read-only query returns, as nodes or names. `$graph` is `name`."""
        with self._reading(name) as found:
            answer = _run(found.reader, query, {**(parameters or {}), "graph": name})
            return parts.selection(found, answer)

    def read_cypher(
        self, query: str, parameters: Parameters = None, *, key: str | None = None
    ) -> NamedGraph:
        """The graph whose edges are the rows of a read-only query: two nodes or two values.

        `key` is the property that names a node. Pass the result to `save_graph`, which links it.
        """
        with self._backend.reading() as reader:
            answer = _run(reader, query, parameters)
            return own_data.graph_of(answer, key, link=self._backend.links_sources)

    def query(self, text: str, parameters: Parameters = None, *, write: bool = False) -> Table:
        with self._backend.reading(may_write=write) as reader:
            return values.table(_run(reader, text, parameters))

    def saved_query(self, name: str, graph: str, parameters: Parameters = None) -> Table:
        """Run a query of the library; `graphdb.saved_queries()` lists them, with no store."""
        query = library.saved_query(name)
        with self._reading(graph) as found:
            arguments = library.arguments(query, found, parameters or {})
            return values.table(_run(found.reader, query.text, arguments))

    @contextmanager
    def _reading(self, graph: str | StoredGraph) -> Iterator[Decoder]:
        """A server lets another command delete a graph while it is read, so look again after."""
        with self._backend.reading() as reader:
            found = self._get(reader, graph)
            try:
                yield found
            except StoreError:
                _check_same(found.info, _find(reader, found.info.name))
                raise
            _check_same(found.info, _find(reader, found.info.name))

    def _get(self, reader: Reader, graph: str | StoredGraph) -> Decoder:
        name = graph.info.name if isinstance(graph, StoredGraph) else graph
        found = _find(reader, name)
        if isinstance(graph, StoredGraph):
            _check_same(graph.info, found)
        if found is None:
            raise StoreError(f"there is no graph {name!r} in {self.address}: see `stripgraph list`")
        return found

    def _save_again(
        self, writer: Writer, old: Decoder, content: NamedGraph, annotations: Annotations | None
    ) -> StoredGraph:
        name = old.info.name
        if old.info.fingerprint != content.fingerprint:
            raise StoreError(
                f"a different graph is already stored as {name!r}: use --replace to overwrite it "
                "and its results, or choose another name"
            )
        stored = old.graph()
        if annotations is not None and any(vars(annotations).values()):
            if stored.names != list(content.names):
                raise StoreError(f"another command has just stored {name!r}: run this one again")
            _annotate(writer, old, annotations)
        return StoredGraph(self._get(writer, name).info, stored.graph, stored.names)


def _find(reader: Reader, name: str) -> Decoder | None:
    values.check_text("a graph's name", [name])
    return next(iter(find_graphs(reader, name)), None)


def _run(reader: Reader, text: str, parameters: Parameters) -> Answer:
    values.check_text("the query", [text])
    if not text.strip():
        raise InvalidInput("the query is empty")
    return reader.run(text, values.parameter(parameters or {}))


def _check_new(name: str, content: NamedGraph, derivation: Derivation | None) -> None:
    values.check_text("a graph's name", [name])
    values.check_text("a vertex name", content.names)
    if not name:
        raise InvalidInput("a graph's name cannot be empty")
    if not len(set(content.names)) == len(content.names) == content.graph.n:
        raise InvalidInput("each vertex needs a name of its own")
    if derivation is not None and derivation.parent == name:
        raise InvalidInput(f"a graph derived from {name!r} needs another name")


def _check_same(known: GraphInfo, now: Decoder | None) -> None:
    if now is None or (now.key, now.info.created) != (known.key, known.created):
        raise StoreError(f"another command deleted or replaced {known.name!r} while this one ran")


def _next_key(writer: Writer) -> int:
    ((store,),) = writer.run(statement("shared/store"), {}).rows
    return int(store.properties["last_key"]) + 1


def _dropped(graph: Decoder) -> Dropped:
    return Dropped(model.whole_graph(graph.key), graph.node_count())


def _sources(
    key: int, content: NamedGraph, derivation: Derivation | None, parent: Decoder | None
) -> Sources | None:
    vertices = model.VERTEX.span(key, content.graph.n)
    if content.sources is not None:
        return Sources(vertices, content.sources)
    if parent and parent.properties["linked"] and derivation and derivation.origins is not None:
        origins = parent.vertex_ids.start + derivation.origins.astype(np.int64)
        return Sources(vertices, origins=origins)
    return None


def _annotate(writer: Writer, graph: Decoder, annotations: Annotations) -> list[int]:
    encoder = Encoder(graph.key, graph.properties)
    taken = [node["id"] for node in graph.run_nodes()] if annotations.runs else []
    ids = encoder.add_annotations(annotations, taken, has_claw=graph.claw() is not None)
    changed = {
        name: value
        for name, value in encoder.properties.items()
        if graph.properties.get(name) != value
    }
    if changed:
        encoder.change.updates.append((model.GRAPH, model.GRAPH.id(graph.key), changed))
    writer.apply(encoder.change)
    return ids
