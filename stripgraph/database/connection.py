"""`connect`, and the Database that it returns."""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, Self, Unpack

import stripgraph_graphdb as graphdb
from stripgraph.api import operations
from stripgraph.api.search import Keywords, Question, Search
from stripgraph.arguments.counts import check_count, several
from stripgraph.arguments.patterns import check_pattern
from stripgraph.arguments.rows import RowSource
from stripgraph.arguments.weights import Weighing
from stripgraph.batch.inputs import Inputs
from stripgraph.batch.runner import run_batch
from stripgraph.batch.task import Task
from stripgraph.database import analysis, audit, exchange, history, pictures, resolution, runs
from stripgraph.database.contents import as_labelled
from stripgraph.database.handle import GraphHandle
from stripgraph.database.origin import WEIGHT_OPTIONS
from stripgraph.database.parts import Part
from stripgraph.database.refresh import refresh
from stripgraph.database.sources import Source
from stripgraph.database.subject import Subject
from stripgraph.database.summaries import graph_summary, run_summary
from stripgraph.defaults import DEFAULT_ADDRESS, DEFAULT_TIME_LIMIT
from stripgraph.naming.labelled import is_path
from stripgraph.results.decomposition import Decomposition
from stripgraph.results.kernel import Kernel
from stripgraph.results.plain import present
from stripgraph.results.recognition import Recognition
from stripgraph.results.rows import Rows
from stripgraph.results.schedule import Schedule
from stripgraph.results.solution import Solution
from stripgraph.results.stored import BatchSummary, GraphSummary, Ingested, Refreshed, RunSummary
from stripgraph.verification.evidence import Checked
from stripgraph_engine.errors import InvalidInput
from stripgraph_graphdb.records import SavedQuery
from stripgraph_graphdb.store import Store

if TYPE_CHECKING:
    import networkx as nx

GraphName = str | os.PathLike[str] | GraphHandle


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
    if address is None:
        address = os.environ.get("STRIPGRAPH_DB") or DEFAULT_ADDRESS
    return Database(
        graphdb.open_store(address, username=username, password=password, database=database)
    )


def saved_queries() -> dict[str, SavedQuery]:
    """The query library, by name: each has a `description`, its parameters and its `text`."""
    return graphdb.saved_queries()


