"""What the store needs from a database: reading spans of ids, and applying one change whole."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any, Protocol

from stripgraph_engine.errors import StoreError
from stripgraph_engine.graphs.family import Array
from stripgraph_graphdb.model import Kind, Link

Columns = Mapping[str, Any]  # a list or an array has a value for each row; anything else is for all
Parameters = Mapping[str, Any]

WAITING = "waiting for another command"
READ_ONLY = (
    "the query would change the store, but it runs read-only: only `query --write` may write"
)


@dataclass(frozen=True, eq=False)
class Nodes:
    kind: Kind
    ids: range
    columns: Columns


@dataclass(frozen=True, eq=False)
class Links:
    """Link i goes from the node with id `tails[i]` to the one with id `heads[i]`."""

    link: Link
    tails: Array
    heads: Array
    columns: Columns = field(default_factory=dict)


@dataclass(eq=False)
class Change:
    """One write. Each new link has a new node at one end at least."""

    nodes: list[Nodes] = field(default_factory=list)
    links: list[Links] = field(default_factory=list)
    updates: list[tuple[Kind, int, Parameters]] = field(default_factory=list)
    dropped: "Dropped | None" = None
    sources: "Sources | None" = None


@dataclass(frozen=True)
class Dropped:
    """A graph to delete: the span of its ids, and how many nodes it has at most."""

    ids: range
    nodes: int


@dataclass(frozen=True, eq=False)
class Sources:
    """The user's nodes that new vertices stand for: their element ids, or other vertices' nodes."""

    vertices: range
    element_ids: Sequence[str] = ()
    origins: Array | None = None  # a row of ids for each vertex


@dataclass(frozen=True)
class Node:
    """A node in the answer to a query."""

    identity: str
    properties: dict[str, Any]


@dataclass(frozen=True)
class Answer:
    """Values are those of JSON, and `Node`. The rows can be read once, while the reader is open."""

    columns: list[str]
    rows: Iterator[Sequence[Any]]


class Reader(Protocol):
    def run(self, text: str, parameters: Parameters) -> Answer:
        """Any Cypher; the database refuses a write unless the reader may write."""

    def nodes(
        self,
        kind: Kind,
        ids: range,
        properties: Sequence[str],
        where: tuple[str, Sequence[Any]] | None = None,
    ) -> list[list[Any]]:
        """A list for each property, in order of id. `where` is a property and its wanted values."""

    def links(self, link: Link, tails: range) -> Array:
        """int64 rows: the ids of the tail and of the head, then the link's properties."""

    def links_at(self, link: Link, kind: Kind, ids: Array) -> Array:
        """int64 rows: one of `ids`, which are of `kind`, and the id at the link's other end."""


class Writer(Reader, Protocol):
    def apply(self, change: Change) -> None:
        """All of it or none, even if the process or the server is killed."""


class Backend(Protocol):
    address: str
    links_sources: bool  # whether vertices can link to the user's nodes

    def reading(self, *, may_write: bool = False) -> AbstractContextManager[Reader]:
        """A reader that sees no unfinished write. `may_write` is for a user's own query."""

    def is_blank(self) -> bool:
        """Whether it is known, without a query, that nothing was ever stored."""

    def writing(self) -> AbstractContextManager[Writer]:
        """The only writer, until the block ends."""

    def close(self) -> None: ...


def busy(address: str, wait: float) -> StoreError:
    return StoreError(
        f"the store {address} is busy: another command still holds it after {wait:g} s. "
        "Try again when that one ends"
    )
