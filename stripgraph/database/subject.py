"""The graph that a call works on: one that is stored, or one that will be if the call succeeds.

A new graph is written together with the first result about it. So a call that fails, such as
`decompose` on a file with a claw, leaves the store as it was.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from stripgraph.naming.edge_names import edge_names
from stripgraph.naming.labelled import Labelled
from stripgraph.results.stored import Ingested, left_out
from stripgraph_engine.decomposition.from_root import structure_of_line_graph
from stripgraph_engine.definitions.structure import StripStructure
from stripgraph_engine.definitions.verdict import Claw
from stripgraph_engine.errors import StoreError, VerificationError
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.verification.certificates import verify_claw
from stripgraph_engine.verification.decomposition import verify_decomposition
from stripgraph_graphdb.records import Annotations, Derivation, NamedGraph, StoredGraph
from stripgraph_graphdb.store import Store

NOTHING = Annotations()


@dataclass(eq=False)
class Subject:
    """A graph in memory, with its place in a store."""

    store: Store
    name: str
    content: NamedGraph
    stored: StoredGraph | None = None
    # For a graph that is not stored yet:
    replace: bool = False
    input_digest: str | None = None
    derivation: Derivation | None = None
    parent: "Subject | None" = None
    imported: Annotations = NOTHING  # verified results of an export, still to be written
    notes: tuple[str, ...] | None = None  # the reader's; None if nothing was read

    @staticmethod
    def load(store: Store, name: str) -> "Subject":
        stored = store.load_graph(name)
        info = stored.info
        content = NamedGraph(stored.graph, stored.names, info.loops_dropped, info.repeats_merged)
        return Subject(store, name, content, stored)

    @cached_property
    def labelled(self) -> Labelled:
        return Labelled(self.content.graph, self.content.names)

    @property
    def is_line_graph(self) -> bool:
        """Whether it was made as one, so that its vertices are named after the root's edges."""
        if self.stored is not None:
            return self.stored.info.derivation == "line_graph"
        return self.derivation is not None and self.derivation.kind == "line_graph"

    @property
    def remarks(self) -> list[str]:
        """How the graph was read, and what was left out of it, if this call read it."""
        return [] if self.notes is None else [*self.notes, *left_out(self.content)]

    def known_claw(self) -> Claw | None:
        """The stored claw, verified."""
        if self.stored is None or self.stored.info.claw_free is not False:
            return self.imported.claw
        claw = self.store.load_claw(self.stored)
        if claw is not None:
            try:
                verify_claw(self.content.graph, claw, self.content.names)
            except VerificationError as error:
                raise self._damaged("claw", error) from None
        return claw

    def known_structure(self) -> StripStructure | None:
        """The stored decomposition, verified; or else the one that a known root gives."""
        structure = self.imported.structure
        if self.stored is not None and self.stored.info.strips is not None:
            structure = self.store.load_structure(self.stored)
        elif structure is None and self.is_line_graph:
            structure = self._structure_from_root()
        if structure is not None:
            report("verifying the decomposition")
            try:
                verify_decomposition(self.content.graph, structure, self.content.names)
            except VerificationError as error:
                raise self._damaged("decomposition", error) from None
        return structure

    def _structure_from_root(self) -> StripStructure | None:
        parent = self.parent
        if parent is None and self.stored is not None and self.stored.info.parent is not None:
            parent = Subject.load(self.store, self.stored.info.parent)
        if parent is None:
            return None
        root = parent.content
        if self.stored and edge_names(root.names, root.graph.edges()) != list(self.content.names):
            return None
        return structure_of_line_graph(root.graph)

    def _damaged(self, what: str, error: VerificationError) -> VerificationError:
        return VerificationError(
            f"the stored {what} of {self.name!r} is wrong: {error}. "
            "The store was edited; ingest the graph again with --replace"
        )

    def save(self, found: Annotations = NOTHING) -> list[int]:
        """Write the graph if it is new, and whatever is new in `found`. Returns the runs' ids."""
        imported, self.imported = self.imported, NOTHING
        annotations = Annotations(
            {**found.verdicts, **imported.verdicts},
            imported.claw or found.claw,
            imported.structure or found.structure,
            [*imported.runs, *found.runs],
        )
        if self.stored is None:
            self._create(annotations)
            runs = self.store.runs(self.name) if found.runs else []
            return [run.id for run in runs[len(runs) - len(found.runs) :]]
        info = self.stored.info
        annotations = Annotations(
            {name: v for name, v in annotations.verdicts.items() if name not in info.classes},
            annotations.claw if info.claw_free is None else None,
            annotations.structure if info.strips is None else None,
            annotations.runs,
        )
        if not any(vars(annotations).values()):
            return []
        return self.store.annotate(self.stored, annotations)[len(imported.runs) :]

    def _create(self, annotations: Annotations) -> None:
        parent = self.parent
        parent_is_new = parent is not None and parent.stored is None and not parent.replace
        if parent is not None:
            parent.save()
        try:
            self.stored = self.store.save_graph(
                self.name,
                self.content,
                replace=self.replace,
                input_digest=self.input_digest,
                derivation=self.derivation,
                annotations=annotations,
            )
        except BaseException:
            if parent is not None and parent_is_new:
                with suppress(StoreError):
                    self.store.delete_graph(parent.name)
            raise

    def ingest(self, no_store: bool = False) -> Ingested:
        unchanged, content = self.stored is not None, self.content
        if not no_store:
            self.save()
        counts = content.graph.n, content.graph.m, content.loops_dropped, content.repeats_merged
        parent = self.stored.info.parent if self.stored else None
        return Ingested(self.name, *counts, parent, unchanged, list(self.notes or ()))