class Database:
    """Graphs by name, and all that has been computed about them. Vertex names are strings here.

    Where a method works on a graph, `name` may also be a file, which is then stored under its
    stem, or what `open` returns. A call that fails leaves the store as it was. Use `connect` to
    make a Database, in a `with` block.
    """

    def __init__(self, store: Store) -> None:
        self._store = store

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Database {self._store.address}>"

    @property
    def address(self) -> str:
        """Where the store is; safe to print."""
        return self._store.address

    def close(self) -> None:
        self._store.close()

    def open(
        self,
        graph: str | os.PathLike[str],
        *,
        name: str | None = None,
        line_graph: bool = False,
        replace: bool = False,
        **options: Any,
    ) -> GraphHandle:
        """A stored graph, or a file that is read with `read_graph`'s options and stored as `name`.

        Nothing happens until a method is given the result. An unchanged file is not read again.
        """
        naming = {"name": name, "as_line_graph": line_graph, "replace": replace}
        return GraphHandle(self._store, os.fspath(graph), present(**options), **naming)

    def ingest(
        self,
        name: str | None,
        graph: Any,
        *,
        line_graph: bool = False,
        replace: bool = False,
        **options: Any,
    ) -> Ingested:
        """Store a graph, or a file read with `read_graph`'s options, which include its weights.

        With `line_graph`, `name` is the line graph, and the graph itself goes under `name.root`.
        The results that an exported file carries are verified and stored too. A file's `name` may
        be None, for its stem.
        """
        if name is None and is_path(graph):
            name = resolution.file_name(os.fspath(graph))
        return self._admit(name, Source.of(graph, options), line_graph, replace).ingest()

    def check_ingest(self, name: str, graph: Any, *, replace: bool = False, **options: Any) -> None:
        """Raise what `ingest` would for a name that is taken, and store nothing."""
        self._admit(name, Source.of(graph, options), False, replace)

    def ingest_cypher(
        self,
        name: str,
        query: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        key: str | None = None,
        line_graph: bool = False,
        replace: bool = False,
        edge_weight: str | None = None,
        vertex_weight: str | None = None,
        merge: str | None = None,
    ) -> Ingested:
        """Store the graph whose edges are the rows of a read-only query: two nodes or two values.

        `key` is the property that names a node. Each vertex is linked to the node it came from.
        `edge_weight` names a further column, and `vertex_weight` a property of the nodes.
        """
        weighing = Weighing(edge_weight, vertex_weight, merge)
        options = {"parameters": parameters and dict(parameters), "key": key, **weighing.options}
        source = Source.of_query(self._store, query, options)
        return self._admit(name, source, line_graph, replace).ingest()

    def refresh(
        self, name: str, *, file: Any = None, cypher: str | None = None, **options: Any
    ) -> Refreshed:
        """Read a graph's file or query again. If it has changed, the earlier one stays as NAME@n.

        `file`, `cypher`, `parameters`, `key` and `read_graph`'s options override what it remembers.
        """
        return refresh(self._store, os.fspath(name), file, cypher, present(**options))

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
        return as_labelled(loaded).to_networkx()

    def graphs(self) -> list[GraphSummary]:
        return list(map(graph_summary, self._store.graphs()))

    def info(self, name: str | GraphHandle) -> GraphSummary:
        if isinstance(name, GraphHandle):
            name = name._stored_name()
        return graph_summary(self._store.info(name))

    def delete(self, name: str) -> list[str]:
        """Delete a graph, its results and a root stored only for it; return the names deleted."""
        return resolution.delete(self._store, name)

    def recognize(self, name: GraphName, *, line_graph: bool = False) -> Recognition:
        return analysis.recognize(self._subject(name, line_graph))

    def decompose(self, name: GraphName, *, line_graph: bool = False) -> Decomposition:
        """The stored decomposition, verified; it is computed and stored if there is none."""
        return analysis.decompose(self._subject(name, line_graph))

    def solve(
        self,
        name: GraphName,
        pattern: Any = None,
        k: int | None = None,
        method: str = "auto",
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        seed: int = 0,
        *,
        line_graph: bool = False,
        executor: Executor | None = None,
        **question: Unpack[Question],
    ) -> Solution:
        """As `stripgraph.solve`, stored as a Run. `line_graph` solves the graph's line graph.

        - `cypher`, with `parameters` and `key`: a read-only query whose rows are the candidates.
        - `write_property`: on Neo4j, set it on your own nodes to their occurrence's id.
        - `start`: also a run's id, "last", or "GRAPH:ID".
        - `no_store`: write nothing to the store.

        If the result cannot be stored, the error `NotStored` carries it.
        """
        search = Search.of("solve", pattern, k, method, time_limit, seed, executor, **question)
        return runs.answer(self._store, self._handle(name, line_graph), search)

    def pack(
        self,
        name: GraphName,
        pattern: Any = None,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        seed: int = 0,
        *,
        line_graph: bool = False,
        executor: Executor | None = None,
        **question: Unpack[Question],
    ) -> Solution:
        """As `stripgraph.pack`, with the keywords of `Database.solve`.

        With `cypher` or `candidates`, `name` may be new: their members are stored under it.
        """
        search = Search.of("pack", pattern, None, "auto", time_limit, seed, executor, **question)
        return runs.answer(self._store, self._handle(name, line_graph), search)

    def schedule(
        self,
        name: GraphName,
        pattern: Any = None,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        seed: int = 0,
        *,
        line_graph: bool = False,
        **keywords: Unpack[Keywords],
    ) -> Schedule:
        """As `stripgraph.schedule`, stored as a Run. `write_property` is set to the round."""
        search = Search.of("schedule", pattern, None, "auto", time_limit, seed, None, **keywords)
        return runs.answer(self._store, self._handle(name, line_graph), search)

    def kernelize(
        self,
        name: GraphName,
        pattern: Any,
        k: int,
        time_limit: float | None = None,
        *,
        line_graph: bool = False,
        metis: Any = None,
    ) -> Kernel:
        """As `stripgraph.kernelize`. An undecided instance is stored under the result's `name`.

        `metis` is a target for `Kernel.write_metis`, which is written before anything is stored.
        """
        search = operations.kernel_search(pattern, k, time_limit)
        return analysis.kernelize(self._subject(name, line_graph), search, metis)

    def runs(self, name: str) -> list[RunSummary]:
        """The runs of a graph, oldest first."""
        return list(map(run_summary, self._store.runs(name)))

    def run(self, name: GraphName, run: int) -> Solution | Schedule:
        """A stored run with its occurrences, verified."""
        return history.stored_result(self._subject(name), check_count("a run's id", run))

    def query(
        self,
        text: str,
        parameters: Mapping[str, Any] | None = None,
        /,
        *,
        write: bool = False,
        **keywords: Any,
    ) -> Rows:
        """The rows of a Cypher query, whose parameters are keywords or a mapping.

        It may not change anything unless `write` is set.
        """
        table = self._store.query(text, {**(parameters or {}), **keywords}, write=write)
        return Rows(table.rows, table.columns)

    def saved_query(self, query: str, graph: str, /, **parameters: Any) -> Rows:
        """The rows of a query of the library, for one graph."""
        table = self._store.saved_query(query, graph, parameters)
        return Rows(table.rows, table.columns)

    def export(self, name: GraphName, target: Any, format: str | None = None) -> None:
        """Write a graph with its results as JSON, GraphML or CSV, which `ingest` reads back."""
        exchange.export(self._subject(name), target, format)

    def verify(
        self,
        name: str | os.PathLike[str],
        result: Any = None,
        *,
        line_graph: bool = False,
        candidates: Any = None,
        cypher: str | None = None,
        parameters: Mapping[str, Any] | None = None,
        key: str | None = None,
        **options: Any,
    ) -> Checked:
        """Check the results of a stored graph or an export, or else `result` against any graph.

        Returns what was checked, with the claims that had no evidence as its `unchecked`, or raises
        VerificationError. It changes nothing. `candidates` or `cypher` gives the rows that `result`
        was chosen from, or else the last run of rows.
        """
        if candidates is not None and cypher is not None:
            raise InvalidInput("give only one of `candidates` and `cypher`")
        has_rows = candidates is not None or cypher is not None
        source = RowSource(candidates, cypher, parameters, key) if has_rows else None
        return audit.verify(self._store, os.fspath(name), result, line_graph, source, options)

    def draw(
        self,
        name: GraphName,
        target: Any = None,
        *,
        show: str | None = None,
        run: int | str | None = None,
        round: int | None = None,
        around: Iterable[str] = (),
        strip: int | None = None,
        coordinates: Any = None,
        title: str = "",
        format: str | None = None,
    ) -> Any:
        """As `stripgraph.draw`. `show` is graph, strips, model or claw; `run` is an id or last."""
        part = {"around": around, "strip": strip, "coordinates": coordinates}
        subject = self._subject(name)
        return pictures.draw(subject, target, show, run, round, title=title, format=format, **part)

    def batch(
        self,
        sources: Iterable[str | os.PathLike[str]] = (),
        *,
        stored: bool = False,
        task: str | None = None,
        pattern: Any = None,
        k: int | None = None,
        method: str = "auto",
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        seed: int = 0,
        proof: bool = False,
        line_graph: bool = False,
        output: Any = None,
        executor: Executor | None = None,
        **options: Any,
    ) -> BatchSummary:
        """Run one task on each graph of some files, folders or stored graphs, and store nothing.

        A line of JSON for each goes to `output`: a text stream, or a path from which the same
        call resumes. Without one, the lines are the summary's `results`.
        """
        task = task or ("recognize" if pattern is None else "solve")
        checked = None if pattern is None else check_pattern(pattern)
        weighing = Weighing(*map(options.get, WEIGHT_OPTIONS))
        job = Task(task, checked, k, method, time_limit or 0, seed, line_graph, weighing, proof)
        paths = list(map(os.fspath, several(sources)))
        skip = os.fspath(output) if is_path(output) else None
        return run_batch(job, Inputs(self._store, paths, stored, options, skip), output, executor)

    def _admit(self, name: Any, source: Source, line_graph: bool, replace: bool) -> Subject:
        return resolution.admit(
            self._store, name, source, as_line_graph=line_graph, replace=replace
        )

    def _handle(self, name: GraphName, line_graph: bool) -> GraphHandle:
        if isinstance(name, GraphHandle):
            if line_graph:
                raise InvalidInput("give line_graph to `open`, which says what the graph is")
            return name
        if not is_path(name):
            raise InvalidInput(
                f"expected the name of a stored graph, not {type(name).__name__}: ingest it first"
            )
        return self.open(name, line_graph=line_graph)

    def _subject(self, name: GraphName, line_graph: bool = False) -> Subject:
        return self._handle(name, line_graph)._subject()
