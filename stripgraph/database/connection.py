"""`connect`, and the Database that it returns."""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, Self

from stripgraph import formats
from stripgraph.api import operations
from stripgraph.api.search import Search
from stripgraph.arguments.counts import check_count
from stripgraph.database import analysis, exchange, naming
from stripgraph.database.address import open_store
from stripgraph.database.parts import Part
from stripgraph.database.sources import Source
from stripgraph.database.subject import Subject
from stripgraph.database.summaries import graph_summary, run_summary
from stripgraph.defaults import DEFAULT_TIME_LIMIT
from stripgraph.naming.labelled import Labelled
from stripgraph.results.decomposition import Decomposition
from stripgraph.results.kernel import Kernel
from stripgraph.results.recognition import Recognition
from stripgraph.results.solution import Solution
from stripgraph.results.stored import GraphSummary, Ingested, RunSummary
from stripgraph_engine.errors import InvalidInput
from stripgraph_graphdb.store import Store

if TYPE_CHECKING:
    import networkx as nx


def connect(
    address: str | os.PathLike[str] | None = None,
    *,
    username: str | None = None,
    password: str | None = None,
    database: str | None = None,
) -> "Database":
    """Open a store: a path for the embedded one, or a `bolt://` or `neo4j://` address.

    What is not given is taken from STRIPGRAPH_DB (or else `stripgraph.db`), NEO4J_USERNAME,
    NEO4J_PASSWORD and NEO4J_DATABASE.
    """
    return Database(open_store(address, username=username, password=password, database=database))


class Database:
    """Graphs by name, and all that has been computed about them. Vertex names are strings here.

    A call that fails leaves the store as it was. Use `connect` to make one, in a `with` block.
    """

    def __init__(self, store: Store) -> None:
        self._store = store

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Database {self._store.address}>"

    def close(self) -> None:
        self._store.close()

    def ingest(
        self,
        name: str,
        graph: Any,
        *,
        line_graph: bool = False,
        replace: bool = False,
        **options: Any,
    ) -> Ingested:
        """Store a networkx graph, a py2neo Subgraph, or a file read with `read_graph`'s options.

        With `line_graph`, `name` is the line graph, and the graph itself goes under `name.root`.
        The results that an exported file carries are verified and stored too.
        """
        return self._admit(name, Source.of(graph, options), line_graph, replace)

    def ingest_cypher(
        self,
        name: str,
        query: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        key: str | None = None,
        line_graph: bool = False,
        replace: bool = False,
    ) -> Ingested:
        """Store the graph whose edges are the rows of a read-only query: two nodes or two values.

        `key` is the property that names a node. Each vertex is linked to the node it came from.
        """
        source = Source.of_query(self._store, query, parameters, key)
        return self._admit(name, source, line_graph, replace)

    def subgraph(
        self, name: str, part_name: str, *, replace: bool = False, **part: Any
    ) -> Ingested:
        """Store a part of the graph `name`, chosen as in `load`, as the graph `part_name`."""
        return Part(**part).subject(self._store, name, part_name, replace=replace).ingest()

    def load(self, name: str, **part: Any) -> "nx.Graph":
        """A stored graph, or only a part of it.

        A part is chosen by `component=vertex`, by `around=vertices` with `radius`, by `strips=ids`,
        or by a `query` that returns vertices or their names, with `parameters`.
        """
        loaded = Part(**part).load(self._store, name) if part else self._store.load_graph(name)
        return Labelled(loaded.graph, loaded.names).to_networkx()

    def graphs(self) -> list[GraphSummary]:
        return list(map(graph_summary, self._store.graphs()))

    def info(self, name: str) -> GraphSummary:
        return graph_summary(self._store.info(name))

    def delete(self, name: str) -> list[str]:
        """Delete a graph, its results and a root stored only for it; return the names deleted."""
        return naming.delete(self._store, name)

    def recognize(self, name: str, *, line_graph: bool = False) -> Recognition:
        return analysis.recognize(self._subject(name, line_graph))

    def decompose(self, name: str, *, line_graph: bool = False) -> Decomposition:
        """The stored decomposition, verified; it is computed and stored if there is none."""
        return analysis.decompose(self._subject(name, line_graph))

    def solve(
        self,
        name: str,
        pattern: Any,
        k: int | None = None,
        method: str = "auto",
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        seed: int = 0,
        *,
        line_graph: bool = False,
        executor: Executor | None = None,
    ) -> Solution:
        """As `stripgraph.solve`, stored as a Run. `line_graph` solves the graph's line graph."""
        search = Search.of(
            pattern, k=k, method=method, time_limit=time_limit, seed=seed, executor=executor
        )
        return analysis.solve(self._subject(name, line_graph), search)

    def pack(
        self,
        name: str,
        pattern: Any,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        seed: int = 0,
        *,
        executor: Executor | None = None,
    ) -> Solution:
        """As `stripgraph.pack`, stored as a Run."""
        search = Search.of(
            pattern, induced=False, time_limit=time_limit, seed=seed, executor=executor
        )
        return analysis.solve(self._subject(name), search)

    def kernelize(
        self,
        name: str,
        pattern: Any,
        k: int,
        time_limit: float | None = None,
        *,
        line_graph: bool = False,
    ) -> Kernel:
        """As `stripgraph.kernelize`. An undecided instance is stored under the result's `name`."""
        search = operations.kernel_search(pattern, k, time_limit)
        return analysis.kernelize(self._subject(name, line_graph), search)[0]

    def runs(self, name: str) -> list[RunSummary]:
        """The runs of a graph, oldest first."""
        return list(map(run_summary, self._store.runs(name)))

    def run(self, name: str, run: int) -> Solution:
        """A stored run with its occurrences, verified."""
        return analysis.stored_solution(self._subject(name), check_count("a run's id", run))

    def query(
        self,
        text: str,
        parameters: Mapping[str, Any] | None = None,
        /,
        *,
        write: bool = False,
        **keywords: Any,
    ) -> list[dict[str, Any]]:
        """The rows of a Cypher query, whose parameters are keywords or a mapping.

        It may not change anything unless `write` is set.
        """
        return self._store.query(text, {**(parameters or {}), **keywords}, write=write).rows

    def saved_query(self, query: str, graph: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """The rows of a query of the library, for one graph."""
        return self._store.saved_query(query, graph, parameters).rows

    def export(self, name: str, target: Any, format: str | None = None) -> None:
        """Write a graph with its results as JSON, GraphML or CSV, which `ingest` reads back."""
        formats.write_document(exchange.export_document(self._subject(name)), target, format)

    def verify(self, name: str) -> list[str]:
        """Check a stored graph's results; return what was checked, or raise VerificationError."""
        return exchange.verify_stored(self._subject(name))

    def draw(
        self,
        name: str,
        target: Any,
        *,
        show: str | None = None,
        run: int | None = None,
        around: Iterable[str] = (),
        strip: int | None = None,
        title: str = "",
        format: str | None = None,
    ) -> list[str]:
        """As `stripgraph.draw`. `show` is graph, strips, model or claw; `run` is highlighted."""
        options = {"around": around, "strip": strip, "title": title, "format": format}
        return analysis.draw(self._subject(name), target, show, run, **options)

    def _admit(self, name: str, source: Source, line_graph: bool, replace: bool) -> Ingested:
        return naming.admit(
            self._store, name, source, as_line_graph=line_graph, replace=replace
        ).ingest()

    def _subject(self, name: str, line_graph: bool = False) -> Subject:
        if not isinstance(name, str):
            raise InvalidInput(
                f"expected the name of a stored graph, not {type(name).__name__}: ingest it first"
            )
        subject = Subject.load(self._store, name)
        return naming.line_graph_of(subject) if line_graph else subject
